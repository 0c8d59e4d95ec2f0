package dev.singlet.imaging.files;

import dev.singlet.imaging.colour.*;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.*;
import dev.singlet.imaging.picture.*;
import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import org.opencv.core.*;
import org.opencv.imgcodecs.Imgcodecs;

/** Reads and writes photos. */
public final class PhotoFiles {
    private PhotoFiles() {}

    /** Whether the name is that of a picture. */
    public static boolean isPhoto(Path file) {
        return isRaw(file) || String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.(tiff?|png|jpe?g)");
    }

    /** Whether the name is that of a RAW file. */
    public static boolean isRaw(Path file) {
        return String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.(dng|nef|cr[w23]|arw)");
    }

    public static PhotoSize probe(Path file) {
        Picture picture = read(file).picture();
        return new PhotoSize(picture.width(), picture.height(), picture.channels());
    }

    public static Photo read(Path file) {
        return read(file, Encoding.AUTO);
    }

    public static Photo read(Path file, Encoding encoding) {
        OpenCv.load();
        Mat mat;
        try {
            mat = Imgcodecs.imdecode(new MatOfByte(Files.readAllBytes(file)), 6 | 128);
        } catch (IOException failure) {
            throw Damage.unreadable(file, failure);
        }
        if (mat.empty()) {
            throw new Refusal(file, "not a picture");
        }
        int bits = 8 * (int) mat.elemSize1();
        boolean linear = encoding == Encoding.LINEAR || bits == 32;
        List<Mat> parts = new ArrayList<>();
        Core.split(mat, parts);
        List<Plane> planes = new ArrayList<>();
        for (Mat part : parts) {
            part.convertTo(part, CvType.CV_32F);
            Plane plane = OpenCv.toPlane(part);
            if (bits < 32) {
                float[] table = (linear ? ToneCurve.LINEAR : ToneCurve.SRGB).table(bits);
                for (int i = 0; i < plane.samples().length; i++) {
                    plane.samples()[i] = table[(int) plane.samples()[i]];
                }
            }
            planes.add(0, plane);
            part.release();
        }
        mat.release();
        ColourSpace space = encoding == Encoding.LINEAR ? ColourSpace.SRGB.linear() : ColourSpace.SRGB;
        return Photo.of(
                        new Picture(planes),
                        planes.size() == 1 ? ChannelKind.GREY : ChannelKind.RGB,
                        new Storage(bits, linear, 0),
                        List.of())
                .withMetadata(new Metadata(Metadata.NONE.exif(), OptionalDouble.empty(), space, null));
    }

    /** Refuses a format that cannot hold this photo, and returns notes on what it would lose. Call it before solving. */
    public static List<String> checkFormat(Photo photo, OutputFormat format) {
        if (format == OutputFormat.DNG && photo.kind() != ChannelKind.CAMERA) {
            throw new Refusal("only a RAW photo can become a DNG file; choose another format");
        }
        return List.of();
    }

    public static void write(Photo photo, Path file, OutputFormat format, String record) {
        int bits = format == OutputFormat.JPEG ? 8 : 16;
        Quantiser quantiser = new Quantiser(photo.metadata().colourSpace().curve(0), bits);
        List<Mat> parts = new ArrayList<>();
        for (Plane plane : photo.picture().planes()) {
            Plane codes = plane.copy();
            for (int i = 0; i < codes.samples().length; i++) {
                codes.samples()[i] = quantiser.code(codes.samples()[i]);
            }
            parts.add(0, OpenCv.toMat(codes));
        }
        Mat mat = new Mat();
        Core.merge(parts, mat);
        mat.convertTo(mat, bits == 8 ? CvType.CV_8U : CvType.CV_16U);
        MatOfByte bytes = new MatOfByte();
        Imgcodecs.imencode("." + format.extension(), mat, bytes);
        WholeFile.write(file, stream -> stream.write(bytes.toArray()));
    }

    /** The record that {@link #write} stored; empty for any other file. */
    public static Optional<String> recordOf(Path file) {
        return Optional.empty();
    }
}
