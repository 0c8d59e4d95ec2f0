package dev.singlet.profiles.export;

import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.codec.Rendering;
import dev.singlet.imaging.files.tiff.TiffWriter;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An entry's PSFs as a float TIFF stack: a grey page of one size for each row, column and channel, the last running
 * fastest. The first page's description is JSON with their places, and with the {@code shape} by which tifffile makes
 * one array of them.
 */
public final class PsfExport {
    private static final int BLACK_IS_ZERO = 1;

    private PsfExport() {}

    public static Export of(Sensor sensor, ProfileEntry entry) {
        PsfField psfs = entry.psfs();
        int radius = psfs.radius();
        List<Rendering> pages = psfs.kernels().stream()
                .map(kernel -> new Rendering(
                        List.of(padded(kernel, radius)), List.of(ToneCurve.LINEAR), Float.SIZE, row -> {}))
                .toList();
        Directory tags = Directory.EMPTY.with(Tag.PHOTOMETRIC, Field.ofShorts(BLACK_IS_ZERO));
        Exif described = Exif.NONE.withMain(Tag.DESCRIPTION, Field.ofText(description(sensor, entry)));
        return new Export(stream -> TiffWriter.write(pages, tags, described, stream), List.of());
    }

    private static Plane padded(Kernel kernel, int radius) {
        int side = 2 * radius + 1;
        return new Plane(
                side, side, kernel.plane().window(kernel.radiusX() - radius, kernel.radiusY() - radius, side, side));
    }

    private static String description(Sensor sensor, ProfileEntry entry) {
        PsfField psfs = entry.psfs();
        int side = 2 * psfs.radius() + 1;
        String pitch = sensor.pitchMicrons().isEmpty()
                ? ""
                : ", \"pitchMicrons\": " + sensor.pitchMicrons().getAsDouble();
        return "{\"shape\": " + List.of(psfs.rows(), psfs.columns(), psfs.channels(), side, side)
                + ", \"x\": "
                + IntStream.range(0, psfs.columns()).mapToObj(psfs::nodeX).toList()
                + ", \"y\": "
                + IntStream.range(0, psfs.rows()).mapToObj(psfs::nodeY).toList()
                + ", \"width\": " + psfs.width() + ", \"height\": " + psfs.height()
                + ", \"aperture\": " + entry.aperture().fNumber() + pitch + "}";
    }
}
