package dev.singlet.cli.report;

import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.analysis.Mtf;
import dev.singlet.profiles.text.Decimals;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A profile's figures in words, each under its heading. They are plain text, not HTML. */
public final class Facts {
    private Facts() {}

    public static Map<String, String> of(LensProfile profile) {
        Map<String, String> facts = new LinkedHashMap<>();
        profile.sensor().camera().ifPresent(camera -> facts.put("Camera", camera));
        facts.put("Sensor", profile.sensor().describe());
        facts.put("Apertures", profile.describeApertures());
        if (!profile.notes().isBlank()) {
            facts.put("Notes", profile.notes().strip());
        }
        return facts;
    }

    public static Map<String, String> of(ProfileEntry entry, Sensor sensor) {
        BlurFigures centre = BlurFigures.atCentre(entry.psfs());
        BlurFigures corners = BlurFigures.atCorners(entry.psfs());
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Source", source(entry.source()) + ", " + entry.date());
        LensSetting setting = entry.setting();
        setting.name().ifPresent(name -> facts.put("Lens", name));
        setting.focalLengthMm().ifPresent(mm -> facts.put("Focal length", Decimals.significant(mm, 4) + " mm"));
        setting.distanceMetres().ifPresent(metres -> facts.put("Focused at", Decimals.significant(metres, 3) + " m"));
        facts.put(
                "Blur",
                Decimals.fixed(centre.blurPixels(), 1) + " px at the centre, "
                        + Decimals.fixed(corners.blurPixels(), 1) + " px in the corners (the circle with "
                        + Decimals.percent(BlurFigures.BLUR_SHARE, 0) + " of the light)");
        facts.put(
                "MTF50",
                frequency(centre.mtf50(), sensor) + " at the centre, " + frequency(corners.mtf50(), sensor)
                        + " in the corners");
        if (sensor.channels() > 1) {
            facts.put("Lateral colour", Decimals.fixed(corners.lateralColourPixels(), 2) + " px in the corners");
        }
        if (!entry.isSimulated()) {
            facts.put(
                    "Residual",
                    Decimals.percent(entry.quality().heldOutResidual(), 1) + " on held-out data, "
                            + Decimals.percent(entry.quality().modelError(), 1) + " without the sensor's noise");
            facts.put("Measured", Decimals.percent(measuredShare(entry, sensor), 0) + " of the frame" + patches(entry));
        }
        entry.distortion().ifPresent(distortion -> {
            double share = cornerDistortion(distortion, sensor);
            facts.put(
                    "Distortion",
                    Decimals.percent(Math.abs(share), 2) + (share < 0 ? " barrel" : " pincushion") + " in the corners");
        });
        entry.vignetting()
                .ifPresent(vignetting -> facts.put(
                        "Vignetting",
                        Decimals.percent(cornerLight(vignetting, sensor), 0) + " of the light reaches the corners"));
        return facts;
    }

    public static double measuredShare(ProfileEntry entry, Sensor sensor) {
        return (double) entry.measured().width() * entry.measured().height() / sensor.width() / sensor.height();
    }

    /** How far the corners are moved outwards, as a share of their distance from the centre. */
    public static double cornerDistortion(Distortion distortion, Sensor sensor) {
        return atCorners(sensor, distortion::stretchAt) - 1;
    }

    public static double cornerLight(Vignetting vignetting, Sensor sensor) {
        return atCorners(sensor, (x, y) -> vignetting.transmissionAt(x, y, sensor.channels() / 2));
    }

    private static double atCorners(Sensor sensor, DoubleBinaryOperator figure) {
        return IntStream.range(0, 4)
                .mapToDouble(
                        i -> figure.applyAsDouble((sensor.width() - 1) * (i & 1), (sensor.height() - 1) * (i >> 1)))
                .average()
                .orElseThrow();
    }

    private static String source(ProfileEntry.Source source) {
        return switch (source) {
            case PATTERN -> "measured against the target's pattern";
            case SHARP_SHOT -> "measured against a stopped-down shot";
            case SIMULATED -> "simulated from a prescription";
        };
    }

    private static String frequency(double cyclesPerPixel, Sensor sensor) {
        String text = (cyclesPerPixel >= Mtf.NYQUIST ? "over " : "") + Decimals.fixed(cyclesPerPixel, 3) + " cycles/px";
        OptionalDouble pitch = sensor.pitchMicrons();
        return pitch.isEmpty()
                ? text
                : text + " (" + Decimals.fixed(1000 * cyclesPerPixel / pitch.getAsDouble(), 1) + " lp/mm)";
    }

    private static String patches(ProfileEntry entry) {
        return entry.patches().isEmpty()
                ? ""
                : entry.patches().stream()
                        .collect(Collectors.groupingBy(PatchRecord::fate, TreeMap::new, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .map(count -> count.getValue() + " " + Words.wordFor(count.getKey()))
                        .collect(Collectors.joining(", ", "; patches: ", ""));
    }
}
