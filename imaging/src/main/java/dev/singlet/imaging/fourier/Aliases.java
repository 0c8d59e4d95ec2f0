package dev.singlet.imaging.fourier;

import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;

/**
 * What it does to a square's {@link Spectrum} if every other sample is set to 0: each frequency is mixed with its alias, half a
 * cycle a pixel away. One thread uses it at a time.
 */
public final class Aliases {
    /** The way in which samples that are kept alternate with those that are not. */
    public enum Pattern {
        COLUMNS(1, 0),
        ROWS(0, 1),
        CHEQUER(1, 1);

        private final int across;
        private final int down;

        Pattern(int across, int down) {
            this.across = across;
            this.down = down;
        }
    }

    /** The place of each frequency's alias, or of that one's opposite where the pattern alternates downwards. */
    private final int[] alias;

    private final boolean opposite;
    private final float[] before;

    public Aliases(HalfSpectra fourier, Pattern pattern) {
        int side = fourier.side();
        int half = fourier.length() / 2;
        opposite = pattern.down == 1;
        before = new float[fourier.length()];
        alias = new int[fourier.length()];
        Arrays.setAll(alias, i -> {
            int row = i % half / (side / 2);
            int column = (i % (side / 2) + (i / half + pattern.across) * side / 2) % side;
            if (opposite) {
                row = side / 2 - row;
                column = (side - column) % side;
            }
            return column / (side / 2) * half + row * side / 2 + column % (side / 2);
        });
    }

    /** Keeps the samples that are like the top left one, or else the others, in place. */
    public void keep(Spectrum spectrum, boolean first) {
        float share = first ? 0.5f : -0.5f;
        mix(spectrum.real(), share);
        mix(spectrum.imaginary(), opposite ? -share : share);
    }

    /** Gives each frequency of a gain the mean of its own and its alias's, in place. That is what the kept samples feel of it. */
    public void average(float[] gain) {
        mix(gain, 0.5f);
    }

    private void mix(float[] values, float share) {
        float[] theirs = before;
        int[] places = alias;
        for (int i = 0; i < theirs.length; i++) {
            theirs[i] = values[places[i]];
        }
        Vectors.mix(values, 0.5f, share, theirs);
    }
}
