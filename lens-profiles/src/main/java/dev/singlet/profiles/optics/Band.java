package dev.singlet.profiles.optics;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** A channel's response to white light: a bell curve over the wavelength. */
record Band(double centreMicrons, double spreadMicrons) {
    /** Typical of a Bayer sensor behind its infrared filter. */
    static final Band RED = new Band(0.602, 0.027);

    static final Band GREEN = new Band(0.533, 0.034);
    static final Band BLUE = new Band(0.464, 0.025);

    /** A sensor without colour filters, behind the same infrared filter. */
    static final Band PANCHROMATIC = new Band(0.545, 0.058);

    /** Red, green and blue for three channels; for more, narrow bands evenly over the visible spectrum. */
    static List<Band> forChannels(int channels) {
        if (channels == 1 || channels == 3) {
            return channels == 1 ? List.of(PANCHROMATIC) : List.of(RED, GREEN, BLUE);
        }
        double spacing = 0.3 / channels;
        return IntStream.range(0, channels)
                .mapToObj(band -> new Band(0.4 + (band + 0.5) * spacing, spacing / 3))
                .toList();
    }

    /** The wavelength below which this share of the channel's light lies. */
    double quantile(double share) {
        return centreMicrons + spreadMicrons * Math.sqrt(2) * Erf.erfInv(2 * share - 1);
    }
}
