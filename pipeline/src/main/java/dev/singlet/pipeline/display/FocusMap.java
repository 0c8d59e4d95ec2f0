package dev.singlet.pipeline.display;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.SceneDepth;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FrameMap;

/** Paints what was found in a photo onto a picture of it from {@link Display}. */
public final class FocusMap {
    /** The colours. The three for depth stay apart for eyes that confuse red and green. */
    public enum Key {
        NEAR("nearer", 0xFF8A1F),
        SUBJECT("subject", 0x35D6A0),
        FAR("farther", 0x4668FF),
        UNSURE("unsure", 0xA0A0A0),
        HELD_BACK("held back", 0xFF4FD8);

        private final String label;
        private final int rgb;

        Key(String label, int rgb) {
            this.label = label;
            this.rgb = rgb;
        }

        public String label() {
            return label;
        }

        /** In sRGB, as 0xRRGGBB. */
        public int rgb() {
            return rgb;
        }

        public float light(int channel) {
            return Srgb.decode((rgb >> (16 - 8 * channel) & 0xFF) / 255f);
        }
    }

    /** The size to draw at. A map has one value for dozens of pixels, so it needs no more. */
    public static final int LONG_SIDE = 1200;

    /** This many of the smallest differences in defocus that are told apart take a colour halfway from the subject's. */
    private static final double HALFWAY_STEPS = 2;

    /** The light of the photo's black, so that the colour shows in the shadows too. */
    private static final float FLOOR = 0.05f;

    /** Stripes repeat after this many pixels along a row, and cover at most a quarter of them. */
    private static final int STRIPE_PERIOD = 24;

    private FocusMap() {}

    /**
     * The picture in grey, tinted by each place's distance from the subject. The tint fades with the confidence, and there
     * is none where the focus was not searched or not found.
     *
     * @param region the part of the frame that the picture shows
     */
    public static Picture tinted(Picture shown, SceneModel survey, Region region) {
        int orientation = survey.photo().metadata().orientation();
        SceneDepth depth = survey.depth();
        Region frame = survey.sensor().bounds();
        Plane away = Planes.map(
                depth.behindSubject(),
                steps -> steps * Math.abs(steps) / (HALFWAY_STEPS * HALFWAY_STEPS + steps * steps));
        Plane behind = over(shown, Cells.onFrame(away, frame, 1).part(region), orientation);
        Plane sure = Planes.affine(depth.confidence(), survey.isTrusted() || survey.isRefuted() ? 0 : 1, 0);
        Plane confidence = over(shown, Cells.onFrame(sure, frame, 1).part(region), orientation);
        return new Picture(Parallel.map(3, c -> {
            float near = Key.NEAR.light(c);
            float subject = Key.SUBJECT.light(c);
            float far = Key.FAR.light(c);
            float unsure = Key.UNSURE.light(c);
            float[] green = shown.plane(1).samples();
            float[] tinted = new float[green.length];
            for (int i = 0; i < tinted.length; i++) {
                float side = behind.samples()[i];
                float colour = subject + Math.abs(side) * ((side < 0 ? near : far) - subject);
                float brightness = FLOOR + (1 - FLOOR) * (float) Math.sqrt(Math.max(0, Math.min(1, green[i])));
                tinted[i] = brightness * (unsure + confidence.samples()[i] * (colour - unsure));
            }
            return new Plane(shown.width(), shown.height(), tinted);
        }));
    }

    /** The picture with stripes over it, which are the wider the more of a place was held back. */
    public static Picture striped(Picture shown, FrameMap heldBack, int orientation) {
        Plane held = over(shown, heldBack, orientation);
        return new Picture(Parallel.map(3, c -> {
            Plane striped = shown.plane(c).copy();
            float stripe = Key.HELD_BACK.light(c);
            for (int y = 0; y < striped.height(); y++) {
                for (int x = 0; x < striped.width(); x++) {
                    float cover = Math.max(0, Math.min(1, held.at(x, y) * STRIPE_PERIOD / 4 - (x + y) % STRIPE_PERIOD));
                    striped.set(x, y, striped.at(x, y) + cover * cover * (stripe - striped.at(x, y)));
                }
            }
            return striped;
        }));
    }

    private static Plane over(Picture shown, FrameMap map, int orientation) {
        return new FrameMap(Development.upright(map.grid(), orientation), shown.width(), shown.height())
                .over(shown.bounds());
    }
}
