package dev.singlet.training;

import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.estimate.SensorFrame;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.files.raw.Demosaic;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.sensor.BadSamples;
import dev.singlet.profiles.optics.SimulatedSensor;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.List;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.imgcodecs.Imgcodecs;

/** Noise, clipping, a Bayer pattern or JPEG compression. */
final class RandomSensor {
    private static final double READ_NOISE_ELECTRONS = 6;

    private RandomSensor() {}

    /** The noise that it states is off, as an estimate is. A frame that was reduced has the noise of a very deep well. */
    static SensorFrame expose(Dice dice, Picture light) {
        double well = dice.chance(0.55) ? dice.scale(12_000, 60_000) : dice.scale(1200, 400_000);
        Picture clipped = new SimulatedSensor(well, READ_NOISE_ELECTRONS).expose(light, dice.below(Integer.MAX_VALUE));
        double kind = light.channels() == 3 ? dice.between(0, 1) : 1;
        Mosaic mosaic = kind < 0.2 ? Mosaic.RGGB : null;
        Storage storage = kind >= 0.2 && kind < 0.35 ? new Storage(8, false, 80 + dice.below(18)) : Storage.RAW;
        Picture stored = mosaic != null
                ? mosaiced(clipped, mosaic)
                : storage.lossy() ? compressed(clipped, storage.jpegQuality()) : clipped;
        double doubt = Math.exp(dice.normal(0.3));
        NoiseModel noise = new NoiseModel(light.planes().stream()
                .map(plane -> new NoiseModel.Channel(
                        doubt * Math.pow(READ_NOISE_ELECTRONS / well, 2),
                        doubt / well,
                        Vectors.sampledMean(plane.samples())))
                .toList());
        Photo photo = Photo.of(stored, light.channels() == 1 ? ChannelKind.GREY : ChannelKind.RGB, storage, List.of());
        return new SensorFrame(
                mosaic == null ? photo : photo.withMosaic(mosaic),
                null,
                PictureStyle.NEUTRAL,
                BadSamples.NONE,
                noise.storedAs(storage));
    }

    private static Picture mosaiced(Picture light, Mosaic mosaic) {
        Plane samples = new Plane(light.width(), light.height());
        for (int y = 0; y < light.height(); y++) {
            for (int x = 0; x < light.width(); x++) {
                samples.set(x, y, light.plane(mosaic.channelAt(x, y)).at(x, y));
            }
        }
        return Demosaic.bilinear(samples, mosaic);
    }

    /** With 4:2:0 chroma. */
    private static Picture compressed(Picture light, int quality) {
        int pixels = light.width() * light.height();
        byte[] levels = new byte[3 * pixels];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = (byte) Math.round(255
                    * Srgb.encode(Math.max(0, light.plane(2 - i % 3).samples()[i / 3])));
        }
        Mat picture = new Mat(light.height(), light.width(), CvType.CV_8UC3);
        MatOfByte file = new MatOfByte();
        MatOfInt settings = new MatOfInt(Imgcodecs.IMWRITE_JPEG_QUALITY, quality);
        picture.put(0, 0, levels);
        Imgcodecs.imencode(".jpg", picture, file, settings);
        Mat decoded = Imgcodecs.imdecode(file, Imgcodecs.IMREAD_COLOR);
        decoded.get(0, 0, levels);
        OpenCv.release(picture, file, settings, decoded);
        Picture result = light.crop(light.bounds());
        for (int i = 0; i < levels.length; i++) {
            result.plane(2 - i % 3).samples()[i / 3] = Srgb.decode((levels[i] & 0xFF) / 255f);
        }
        return result;
    }
}
