package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Where LibRaw's picture lies in a DNG file's active area, in which the file gives its crop and its gain maps.
 *
 * @param picture in the active area's pixels
 */
record DngFrame(Directory tags, Region active, Region picture) {
    static DngFrame of(Directory tags, PhotoSize size) {
        Region active = activeArea(tags)
                .orElseGet(() -> new Region(
                        0,
                        0,
                        Math.max(1, tags.integer(Tag.WIDTH, size.width())),
                        Math.max(1, tags.integer(Tag.HEIGHT, size.height()))));
        // LibRaw starts a mosaic on an even row and column of the sensor.
        int left = size.width() < active.width() ? active.x() % 2 : 0;
        int top = size.height() < active.height() ? active.y() % 2 : 0;
        return new DngFrame(
                tags, active.moved(-active.x(), -active.y()), new Region(left, top, size.width(), size.height()));
    }

    /** The part of the stored samples that saw light, if the file says. */
    static Optional<Region> activeArea(Directory tags) {
        long[] edges = tags.integers(Tag.ACTIVE_AREA);
        boolean stated = edges.length == 4
                && edges[2] > edges[0]
                && edges[3] > edges[1]
                && edges[2] <= Limits.SIDE
                && edges[3] <= Limits.SIDE
                && edges[0] >= 0
                && edges[1] >= 0;
        return stated
                ? Optional.of(new Region(
                        (int) edges[1], (int) edges[0], (int) (edges[3] - edges[1]), (int) (edges[2] - edges[0])))
                : Optional.empty();
    }

    /** The default crop in the picture's pixels, as tags for a DNG result. */
    Directory crop() {
        double[] origin = tags.numbers(Tag.DEFAULT_CROP_ORIGIN);
        double[] size = tags.numbers(Tag.DEFAULT_CROP_SIZE);
        if (origin.length != 2 || size.length != 2 || !(size[0] >= 1 && size[1] >= 1)) {
            return Directory.EMPTY;
        }
        // LibRaw stretches pixels that are not square.
        double across = Math.max(1, (double) picture.width() / active.width());
        double down = Math.max(1, (double) picture.height() / active.height());
        Region crop = new Region((int) (across * origin[0]), (int) (down * origin[1]), (int) (across * size[0]), (int)
                        (down * size[1]))
                .within(picture)
                .moved(-picture.x(), -picture.y());
        return crop.isEmpty()
                ? Directory.EMPTY
                : Directory.EMPTY
                        .with(Tag.DEFAULT_CROP_ORIGIN, Field.ofLongs(crop.x(), crop.y()))
                        .with(Tag.DEFAULT_CROP_SIZE, Field.ofLongs(crop.width(), crop.height()));
    }

    /** For a downsized file, the picture's width in the camera's own pixels, which EXIF's resolution still counts. */
    OptionalDouble originalWidth() {
        double width = tags.positive(Tag.DEFAULT_CROP_SIZE).orElse(active.width());
        return tags.positive(Tag.ORIGINAL_FINAL_SIZE).stream()
                .map(original -> original * picture.width() / width)
                .findFirst();
    }
}
