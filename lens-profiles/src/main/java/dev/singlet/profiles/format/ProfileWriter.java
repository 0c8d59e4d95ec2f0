package dev.singlet.profiles.format;

import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.text.Decimals;
import dev.singlet.profiles.text.YamlNode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Lays a profile out as YAML, with all that a person may want to read or edit ahead of the packed data. */
public final class ProfileWriter {
    private static final int DIGITS = 7;
    private static final int BASE64_LINE = 112;

    /** What YAML cannot hold as it is, and what editors tend to spoil. */
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

    /** Longer text is folded, since the reader limits the length of a line. */
    private static final int LONGEST_QUOTED_LINE = 4000;

    private final StringBuilder text = new StringBuilder();

    private ProfileWriter() {}

    public static String write(LensProfile profile) {
        ProfileWriter writer = new ProfileWriter();
        writer.header(profile);
        writer.line("\nentries:");
        for (ProfileEntry entry : profile.entries()) {
            writer.optics(entry);
            writer.patches(entry.patches());
            writer.line(PsfBlocks.OPENING);
            byte[] lineBreak = ("\n" + PsfBlocks.INDENT).getBytes(StandardCharsets.US_ASCII);
            String base64 = Base64.getMimeEncoder(BASE64_LINE, lineBreak)
                    .encodeToString(entry.stored().packed());
            writer.line(PsfBlocks.INDENT + base64);
        }
        return writer.text.toString();
    }

    /** The lines that bear on a corrected photo, with each entry's checksum standing for its PSFs. */
    public static String essence(LensProfile profile) {
        ProfileWriter writer = new ProfileWriter();
        writer.sensor(profile.sensor());
        writer.layout(profile.layout());
        for (ProfileEntry entry : profile.entries()) {
            writer.optics(entry);
            writer.line(number(entry.quality().modelError()));
            writer.focus(entry.setting());
        }
        return writer.text.toString();
    }

    private void header(LensProfile profile) {
        line("# A Singlet lens profile. You may edit lens, notes and width_mm.");
        if (profile.isSimulated()) {
            line("# SIMULATED: traced from a prescription, not measured on a real lens.");
        }
        line(ProfileReader.VERSION_KEY + ": " + ProfileReader.VERSION);
        line("lens: " + quoted(profile.lens()));
        notes(profile.notes());
        sensor(profile.sensor());
        layout(profile.layout());
        line("apertures:");
        for (ProfileEntry entry : profile.entries()) {
            line("  - aperture: " + entry.aperture());
            line("    date: " + entry.date());
            line("    source: " + YamlNode.wordFor(entry.source()));
            line("    held_out_residual: "
                    + Decimals.significant(entry.quality().heldOutResidual(), 4));
            line("    model_error: " + number(entry.quality().modelError()));
            entry.setting().name().ifPresent(name -> line("    exif_lens: " + quoted(name)));
            entry.setting()
                    .reportedMm()
                    .ifPresent(millimetres -> line("    exif_focal_length_mm: " + number(millimetres)));
            focus(entry.setting());
        }
    }

    private void focus(LensSetting setting) {
        setting.focalLengthMm().ifPresent(millimetres -> line("    focal_length_mm: " + number(millimetres)));
        setting.distanceMetres().ifPresent(metres -> line("    distance_m: " + number(metres)));
    }

    private void notes(String notes) {
        boolean fitsBlock = notes.contains("\n")
                && notes.equals(notes.strip())
                && notes.length() < LONGEST_QUOTED_LINE
                && !UNPRINTABLE.matcher(notes.replace("\n", "")).find();
        line("notes: " + (fitsBlock ? "|-\n" + notes.indent(2).stripTrailing() : quoted(notes)));
    }

