package dev.singlet.calibration.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.Distortion;
import dev.singlet.targets.finder.TargetFinder;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opencv.imgproc.Imgproc;

class DistortionFitTest {
    private static final int WIDTH = 600;
    private static final int HEIGHT = 400;
    private static final double UNIT = Math.hypot(WIDTH, HEIGHT) / 2;

    /** The fit to a slanted sheet, seen through this lens; a curl shifts its rows by so many cells. */
    private static DistortionFit measured(Distortion lens, double fill, double curlCells) {
        Plane sheet = TargetSheet.render(new TargetLayout(6, 4, 8, 2, 1));
        Plane fine = new Plane(2 * WIDTH, 2 * HEIGHT);
        for (int i = 0; i < fine.samples().length; i++) {
            double seenX = i % fine.width() / 2.0 - 0.25;
            double seenY = i / fine.width() / 2.0 - 0.25;
            double x = seenX;
            double y = seenY;
            for (int step = 0; step < 6; step++) {
                double stretch = lens.stretchAt(x, y);
                x = lens.centreX() + (seenX - lens.centreX()) / stretch;
                y = lens.centreY() + (seenY - lens.centreY()) / stretch;
            }
            x = (x - WIDTH / 2.0) / (2 * fill);
            y = (y - HEIGHT / 2.0) / (2 * fill);
            double depth = 1 + 3e-4 * x - 2e-4 * y;
            double u = (x + 0.03 * y) / depth + sheet.width() / 2.0;
            double v = (y - 0.03 * x) / depth + sheet.height() / 2.0 + curlCells * Math.sin(x / 40);
            boolean onSheet = u >= 0 && v >= 0 && u < sheet.width() && v < sheet.height();
            fine.samples()[i] = onSheet ? sheet.at((int) u, (int) v) : 0.4f;
        }
        Plane shot = OpenCv.gaussian(OpenCv.resized(fine, WIDTH, HEIGHT, Imgproc.INTER_AREA), 0.8);
        return DistortionFit.of(TargetFinder.find(shot).orElseThrow());
    }

    @ParameterizedTest(name = "k1 {0}, k2 {1}, centre {2} pixels off")
    @CsvSource({"0, 0, 0", "-0.06, 0.01, 0", "0.04, -0.015, 12"})
    void tellsDistortionFromKeystoneOutToTheCorners(double k1, double k2, double offset) {
        Distortion truth = new Distortion(299.5 + offset, 199.5 - offset / 2, UNIT, k1, k2, 0);

        DistortionFit fit = measured(truth, 1.1, 0);

        for (int y = 0; y <= HEIGHT; y += 50) {
            for (int x = 0; x <= WIDTH; x += 50) {
                double missX = fit.distortion().distortedX(x, y) - truth.distortedX(x, y);
                double missY = fit.distortion().distortedY(x, y) - truth.distortedY(x, y);
                assertThat(Math.hypot(missX, missY)).as("at %d, %d", x, y).isLessThan(0.3);
            }
        }
        assertThat(fit.notes()).isEmpty();
    }

    @Test
    void warnsOfASheetThatIsCurledOrSmall() {
        DistortionFit fit = measured(new Distortion(299.5, 199.5, UNIT, 0, 0, 0), 0.7, 1);

        assertThat(String.join("\n", fit.notes())).contains("out of flat", "fill the frame");
    }
}
