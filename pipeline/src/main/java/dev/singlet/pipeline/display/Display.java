package dev.singlet.pipeline.display;

import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Shading;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import java.util.Optional;
import org.opencv.imgproc.Imgproc;

/** A photo as people are shown it: upright, in three planes of linear sRGB. */
public final class Display {
    /** Farther than demosaicing looks, so that a part has the whole photo's pixels up to its edge. */
    private static final int DEMOSAIC_MARGIN = 8;

    private Display() {}

    /** A region of the stored pixels, at 100%. */
    public static Picture part(Photo photo, Region region) {
        Region around = region.grown(DEMOSAIC_MARGIN).within(photo.picture().bounds());
        return Development.upright(
                Development.toSrgb(photo.crop(around)).crop(region.moved(-around.x(), -around.y())),
                photo.metadata().orientation());
    }

    /** The whole photo, scaled so that its longer side has this many pixels. */
    public static Picture scaled(Photo photo, int longSide) {
        Picture full = photo.picture();
        double scale = (double) longSide / Math.max(full.width(), full.height());
        Picture small = scaled(full, longSide);
        Optional<Shading> shading =
                photo.metadata().shading().map(map -> new Shading(map.gains(), scaled(map.frame(), scale)));
        Photo developable = Photo.of(small, photo.kind(), photo.storage(), List.of())
                .withMetadata(photo.metadata().withShading(shading));
        return Development.upright(
                Development.toSrgb(developable), photo.metadata().orientation());
    }

    /** A picture scaled so that its longer side has this many pixels. */
    public static Picture scaled(Picture picture, int longSide) {
        double scale = (double) longSide / Math.max(picture.width(), picture.height());
        Region size = scaled(picture.bounds(), scale);
        int interpolation = scale < 1 ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR;
        return new Picture(Parallel.map(
                picture.channels(), c -> OpenCv.resized(picture.plane(c), size.width(), size.height(), interpolation)));
    }

    private static Region scaled(Region region, double scale) {
        return new Region(
                (int) Math.round(region.x() * scale),
                (int) Math.round(region.y() * scale),
                (int) Math.max(1, Math.round(region.width() * scale)),
                (int) Math.max(1, Math.round(region.height() * scale)));
    }
}
