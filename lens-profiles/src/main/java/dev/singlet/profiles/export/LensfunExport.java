package dev.singlet.profiles.export;

import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.export.RadialFit.Axes;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A profile's distortion, lateral colour and vignetting as a database of Lensfun, version 1. Lensfun has one centre for
 * all three and fewer terms of distortion, so each is fitted anew, and a note says where that loses something.
 */
public final class LensfunExport {
    private static final double FULL_FRAME_DIAGONAL_MM = Math.hypot(36, 24);

    /** Lensfun wants a focal length, though these models do not depend on it. */
    private static final double NOMINAL_FOCAL_LENGTH_MM = 50;

    /** Lensfun interpolates vignetting between distances; one measurement stands for near and far. */
    private static final List<Integer> DISTANCES_METRES = List.of(1, 1000);

    /** Errors from which on a picture shows them. */
    private static final double VISIBLE_PIXELS = 0.5;

    private static final double VISIBLE_LIGHT = 0.02;

    private final LensProfile profile;
    private final Sensor sensor;
    private final Optional<Distortion> distortion;
    private final List<String> notes = new ArrayList<>();
    private final StringBuilder calibration = new StringBuilder();
    private final String focal;

    /** Distortion, lateral colour and the centre count in this unit. Lensfun measures between the outer pixels' middles. */
    private final double halfShortSide;

    private LensfunExport(LensProfile profile, OptionalDouble focalLengthMm) {
        this.profile = profile;
        sensor = profile.sensor();
        distortion = profile.entries().stream()
                .flatMap(entry -> entry.distortion().stream())
                .findFirst();
        halfShortSide = Math.max(1, Math.min(sensor.width(), sensor.height()) - 1) / 2.0;
        focal = number(focalLengthMm.orElse(NOMINAL_FOCAL_LENGTH_MM));
        if (focalLengthMm.isEmpty()) {
            notes.add("the focal length is unknown, so " + focal + " mm is written; give it with "
                    + Setting.FOCAL_LENGTH);
        }
    }

    /** The export of a profile; one that holds none of the three is refused. */
    public static Export of(LensProfile profile, OptionalDouble focalLengthMm) {
        return new LensfunExport(profile, focalLengthMm).export();
    }

    private Export export() {
        Axes axes = commonCentre();
        addDistortion(axes);
        addLateralColour(axes);
        addVignetting(axes);
        if (calibration.isEmpty()) {
            throw new Refusal("it holds no distortion, lateral colour or vignetting, which are all that Lensfun"
                    + " corrects; calibrate with Singlet's own target, or with " + Setting.FLAT_FIELD);
        }
        String name = Xmp.escaped(profile.lens());
        String crop = number(cropFactor());
        String lines = String.join(
                "\n",
                "<lensdatabase version=\"1\">",
                "    <camera>",
                "        <maker>Singlet</maker>",
                "        <model>Sensor behind " + name + "</model>",
                "        <mount>Generic</mount>",
                "        <cropfactor>" + crop + "</cropfactor>",
                "    </camera>",
                "    <lens>",
                "        <maker>Singlet</maker>",
                "        <model>" + name + "</model>",
                "        <mount>Generic</mount>",
                "        <focal value=\"" + focal + "\"/>",
                "        <cropfactor>" + crop + "</cropfactor>",
                "        <aspect-ratio>"
                        + number((Math.max(sensor.width(), sensor.height()) - 1) / (2 * halfShortSide))
                        + "</aspect-ratio>",
                "        <center x=\"" + number((axes.centreX() - middle().centreX()) / halfShortSide) + "\" y=\""
                        + number((axes.centreY() - middle().centreY()) / halfShortSide) + "\"/>",
                "        <calibration>",
                calibration + "        </calibration>",
                "    </lens>",
                "</lensdatabase>",
                "");
        return Export.ofText(lines, notes);
    }

    private Axes middle() {
        return new Axes((sensor.width() - 1) / 2.0, (sensor.height() - 1) / 2.0, halfShortSide);
    }

    /** Of the centres that were measured, the one that costs least: a faint distortion's says little. */
    private Axes commonCentre() {
        Optional<Vignetting> vignetting = profile.entries().stream()
                .flatMap(entry -> entry.vignetting().stream())
                .findFirst();
        ToDoubleFunction<Axes> loss = axes -> distortion
                        .map(measured -> fit(measured, axes).worstError() / VISIBLE_PIXELS)
                        .orElse(0.0)
                + vignetting
                        .map(measured -> fit(measured, axes).worstError() / VISIBLE_LIGHT)
                        .orElse(0.0);
        return Stream.of(
                        Optional.of(middle()),
                        distortion.map(measured -> new Axes(measured.centreX(), measured.centreY(), halfShortSide)),
                        vignetting.map(measured -> new Axes(measured.centreX(), measured.centreY(), halfShortSide)))
                .flatMap(Optional::stream)
                .min(Comparator.comparingDouble(loss))
                .orElseThrow();
    }

