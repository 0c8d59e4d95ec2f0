package dev.singlet.profiles;

import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.format.ProfileWriter;
import dev.singlet.profiles.format.StoredPsfs;
import dev.singlet.profiles.text.YamlNode;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A lens on one sensor, at one aperture or several.
 *
 * @param notes free text, for people
 * @param entries from the widest aperture to the narrowest
 * @param layout what the camera's bare frames do not say about their samples
 */
public record LensProfile(String lens, String notes, Sensor sensor, List<ProfileEntry> entries, SampleLayout layout) {
    private static final int LONGEST_NAME = 120;

    /** A slash is fine, as in "50 mm f/1.8", unless it makes the name look like a path. */
    private static final Pattern PATH_LIKE = Pattern.compile("^[./]|\\.\\./|/\\.\\.|\\\\|[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private static final Pattern WINDOWS_DEVICE = Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");

    /** Stated widths of one sensor differ by this much, with the pixels at its rim counted or not. */
    static final double SAME_WIDTH_SHARE = 0.02;

    @Internal
    public LensProfile {
        checkName(lens);
        entries = entries.stream()
                .sorted(Comparator.comparing(ProfileEntry::aperture))
                .toList();
        if (entries.isEmpty()) {
            throw new IllegalArgumentException("a profile needs an aperture");
        }
        for (int i = 0; i < entries.size(); i++) {
            ProfileEntry entry = entries.get(i);
            if (i > 0 && entry.aperture().isSameStop(entries.get(i - 1).aperture())) {
                throw new IllegalArgumentException(entry.aperture() + " is there twice");
            }
            if (!entry.stored().frame().equals(sensor.bounds())
                    || entry.stored().channels() != sensor.channels()) {
                throw new IllegalArgumentException(
                        "the PSFs of " + entry.aperture() + " are not for a sensor of " + sensor.describe());
            }
        }
    }

    /** A profile of a camera whose files speak for themselves. */
    public LensProfile(String lens, String notes, Sensor sensor, List<ProfileEntry> entries) {
        this(lens, notes, sensor, entries, SampleLayout.NONE);
    }

    @Internal
    @Override
    public SampleLayout layout() {
        return layout;
    }

    @Internal
    public LensProfile withLayout(SampleLayout stated) {
        return new LensProfile(lens, notes, sensor, entries, stated);
    }

    /** A profile of one aperture, without notes. */
    public static LensProfile of(String lens, Sensor sensor, ProfileEntry entry) {
        return new LensProfile(lens, "", sensor, List.of(entry));
    }

    /**
     * Returns a name that a lens may have.
     *
     * @throws Refusal if it is blank, very long, or could be taken for a path
     */
    public static String checkName(String lens) {
        if (lens.isBlank()
                || lens.length() > LONGEST_NAME
                || PATH_LIKE.matcher(lens.strip()).find()) {
            throw new Refusal("'" + YamlNode.shown(lens, 40) + "' cannot be a lens name: it takes 1 to " + LONGEST_NAME
                    + " characters on one line, and must not look like a path");
        }
        return lens;
    }

    /** The name of a file for this lens, ending in .yaml, that is safe on every platform. */
    public static String fileNameFor(String lens) {
        return safeStem(checkName(lens)) + ".yaml";
    }

    static String safeStem(String name) {
        String stem = Normalizer.normalize(name.strip(), Normalizer.Form.NFC).replaceAll("[/<>:\"|?*]", "-");
        return (WINDOWS_DEVICE.matcher(stem).matches() ? "_" : "") + stem;
    }

    public List<Aperture> apertures() {
        return entries.stream().map(ProfileEntry::aperture).toList();
    }

    /** The entry for this stop. */
    public Optional<ProfileEntry> entry(Aperture aperture) {
        return entries.stream()
                .filter(entry -> entry.aperture().isSameStop(aperture))
                .findFirst();
    }

    /**
     * The entry for this stop.
     *
     * @throws Refusal if there is none
     */
    public ProfileEntry requireEntry(Aperture aperture) {
        return entry(aperture)
                .orElseThrow(() -> new Refusal(
                        "'" + lens + "' has no entry for " + aperture + "; choose from " + describeApertures()));
    }

    /** Whether any entry comes from a prescription and not from a real lens. */
    public boolean isSimulated() {
        return entries.stream().anyMatch(ProfileEntry::isSimulated);
    }

    /** For people: "f/4.5, f/8 (simulated)". */
    @Internal
    public String describeApertures() {
        return entries.stream()
                .map(entry -> entry.aperture() + (entry.isSimulated() ? " (simulated)" : ""))
                .collect(Collectors.joining(", "));
    }

    /** A short digest of all that bears on a corrected photo. The name, notes and dates are not part of it. */
    public String fingerprint() {
        return StoredPsfs.sha256(ProfileWriter.essence(this).getBytes(StandardCharsets.UTF_8))
                .substring(0, 16);
    }

    public LensProfile withLens(String name) {
        return new LensProfile(name, notes, sensor, entries, layout);
    }

    public LensProfile withEntries(List<ProfileEntry> others) {
        return new LensProfile(lens, notes, sensor, others, layout);
    }

    public LensProfile withNotes(String text) {
        return new LensProfile(lens, text, sensor, entries, layout);
    }

    /**
     * This profile with another's entries and notes added. The name stays this one's, and so does the layout unless the
     * other states one.
     *
     * @param replace whether the other's entry takes the place of a different one for the same stop
     * @throws Refusal if the sensors differ, or a stop is taken and {@code replace} is false
     */
    public LensProfile merge(LensProfile other, boolean replace) {
        checkSameSensor(other.sensor);
        List<ProfileEntry> merged = new ArrayList<>(entries);
        for (ProfileEntry added : other.entries) {
            Optional<ProfileEntry> held = entry(added.aperture());
            if (!replace && held.isPresent() && !held.get().checksum().equals(added.checksum())) {
                throw stopTaken(added.aperture());
            }
            if (replace || held.isEmpty()) {
                merged.removeIf(entry -> entry.aperture().isSameStop(added.aperture()));
                merged.add(added);
            }
        }
        String allNotes = notes.contains(other.notes.strip()) ? notes : (notes.strip() + "\n" + other.notes).strip();
        return new LensProfile(
                lens,
                allNotes,
                sensor.widthMm().isEmpty() ? withWidthOf(other) : sensor,
                merged,
                other.layout.equals(SampleLayout.NONE) ? layout : other.layout);
    }

    private Sensor withWidthOf(LensProfile other) {
        OptionalDouble widthMm = other.sensor.widthMm();
        return widthMm.isEmpty() ? sensor : sensor.withWidthMm(widthMm.getAsDouble());
    }

    static Refusal stopTaken(Aperture aperture) {
        return new Refusal("there is already an entry for " + aperture + "; use " + Setting.REPLACE + " to replace it");
    }

    void checkSameSensor(Sensor other) {
        double widthRatio =
                sensor.widthMm().orElse(Double.NaN) / other.widthMm().orElse(Double.NaN);
        if (!sensor.bounds().equals(other.bounds())
                || sensor.kind() != other.kind()
                || sensor.channels() != other.channels()
                || Math.abs(widthRatio - 1) > SAME_WIDTH_SHARE) {
            throw new Refusal("one profile holds one sensor, and these differ (" + sensor.describe() + "; against "
                    + other.describe() + "); keep them in separate files");
        }
    }
}
