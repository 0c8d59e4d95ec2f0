package dev.singlet.profiles.model;

import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** A lens model's aberrations at its widest stop, under the names that opticians give them, in plain text. */
public final class NamedAberrations {
    /** An aberration that moves no ray by this many pixels is within what a fit gets wrong. */
    private static final double TOO_SMALL = 0.15;

    private static final String NONE = "none to speak of";

    private final Aberrations lens;
    private final OptionalDouble mmPerPixel;

    private NamedAberrations(Aberrations lens, OptionalDouble mmPerPixel) {
        this.lens = lens;
        this.mmPerPixel = mmPerPixel;
    }

    /**
     * Of a model in its own frame. {@code mmPerPixel} is how far the sensor moves for one of {@link
     * LensState#defocusPixels}, if that is known.
     */
    public static Map<String, String> of(LensModel model, OptionalDouble mmPerPixel) {
        FittedLens fitted = model.fitted();
        Aberrations lens = fitted.aberrations();
        NamedAberrations words = new NamedAberrations(lens, mmPerPixel);
        double[] axis = lens.symmetricAmounts(0);
        double[] corner = lens.symmetricAmounts(Math.min(1, fitted.summary().reach()));
        Map<String, String> named = new LinkedHashMap<>();
        named.put("Spherical aberration", words.focus(spherical(lens), "the lens's rim focuses", "its middle"));
        if (lens.channels() > 1) {
            named.put("Axial colour", words.axialColour());
        }
        named.put(
                "Field curvature",
                words.focus(corner[Slots.DEFOCUS] - axis[Slots.DEFOCUS], "the corners focus", "the centre"));
        named.put(
                "Astigmatism",
                words.focus(2 * corner[Slots.ASTIGMATISM], "in the corners, circles round the centre focus", "spokes"));
        named.put("Coma", coma(corner));
        named.put("Tilt", words.tilt(model.measured()));
        named.put("Pupil", pupil(corner));
        named.put(
                "Near and far",
                fitted.knowsNearFromFar()
                        ? "told apart"
                        : "not surely told apart, so in front and behind may be exchanged");
        named.put("Left unexplained", Decimals.percent(model.misfit(), 1) + " of the blurred pattern's contrast");
        return named;
    }

    /** The trend of the focus from the pupil's middle to its rim. The last zone alone holds too little light to be sure. */
    private static double spherical(Aberrations lens) {
        SimpleRegression trend = new SimpleRegression();
        for (double area = 0.05; area < 0.9; area += 0.1) {
            trend.addData(area, lens.sagittalFocus(0, Math.sqrt(area)));
        }
        return trend.getSlope();
    }

    private String axialColour() {
        double blueBeforeRed = lens.colourFocus(lens.bluest()) - lens.colourFocus(lens.reddest());
        return lens.channels() == 3
                ? focus(blueBeforeRed, "blue focuses", "red")
                : focus(blueBeforeRed, "the first band focuses", "the last");
    }

    private static String pupil(double[] corner) {
        Pupil pupil = Pupil.open(corner, 1);
        double open = pupil.share() / pupil.irisShare();
        return open > 0.9
                ? "whole into the corners"
                : "in the corners the rims leave " + Decimals.percent(open, 0) + " of it";
    }

    /** A difference in defocus. What has more of it comes to a focus nearer the lens, as a farther subject does. */
    private String focus(double pixels, String what, String other) {
        if (Math.abs(pixels) < TOO_SMALL) {
            return NONE;
        }
        String blur = "a blur " + Decimals.fixed(2 * Math.abs(pixels), 1) + " px wide";
        String distance = mmPerPixel.isPresent()
                ? " " + Decimals.significant(Math.abs(pixels) * mmPerPixel.getAsDouble(), 2) + " mm"
                : "";
        return what + distance + (pixels > 0 ? " in front of " : " behind ") + other + ": " + blur;
    }

    /** Where the outermost rays that get through on either side land, on average. It is odd, so its sign is no guess. */
    private static String coma(double[] corner) {
        Pupil pupil = Pupil.open(corner, 1);
        float edge = 1;
        while (edge > 0.2f && Math.min(pupil.passesAt(edge, 0), pupil.passesAt(-edge, 0)) < 0.5f) {
            edge -= 0.02f;
        }
        double tail = (Slots.landing(corner, edge, 0)[0] + Slots.landing(corner, -edge, 0)[0]) / 2;
        return Math.abs(tail) < 3 * TOO_SMALL
                ? NONE
                : "in the corners a point has a tail " + Decimals.fixed(Math.abs(tail), 1) + " px long, "
                        + (tail > 0 ? "away from" : "towards") + " the centre";
    }

    /** From edge to edge, along the side on which it is greater. */
    private String tilt(PsfField frame) {
        double diagonal = Math.hypot(frame.width(), frame.height());
        double across = 2 * frame.width() / diagonal * lens.get("n2m0h1t1");
        double down = -2 * frame.height() / diagonal * lens.get("n2m0h1t1i");
        return Math.abs(across) >= Math.abs(down)
                ? focus(across, "the right edge focuses", "the left")
                : focus(down, "the bottom edge focuses", "the top");
    }
}