    private void addDistortion(Axes axes) {
        if (distortion.isEmpty()) {
            notes.add("the profile holds no distortion; calibrate with Singlet's own target for that");
            return;
        }
        RadialFit fit = fit(distortion.get(), axes);
        add("distortion model=\"poly5\"", terms(fit, "k1", "k2"));
        if (fit.worstError() > VISIBLE_PIXELS) {
            notes.add("Lensfun's model misses the distortion by up to " + Decimals.fixed(fit.worstError(), 1)
                    + " pixels");
        }
    }

    private void addLateralColour(Axes axes) {
        if (sensor.kind() != ChannelKind.RGB && sensor.kind() != ChannelKind.CAMERA) {
            return;
        }
        ProfileEntry widest = profile.entries().get(0);
        double[] red = lateralColour(widest, axes, 0);
        double[] blue = lateralColour(widest, axes, 2);
        add(
                "tca model=\"poly3\"",
                term("vr", 1 + red[0]) + term("br", red[1]) + term("vb", 1 + blue[0]) + term("bb", blue[1]));
    }

    private static double[] lateralColour(ProfileEntry entry, Axes axes, int channel) {
        PsfField psfs = entry.psfs();
        return RadialFit.ofShift(
                        entry.measured(),
                        axes,
                        (x, y) -> new PsfShape(psfs.at(x, y, channel)).centroidX()
                                - new PsfShape(psfs.at(x, y, 1)).centroidX(),
                        (x, y) -> new PsfShape(psfs.at(x, y, channel)).centroidY()
                                - new PsfShape(psfs.at(x, y, 1)).centroidY(),
                        0,
                        2)
                .coefficients();
    }

    private void addVignetting(Axes axes) {
        if (profile.entries().stream().allMatch(entry -> entry.vignetting().isEmpty())) {
            notes.add("the profile holds no vignetting; calibrate with " + Setting.FLAT_FIELD + " for that");
        }
        for (ProfileEntry entry : profile.entries()) {
            entry.vignetting().map(measured -> fit(measured, axes)).ifPresent(fit -> {
                for (int metres : DISTANCES_METRES) {
                    add(
                            "vignetting model=\"pa\"",
                            term("aperture", entry.aperture().fNumber())
                                    + term("distance", metres)
                                    + terms(fit, "k1", "k2", "k3"));
                }
                if (fit.worstError() > VISIBLE_LIGHT) {
                    notes.add("Lensfun's model misses the vignetting at " + entry.aperture() + " by up to "
                            + Decimals.percent(fit.worstError(), 0) + " of the centre's light");
                }
            });
        }
    }

    private RadialFit fit(Distortion measured, Axes axes) {
        return RadialFit.ofShift(
                sensor.bounds(),
                axes,
                (x, y) -> measured.distortedX(x, y) - x,
                (x, y) -> measured.distortedY(x, y) - y,
                2,
                4);
    }

    /** Here alone the radius is 1 in the corner. Lensfun has one falloff for all channels, so green's is taken. */
    private RadialFit fit(Vignetting measured, Axes axes) {
        double halfDiagonal = Math.hypot(sensor.width() - 1, sensor.height() - 1) / 2;
        return RadialFit.ofValue(
                sensor.bounds(),
                new Axes(axes.centreX(), axes.centreY(), halfDiagonal),
                (x, y) -> measured.transmissionAt(x, y, sensor.channels() / 2) - 1,
                2,
                4,
                6);
    }

    private double cropFactor() {
        if (sensor.widthMm().isEmpty()) {
            notes.add("the sensor's width is unknown, so a crop factor of 1 is written, which holds only with the"
                    + " camera in this file; give the width with " + Setting.SENSOR_WIDTH);
            return 1;
        }
        double pitchMm = sensor.widthMm().getAsDouble() / sensor.width();
        return FULL_FRAME_DIAGONAL_MM / (pitchMm * Math.hypot(sensor.width(), sensor.height()));
    }

    private void add(String element, String terms) {
        calibration.append("            <" + element + " focal=\"" + focal + "\"" + terms + "/>\n");
    }

    private static String terms(RadialFit fit, String... names) {
        StringBuilder terms = new StringBuilder();
        for (int i = 0; i < names.length; i++) {
            terms.append(term(names[i], fit.coefficients()[i]));
        }
        return terms.toString();
    }

    private static String term(String name, double value) {
        return " " + name + "=\"" + number(value) + "\"";
    }

    /** Lensfun computes in floats, for which more places mean nothing. */
    private static String number(double value) {
        return Decimals.significant(Math.rint(value * 1e8) / 1e8, 8);
    }
}
