package dev.singlet.correction.scene;

import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;

/**
 * The heap that a correction takes, from what a file's header tells. Two cuts bound it, and neither depends on the heap, so
 * the picture does not either: all that looks far is done in the {@link WorkingFrame}, and the rest in tiles.
 */
public final class MemoryPlan {
    /** What is held at one time, in bytes for each sample of the photo and of its working frame. Measured on scenes with depth. */
    private enum Stage {
        /** The photo; the cues of depth, the traced PSFs and the network's planes. */
        SURVEY(4, 32),

        /** The photo; the depth, the solver's planes, the spectra of its layers and the candidates. */
        BLEND(4, 64),

        /** The photo and its result; the depth, the blend, and the solver's start for the detail. */
        DETAIL(8, 26),

        /** The photo, its result and what a halved {@link DetailFrame} changed; the depth and the blend. */
        ENLARGEMENT(9, 10);

        private final int frameBytes;
        private final int workingBytes;

        Stage(int frameBytes, int workingBytes) {
            this.frameBytes = frameBytes;
            this.workingBytes = workingBytes;
        }
    }

    /** The methods that solve the whole frame at once hold this much more for each sample that they solve. */
    private static final int WHOLE_FRAME_BYTES = 30;

    /** The program, the profile and the tiles. */
    private static final long FIXED_BYTES = 60L << 20;

    /** The collector's young generation, which large planes cannot use. */
    private static final long YOUNG_BYTES = 64L << 20;

    private MemoryPlan() {}

    /**
     * The most that is needed behind any lens, with the photo and the result. A wide blur has a smaller working frame, and
     * takes less.
     *
     * @param share of the frame that is wanted
     */
    public static long bytesNeeded(Region frame, int channels, boolean inTiles, double share) {
        double reduction = WorkingFrame.reductionFor(frame, 0);
        double most = Arrays.stream(Stage.values())
                .mapToDouble(stage -> stage.frameBytes + stage.workingBytes / (reduction * reduction))
                .max()
                .orElseThrow();
        long planes =
                (long) ((most + (inTiles ? 0 : WHOLE_FRAME_BYTES * share)) * frame.width() * frame.height() * channels);
        return FIXED_BYTES + planes + Math.min(YOUNG_BYTES, planes);
    }
}
