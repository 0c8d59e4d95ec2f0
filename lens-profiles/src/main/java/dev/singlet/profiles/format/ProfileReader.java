package dev.singlet.profiles.format;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.profiles.text.YamlNode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a profile's text, trusting none of it. */
public final class ProfileReader {
    static final String VERSION_KEY = "singlet_profile";
    static final int VERSION = 1;

    /** Looked for in the raw text, so that a later version is named as such whatever else it changes. */
    private static final Pattern STATED_VERSION =
            Pattern.compile(VERSION_KEY + "[\"']?[ \\t]*:[ \\t]*[\"']?([\\w.-]*)");

    private static final int MOST_APERTURES = 64;
    private static final int MOST_TONES = 256;

    /** Errors are shares of the pattern's contrast, and coefficients shares of a radius or of the light. */
    private static final double LARGEST_SHARE = 1000;

    /** Patches and optical centres may lie outside the frame. */
    private static final int FARTHEST_PIXEL = 4 * Limits.SIDE;

    private final Path file;
    private final PsfBlocks blocks;

    private ProfileReader(Path file, PsfBlocks blocks) {
        this.file = file;
        this.blocks = blocks;
    }

    /** The file is only named in refusals. */
    public static LensProfile read(String text, Path file) {
        if (!text.contains(VERSION_KEY)) {
            throw new Refusal(
                    file, "not a Singlet lens profile; 'singlet calibrate' and 'singlet profile simulate' make those");
        }
        PsfBlocks blocks = new PsfBlocks(text);
        try {
            return new ProfileReader(file, blocks).profile(YamlNode.parse(blocks.rest()));
        } catch (Refusal | IllegalArgumentException wrong) {
            Matcher stated = STATED_VERSION.matcher(text);
            if (stated.find() && !stated.group(1).matches(VERSION + "(\\.0*)?|")) {
                throw new Refusal(
                        file,
                        "profile format version '" + YamlNode.shown(stated.group(1), 20) + "' is unknown to this"
                                + " Singlet, which reads version " + VERSION + "; install a newer one");
            }
            throw damaged(file, String.valueOf(wrong.getMessage()));
        }
    }

    /** Holds on to the file's name alone, and not to its text. */
    private static Function<String, Refusal> damageTo(Path file) {
        return cause -> damaged(file, cause);
    }

    private static Refusal damaged(Path file, String cause) {
        return new Refusal(file, cause + "; the profile is damaged or cut off, so mend it or get a fresh copy");
    }

    private LensProfile profile(YamlNode root) {
        root.get(VERSION_KEY).integer(VERSION, VERSION);
        String lens = LensProfile.checkName(root.get("lens").text());
        Sensor sensor = sensor(root.get("sensor"));
        List<YamlNode> labels = root.get("apertures").items();
        List<YamlNode> bodies = root.get("entries").items();
        if (labels.size() > MOST_APERTURES) {
            throw root.get("apertures").wrong("lists more than " + MOST_APERTURES);
        }
        if (labels.size() != bodies.size()) {
            throw new Refusal("the header lists " + labels.size() + " apertures, but " + bodies.size() + " follow");
        }
        List<ProfileEntry> entries = IntStream.range(0, labels.size())
                .mapToObj(i -> entry(labels.get(i), bodies.get(i)))
                .toList();
        return new LensProfile(
                lens,
                root.find("notes").map(ProfileReader::notes).orElse(""),
                sensor,
                entries,
                root.get("sensor").find("samples").map(ProfileReader::layout).orElse(SampleLayout.NONE));
    }

    private static SampleLayout layout(YamlNode samples) {
        OptionalInt black = count(samples.find("black"));
        OptionalInt white = count(samples.find("white"));
        if (white.isPresent() && white.getAsInt() <= black.orElse(0)) {
            throw samples.get("white").isNot("above the black level");
        }
        return new SampleLayout(true, samples.find("bayer").map(bayer -> bayer.choice(Mosaic.class)), black, white);
    }

    private static OptionalInt count(Optional<YamlNode> node) {
        return node.stream()
                .mapToInt(count -> count.integer(0, Integer.MAX_VALUE))
                .findFirst();
    }

    private static String notes(YamlNode notes) {
        return notes.isList()
                ? notes.items().stream().map(YamlNode::text).collect(Collectors.joining("\n"))
                : notes.text();
    }

    private static Sensor sensor(YamlNode sensor) {
        int width = sensor.get("width").integer(1, Limits.SIDE);
        int height = sensor.get("height").integer(1, Limits.SIDE);
        if ((long) width * height > Limits.PIXELS) {
            throw sensor.wrong("is past the limit of " + Limits.PIXELS / 1_000_000 + " megapixels");
        }
        return new Sensor(
                width,
                height,
                optionalNumber(sensor.find("width_mm"), Sensor.NARROWEST_MM, Sensor.WIDEST_MM),
                sensor.get("channel_kind").choice(ChannelKind.class),
                sensor.get("channels").integer(1, Limits.BANDS),
                sensor.find("camera").map(YamlNode::text),
                sensor.find("to_srgb")
                        .map(matrix -> numbers(matrix, 9, LARGEST_SHARE))
                        .orElse(List.of()));
    }

