package dev.singlet.profiles.model;

import dev.singlet.profiles.model.Aberrations.Own;
import dev.singlet.profiles.model.Aberrations.Shared;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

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

    /** {@code mmPerPixel} is how far the sensor moves for one of {@link LensState#defocusPixels}, if that is known. */
    public static Map<String, String> of(LensModel model, OptionalDouble mmPerPixel) {
        Aberrations lens = model.aberrations();
        NamedAberrations words = new NamedAberrations(lens, mmPerPixel);
        Map<String, String> named = new LinkedHashMap<>();
        named.put(
                "Spherical aberration",
                words.focus(
                        words.sum(Shared.SPHERICAL, Shared.SPHERICAL_FIFTH), "the lens's rim focuses", "its middle"));
        if (lens.channels() > 1) {
            named.put("Axial colour", words.axialColour());
        }
        named.put(
                "Field curvature",
                words.focus(
                        words.sum(Shared.FIELD_CURVATURE, Shared.FIELD_CURVATURE_FOURTH),
                        "the corners focus",
                        "the centre"));
        named.put(
                "Astigmatism",
                words.focus(
                        2 * words.sum(Shared.ASTIGMATISM, Shared.ASTIGMATISM_FOURTH),
                        "in the corners, circles round the centre focus",
                        "spokes"));
        named.put("Coma", words.coma());
        named.put("Tilt", words.tilt(model.measured()));
        named.put("Left unexplained", Decimals.percent(model.misfit(), 1) + " of the transfer functions");
        return named;
    }

    private double sum(Shared one, Shared other) {
        return lens.get(one) + lens.get(other);
    }

    /** Three channels run from red to blue, and bands from short wavelengths to long. */
    private String axialColour() {
        double lastBeforeFirst = lens.get(Own.DEFOCUS, lens.channels() - 1) - lens.get(Own.DEFOCUS, 0);
        return lens.channels() == 3
                ? focus(lastBeforeFirst, "blue focuses", "red")
                : focus(-lastBeforeFirst, "the first band focuses", "the last");
    }

    /** A difference in defocus. What has more of it comes to a focus nearer the lens, as a farther subject does. */
    private String focus(double fitted, String what, String other) {
        double pixels = lens.farSign() * fitted;
        if (Math.abs(pixels) < TOO_SMALL) {
            return NONE;
        }
        String blur = "a blur " + Decimals.fixed(2 * Math.abs(pixels), 1) + " px wide";
        String distance = mmPerPixel.isPresent()
                ? " " + Decimals.significant(Math.abs(pixels) * mmPerPixel.getAsDouble(), 2) + " mm"
                : "";
        return what + distance + (pixels > 0 ? " in front of " : " behind ") + other + ": " + blur;
    }

    /** The rim's rays land up to three times the coefficient from the point. It is odd, so its sign is no guess. */
    private String coma() {
        double tail = 3 * sum(Shared.COMA, Shared.COMA_THIRD);
        return Math.abs(tail) < 3 * TOO_SMALL
                ? NONE
                : "in the corners a point has a tail " + Decimals.fixed(Math.abs(tail), 1) + " px long, "
                        + (tail > 0 ? "away from" : "towards") + " the centre";
    }

    /** From edge to edge, along the side on which it is greater. */
    private String tilt(PsfField frame) {
        FieldPoint corner = FieldPoint.at(frame, frame.width() - 1, frame.height() - 1, 0);
        double across = 2 * corner.x() * lens.get(Shared.TILT_X);
        double down = 2 * corner.y() * lens.get(Shared.TILT_Y);
        return Math.abs(across) >= Math.abs(down)
                ? focus(across, "the right edge focuses", "the left")
                : focus(down, "the bottom edge focuses", "the top");
    }
}
