package dev.singlet.correction.solve.highlights;

import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;

/** The background of one point of light, read from a circle in the solved picture that lies outside its glow. */
final class Sky {
    /** In pixels. The smallest circle that the glow does not reach is used, or else the last. */
    private static final int[] RADII = {12, 20, 32, 50};

    static final int LARGEST_RADIUS = RADII[RADII.length - 1];

    /** Samples round the circle, on a band this many pixels wide. */
    private static final int SAMPLES = 120;

    private static final int BAND = 3;

    /** The glow reaches a circle if solving changed this share of its samples by more than noise explains. */
    private static final double GLOWING = 0.05;

    /** Light within this share of the sky looks the same. */
    private static final float EVEN_SHARE = 0.12f;

    /** In multiples of the photo's noise: the scatter of an even sky, a change, and something in front of the sky. */
    private static final float EVEN = 2;

    private static final float CHANGED = 3;
    private static final float SHADOW = 5;

    /** The share of Gaussian noise that lies more than one σ below its middle. */
    private static final double ONE_SIGMA_BELOW = 0.16;

    /** At the smallest circle a point has fallen to this share of its peak. A highlight on the moon has not. */
    private static final float POINTED = 0.06f;

    /** The quick look reads this many samples each way, and wants a third of them to agree within this share. */
    private static final int PROBES = 8;

    private static final float ALIKE = 0.05f;

    private static final float[] COSINES = new float[SAMPLES];

    static {
        for (int i = 0; i < SAMPLES; i++) {
            COSINES[i] = (float) Math.cos(2 * Math.PI * i / SAMPLES);
        }
    }

    private final int radius;
    private final float[] light;
    private final float[] grain;
    private final float[] darkest;
    private boolean even = true;
    private boolean glowing;

    /** The sum over the channels of the circle's brighter samples. */
    private float brighter;

    /** A quick look at whether a region may hold a plain background. By day, few that hold highlights do. */
    static boolean mayLieIn(Region region, Picture sharp, NoiseModel noise) {
        float[] probes = new float[PROBES * PROBES];
        for (int c = 0; c < sharp.channels(); c++) {
            for (int i = 0; i < probes.length; i++) {
                probes[i] = sharp.plane(c)
                        .at(
                                region.x() + region.width() * (i % PROBES) / PROBES,
                                region.y() + region.height() * (i / PROBES) / PROBES);
            }
            Arrays.sort(probes);
            boolean plain = false;
            for (int low = 0, high = probes.length / 3; high < probes.length && !plain; low++, high++) {
                plain = probes[high] - probes[low]
                        < ALIKE * Math.abs(probes[low])
                                + Math.sqrt(noise.channel(c).variance(probes[low]));
            }
            if (!plain) {
                return false;
            }
        }
        return true;
    }

    static Sky round(Stars.Peak star, Picture sharp, Observation photo) {
        Sky sky = new Sky(star, RADII[0], sharp, photo);
        float surroundings = sky.brighter;
        for (int i = 1; i < RADII.length && sky.glowing; i++) {
            Sky wider = new Sky(star, RADII[i], sharp, photo);
            if (sky.even && !wider.even) {
                break;
            }
            sky = wider;
        }
        float level = 0;
        for (float channel : sky.light) {
            level += channel;
        }
        sky.even &= surroundings - level < POINTED * (star.light() - level);
        return sky;
    }

    private Sky(Stars.Peak star, int radius, Picture sharp, Observation photo) {
        this.radius = radius;
        light = new float[sharp.channels()];
        grain = new float[light.length];
        darkest = new float[light.length];
        int[] circle = new int[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            int x = star.x() + Math.round((radius + 1 + i % BAND) * COSINES[i]);
            int y = star.y() + Math.round((radius + 1 + i % BAND) * COSINES[(i + SAMPLES / 4) % SAMPLES]);
            circle[i] = folded(y, sharp.height()) * sharp.width() + folded(x, sharp.width());
        }
        for (int c = 0; c < light.length; c++) {
            read(c, circle, sharp.plane(c).samples(), photo);
        }
    }

    /** Mirrored into the frame. */
    private static int folded(int index, int length) {
        return Math.max(0, length - 1 - Math.abs(length - 1 - Math.abs(index)));
    }

    private void read(int c, int[] circle, float[] solved, Observation photo) {
        float[] sorted = new float[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            sorted[i] = solved[circle[i]];
        }
        Arrays.sort(sorted);
        light[c] = sorted[SAMPLES / 2];
        brighter += sorted[(int) ((1 - ONE_SIGMA_BELOW) * SAMPLES)];
        grain[c] = light[c] - sorted[(int) (ONE_SIGMA_BELOW * SAMPLES)] + Float.MIN_NORMAL;
        float noise = (float) Math.sqrt(photo.noise().channel(c).variance(light[c]));
        float slack = EVEN_SHARE * Math.abs(light[c]);
        darkest[c] = light[c] - slack - SHADOW * noise;
        even &= grain[c] <= slack + EVEN * noise;
        float[] measured = photo.picture().plane(c).samples();
        int changed = 0;
        for (int i : circle) {
            changed += Math.abs(measured[i] - solved[i]) > Math.max(slack, CHANGED * noise) ? 1 : 0;
        }
        glowing |= changed > GLOWING * SAMPLES;
    }

    int radius() {
        return radius;
    }

    /** Whether the circle is one plain background, round something small. */
    boolean even() {
        return even;
    }

    float light(int channel) {
        return light[channel];
    }

    /** The standard deviation in the solved picture. */
    float grain(int channel) {
        return grain[channel];
    }

    /** Where the photo is darker than this, something lies in front of the sky. */
    float darkest(int channel) {
        return darkest[channel];
    }
}