    private ProfileEntry entry(YamlNode label, YamlNode body) {
        Aperture aperture = aperture(label.get("aperture"));
        if (!aperture(body.get("aperture")).equals(aperture)) {
            throw body.get("aperture").isNot(aperture + ", as in the header");
        }
        FitQuality quality = new FitQuality(
                label.get("held_out_residual").number(0, LARGEST_SHARE),
                label.get("model_error").number(0, LARGEST_SHARE));
        ProfileEntry.Source source = label.get("source").choice(ProfileEntry.Source.class);
        ProfileEntry entry = ProfileEntry.of(aperture, source, psfs(body, aperture), quality)
                .withDate(date(label.get("date")))
                .withSetting(setting(label))
                .withStyle(body.find("picture_style").map(ProfileReader::style).orElse(PictureStyle.NEUTRAL))
                .withMeasured(region(body.get("measured")))
                .withPatches(body.find("patches").map(YamlNode::items).orElse(List.of()).stream()
                        .map(ProfileReader::patch)
                        .toList());
        if (body.find("subject")
                .filter(subject -> subject.text().strip().equals("scenes"))
                .isPresent()) {
            entry = entry.withScenes();
        }
        ProfileEntry bare = entry;
        entry = body.find("model")
                .flatMap(model -> ModelKeys.read(model, bare))
                .map(entry::withModel)
                .orElse(entry);
        entry = body.find("distortion")
                .map(ProfileReader::distortion)
                .map(entry::withDistortion)
                .orElse(entry);
        return body.find("vignetting")
                .map(ProfileReader::vignetting)
                .map(entry::withVignetting)
                .orElse(entry);
    }

    private static LensSetting setting(YamlNode label) {
        return new LensSetting(
                label.find("exif_lens").map(YamlNode::text),
                optionalNumber(label.find("focal_length_mm"), LensSetting.SHORTEST_MM, LensSetting.LONGEST_MM),
                optionalNumber(label.find("distance_m"), LensSetting.NEAREST_METRES, LensSetting.FARTHEST_METRES),
                optionalNumber(label.find("exif_focal_length_mm"), LensSetting.SHORTEST_MM, LensSetting.LONGEST_MM));
    }

    private static PictureStyle style(YamlNode node) {
        List<YamlNode> tones = node.get("tones").items();
        if (tones.size() > MOST_TONES) {
            throw node.get("tones").wrong("lists more than " + MOST_TONES);
        }
        return new PictureStyle(tones.stream().map(tone -> tone.number(0, 1)).toList());
    }

    private StoredPsfs psfs(YamlNode body, Aperture aperture) {
        String checksum = body.get("sha256").text().strip().toLowerCase(Locale.ROOT);
        return blocks.decode(body.get("psfs").text())
                .filter(packed -> StoredPsfs.sha256(packed).equals(checksum))
                .map(packed -> StoredPsfs.of(packed, checksum, damageTo(file)))
                .orElseThrow(() -> new Refusal("the PSFs of " + aperture + " do not match their checksum"));
    }

    private static Aperture aperture(YamlNode node) {
        if (!Aperture.matches(node.text())) {
            throw node.isNot("an aperture such as f/4.5");
        }
        return Aperture.parse(node.text());
    }

    private static LocalDate date(YamlNode node) {
        try {
            return LocalDate.parse(node.text().strip());
        } catch (DateTimeParseException notDate) {
            throw node.isNot("a date such as 2025-12-31");
        }
    }

    private static PatchRecord patch(YamlNode patch) {
        return new PatchRecord(
                region(patch.get("region")),
                patch.get("fate").choice(PatchRecord.Fate.class),
                optionalNumber(patch.find("residual"), 0, Float.MAX_VALUE));
    }

    private static Region region(YamlNode node) {
        List<YamlNode> sides = node.tuple(4);
        return new Region(
                sides.get(0).integer(-FARTHEST_PIXEL, FARTHEST_PIXEL),
                sides.get(1).integer(-FARTHEST_PIXEL, FARTHEST_PIXEL),
                sides.get(2).integer(0, FARTHEST_PIXEL),
                sides.get(3).integer(0, FARTHEST_PIXEL));
    }

    private static Distortion distortion(YamlNode node) {
        List<Double> centre = numbers(node.get("centre"), 2, FARTHEST_PIXEL);
        List<Double> k = numbers(node.get("k"), 3, LARGEST_SHARE);
        double unit = node.get("unit").number(0.5, FARTHEST_PIXEL);
        return new Distortion(centre.get(0), centre.get(1), unit, k.get(0), k.get(1), k.get(2));
    }

    private static Vignetting vignetting(YamlNode node) {
        List<Double> centre = numbers(node.get("centre"), 2, FARTHEST_PIXEL);
        List<Vignetting.Falloff> falloffs = node.get("a").items().stream()
                .map(channel -> numbers(channel, 3, LARGEST_SHARE))
                .map(a -> new Vignetting.Falloff(a.get(0), a.get(1), a.get(2)))
                .toList();
        return new Vignetting(centre.get(0), centre.get(1), node.get("unit").number(0.5, FARTHEST_PIXEL), falloffs);
    }

    private static List<Double> numbers(YamlNode list, int count, double largest) {
        return list.tuple(count).stream()
                .map(item -> item.number(-largest, largest))
                .toList();
    }

    private static OptionalDouble optionalNumber(Optional<YamlNode> node, double least, double most) {
        return node.stream().mapToDouble(number -> number.number(least, most)).findFirst();
    }
}
