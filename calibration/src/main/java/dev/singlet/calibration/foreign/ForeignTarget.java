package dev.singlet.calibration.foreign;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.Patch;
import dev.singlet.targets.registration.Match;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.Reduction;
import dev.singlet.targets.registration.Registration;
import dev.singlet.targets.registration.SharpShot;
import dev.singlet.targets.registration.Warp;
import dev.singlet.targets.registration.WarpFit;
import dev.singlet.targets.registration.WindowShift;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A noise target of unknown design, seen in a sharp and a blurred shot.
 *
 * @param reference the sharp shot moved onto the blurred one; NaN where the sharp shot does not reach
 * @param patches those squares of an even grid that are mostly noise, with the noise as their visible share
 * @param errorPixels the median distance between the movement and the single measurements behind it
 */
public record ForeignTarget(Plane reference, List<Patch> patches, double errorPixels) {
    /** The shots are first compared on copies whose shorter side is about this. */
    private static final int OVERVIEW_SIDE = 256;

    /** As on our own target, about this many patches go along the frame. */
    private static final int PATCHES_ALONG_FRAME = 12;

    /** A smaller patch has too few pixels for a PSF of any size, given that the reference is noisy too. */
    private static final int SMALLEST_PATCH = 192;

    private static final double LEAST_NOISE_SHARE = 0.5;

    /** Less noise than this is some texture in a scene, and would measure too little of the lens anyway. */
    private static final double LEAST_FRAME_SHARE = 0.05;

    /**
     * Compares one channel of two shots of one size. The camera may have moved by a sixth of the frame's height, and
     * rolled by a degree. Nothing if the sharp shot shows no printed noise, or the blurred one does not show the same.
     */
    public static Optional<ForeignTarget> find(Plane sharp, Plane blurred) {
        NoiseMap noise = NoiseMap.of(sharp);
        if (!isEnough(noise, sharp)) {
            return Optional.empty();
        }
        Region frame = new Region(0, 0, blurred.width(), blurred.height());
        SharpShot pattern = new SharpShot(sharp);
        return shift(sharp, blurred, noise.bounds()).flatMap(shift -> {
            Region area = moved(noise.bounds(), shift).within(frame);
            return translation(shift, frame)
                    .flatMap(rough -> Registration.refine(blurred, area, pattern, rough))
                    .map(fit -> new ForeignTarget(
                            pattern.renderInBands(fit.warp()::toPattern, frame),
                            patches(noise, area, fit),
                            fit.errorPixels()))
                    .filter(target -> !target.patches().isEmpty());
        });
    }

    /** Whether a sharp shot shows printed noise. */
    public static boolean isIn(Plane sharp) {
        return isEnough(NoiseMap.of(sharp), sharp);
    }

    private static boolean isEnough(NoiseMap noise, Plane sharp) {
        return noise.pixels() >= LEAST_FRAME_SHARE * sharp.width() * sharp.height();
    }

    private static Optional<Point> shift(Plane sharp, Plane blurred, Region noise) {
        int factor = Math.max(1, Math.min(sharp.width(), sharp.height()) / OVERVIEW_SIDE);
        Plane from = Reduction.of(sharp, factor).plane();
        Plane to = Reduction.of(blurred, factor).plane();
        int side = Math.min(from.width(), from.height()) / 2 * 2;
        // The square lies as near the noise as it can: the rest of the frame may be a blank wall.
        int left = (noise.x() + noise.width() / 2) / factor - side / 2;
        int top = (noise.y() + noise.height() / 2) / factor - side / 2;
        Region window = new Region(
                Math.max(0, Math.min(from.width() - side, left)),
                Math.max(0, Math.min(from.height() - side, top)),
                side,
                side);
        try (WindowShift shifts = new WindowShift(side)) {
            return shifts.measure(to, window, from.crop(window))
                    .map(result -> result.shift().times(factor));
        }
    }

    private static Optional<Warp> translation(Point shift, Region frame) {
        List<Match> matches = new ArrayList<>();
        for (int row = 0; row <= 4; row++) {
            for (int column = 0; column <= 4; column++) {
                Point pixel = new Point(frame.width() * column / 4.0, frame.height() * row / 4.0);
                matches.add(new Match(pixel, pixel.minus(shift), 1));
            }
        }
        return WarpFit.of(matches, frame.width(), frame.height()).map(WarpFit::warp);
    }

    private static Region moved(Region region, Point shift) {
        return new Region(
                region.x() + (int) Math.round(shift.x()),
                region.y() + (int) Math.round(shift.y()),
                region.width(),
                region.height());
    }

    /** A square counts if it is noise in the sharp shot and some window within it matched the blurred one. */
    private static List<Patch> patches(NoiseMap noise, Region area, WarpFit fit) {
        Region frame = fit.warp().frame();
        double side = Math.max(SMALLEST_PATCH, Math.max(frame.width(), frame.height()) / PATCHES_ALONG_FRAME);
        int columns = (int) Math.max(1, Math.round(area.width() / side));
        int rows = (int) Math.max(1, Math.round(area.height() / side));
        int width = area.width() / columns;
        int height = area.height() / rows;
        List<Patch> patches = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                Region square = new Region(area.x() + column * width, area.y() + row * height, width, height);
                Point centre = new Point(square.x() + (width - 1) / 2.0, square.y() + (height - 1) / 2.0);
                double share =
                        noise.shareOf(moved(square, fit.warp().toPattern(centre).minus(centre)));
                boolean matched = fit.matches().stream()
                        .map(match -> match.pixel().minus(centre))
                        .anyMatch(step -> 2 * Math.abs(step.x()) <= width && 2 * Math.abs(step.y()) <= height);
                if (share >= LEAST_NOISE_SHARE && matched) {
                    patches.add(new Patch(column, row, centre, square, share));
                }
            }
        }
        return patches;
    }
}