    private void sensor(Sensor sensor) {
        line("sensor:");
        sensor.camera().ifPresent(camera -> line("  camera: " + quoted(camera)));
        line("  width: " + sensor.width());
        line("  height: " + sensor.height());
        line("  width_mm: "
                + (sensor.widthMm().isEmpty() ? "null" : number(sensor.widthMm().getAsDouble())));
        line("  channels: " + sensor.channels());
        line("  channel_kind: " + YamlNode.wordFor(sensor.kind()));
        if (!sensor.toSrgb().isEmpty()) {
            line("  to_srgb: " + list(sensor.toSrgb()));
        }
    }

    private void layout(SampleLayout layout) {
        if (layout.linear()) {
            line("  samples:");
            line("    encoding: linear");
            layout.mosaic().ifPresent(mosaic -> line("    bayer: " + YamlNode.wordFor(mosaic)));
            layout.black().ifPresent(count -> line("    black: " + count));
            layout.white().ifPresent(count -> line("    white: " + count));
        }
    }

    private void optics(ProfileEntry entry) {
        line("  - aperture: " + entry.aperture());
        line("    measured: " + list(entry.measured()));
        entry.distortion().ifPresent(distortion -> {
            line("    distortion:");
            circle(distortion.centreX(), distortion.centreY(), distortion.unitPixels());
            line("      k: " + list(distortion.k1(), distortion.k2(), distortion.k3()));
        });
        entry.vignetting().ifPresent(vignetting -> {
            line("    vignetting:");
            circle(vignetting.centreX(), vignetting.centreY(), vignetting.unitPixels());
            line("      a:");
            vignetting.falloffs().forEach(a -> line("        - " + list(a.a1(), a.a2(), a.a3())));
        });
        if (!entry.style().isNeutral()) {
            line("    picture_style:");
            line("      tones: " + list(entry.style().tones()));
        }
        if (entry.isFromScenes()) {
            line("    subject: scenes");
        }
        entry.model().ifPresent(model -> {
            line("    model:");
            ModelKeys.lines(model, entry.checksum()).forEach(each -> line("      " + each));
        });
        line("    sha256: " + quoted(entry.checksum()));
    }

    private void circle(double centreX, double centreY, double unitPixels) {
        line("      centre: " + list(centreX, centreY));
        line("      unit: " + number(unitPixels));
    }

    private void patches(List<PatchRecord> patches) {
        if (!patches.isEmpty()) {
            line("    patches:");
        }
        for (PatchRecord patch : patches) {
            String residual = patch.residual().isEmpty()
                    ? ""
                    : ", residual: " + Decimals.significant(patch.residual().getAsDouble(), 4);
            line("      - {region: " + list(patch.region()) + ", fate: " + YamlNode.wordFor(patch.fate()) + residual
                    + "}");
        }
    }

    private void line(String line) {
        text.append(line).append('\n');
    }

    private static String list(Region region) {
        return list(region.x(), region.y(), region.width(), region.height());
    }

    private static String list(List<Double> numbers) {
        return list(numbers.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static String list(double... numbers) {
        return Arrays.stream(numbers).mapToObj(ProfileWriter::number).collect(Collectors.joining(", ", "[", "]"));
    }

    private static String number(double number) {
        // Without an exponent, rounding dust would run to hundreds of zeros.
        return Decimals.significant(Math.abs(number) < 1e-15 ? 0 : number, DIGITS);
    }

    private static String quoted(String plain) {
        StringBuilder quoted = new StringBuilder("\"");
        int lineStart = 0;
        for (int codePoint : plain.codePoints().toArray()) {
            String character = Character.toString(codePoint);
            if (codePoint != ' ' && quoted.length() - lineStart > LONGEST_QUOTED_LINE) {
                lineStart = quoted.append("\\\n    ").length();
            }
            if (codePoint == '"' || codePoint == '\\') {
                quoted.append('\\').append(character);
            } else if (codePoint == '\n') {
                quoted.append("\\n");
            } else if (UNPRINTABLE.matcher(character).matches()) {
                quoted.append("\\U").append(HexFormat.of().toHexDigits(codePoint));
            } else {
                quoted.append(character);
            }
        }
        return quoted.append('"').toString();
    }
}
