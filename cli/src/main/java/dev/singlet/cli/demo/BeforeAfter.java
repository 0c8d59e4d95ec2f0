package dev.singlet.cli.demo;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.pipeline.display.Lettering;
import dev.singlet.profiles.text.Decimals;
import java.util.Arrays;

/** The demo's verdict as a picture. */
final class BeforeAfter {
    private static final int GAP = 12;
    private static final int LABEL_HEIGHT = 44;
    private static final float BACKGROUND = 0.02f;

    private BeforeAfter() {}

    /** The two side by side at 100%, each under its figure. */
    static Picture of(Picture before, double beforePsnr, Picture after, double afterPsnr) {
        int width = before.width();
        Plane left = label("Simulated singlet", beforePsnr, width);
        Plane right = label("Corrected", afterPsnr, width);
        return new Picture(Parallel.map(before.channels(), channel -> {
            Plane sheet = new Plane(2 * width + 3 * GAP, LABEL_HEIGHT + before.height() + GAP);
            Arrays.fill(sheet.samples(), BACKGROUND);
            paste(left, sheet, GAP, 0);
            paste(right, sheet, width + 2 * GAP, 0);
            paste(before.plane(channel), sheet, GAP, LABEL_HEIGHT);
            paste(after.plane(channel), sheet, width + 2 * GAP, LABEL_HEIGHT);
            return sheet;
        }));
    }

    private static Plane label(String what, double psnr, int width) {
        return Lettering.strip(what + ": " + Decimals.fixed(psnr, 1) + " dB", width, LABEL_HEIGHT, BACKGROUND);
    }

    private static void paste(Plane part, Plane sheet, int left, int top) {
        for (int y = 0; y < part.height(); y++) {
            System.arraycopy(
                    part.samples(), y * part.width(), sheet.samples(), (top + y) * sheet.width() + left, part.width());
        }
    }
}
