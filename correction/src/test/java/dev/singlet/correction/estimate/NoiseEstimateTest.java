package dev.singlet.correction.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.opencv.imgproc.Imgproc;

class NoiseEstimateTest {
    @Property(tries = 8, seed = "1")
    void shotAndReadNoiseAreFoundBesideFineDetail(@ForAll @IntRange(min = 1000, max = 50_000) int fullWell) {
        Random random = new Random(fullWell);
        Plane plane = new Plane(600, 500);
        for (int y = 0; y < 500; y++) {
            for (int x = 0; x < 600; x++) {
                double light = 0.01 + 0.7 * x / 600;
                double detail = y < 100 ? 0.2 * light * random.nextGaussian() : 0;
                plane.set(x, y, (float)
                        (light + detail + random.nextGaussian() * Math.sqrt(light * fullWell + 36) / fullWell));
            }
        }
        NoiseModel.Channel noise =
                Observation.of(Photo.of(Picture.of(plane)), null).noise().channel(0);
        for (double light : new double[] {0.1, 0.6}) {
            assertThat(noise.variance(light))
                    .isCloseTo((light * fullWell + 36) / fullWell / fullWell, withinPercentage(25));
        }
    }

    @Example
    void aJpegIsTrustedLessTheMoreItIsCompressed() {
        NoiseModel clean = new NoiseModel(List.of(new NoiseModel.Channel(1e-8, 1e-5, 0.2)));
        double fine = clean.storedAs(new Storage(8, false, 95)).channel(0).sigma();
        assertThat(clean.storedAs(new Storage(8, false, 0))).isEqualTo(clean);
        assertThat(fine).isGreaterThan(2 * clean.channel(0).sigma());
        assertThat(clean.storedAs(new Storage(8, false, 60)).channel(0).sigma()).isGreaterThan(2 * fine);
    }

    @Example
    void aSmallSubjectInABlackFrameShowsItsShotNoise() {
        Plane scene = Planes.padded(busy(90), 260, 0);
        assertThat(measured(noisy(scene, 5e-4, 1e-5, 0)).variance(0.4)).isCloseTo(2.1e-4, withinPercentage(30));
    }

    @Example
    void aSmallPictureFullOfEdgesIsNoNoisierForThem() {
        assertThat(measured(noisy(busy(160), 3e-5, 0, 0)).variance(0.4)).isCloseTo(1.2e-5, withinPercentage(30));
    }

    @Example
    void noiseThatWasSmoothedBetweenNeighboursCountsAsItsMiddleFrequenciesDo() {
        Plane ramp = new Plane(400, 300);
        for (int i = 0; i < ramp.samples().length; i++) {
            ramp.samples()[i] = 0.02f + 0.6f * (i % 400) / 400;
        }
        // The smoothing leaves about a fifth of the power at 0.3 cycles a pixel, and a fortieth at 0.55.
        assertThat(measured(noisy(ramp, 1e-3, 0, 0.65)).variance(0.4) / 4e-4).isBetween(0.1, 0.3);
    }

    @Example
    void aFineTextureThatFillsTheFrameIsNotAllNoise() {
        Plane grey = Planes.affine(new Plane(200, 200), 0, 0.3);
        Plane texture = noisy(grey, 0, 0.09, 0.8);
        assertThat(measured(texture).sigma()).isLessThan(0.04);
    }

    @Example
    void theNoiseThatAFileStatesIsUsedUnlessThePhotoContradictsIt() {
        Photo sky = Photo.of(Picture.of(noisy(Planes.affine(new Plane(200, 200), 0, 0.002), 1e-4, 4e-6, 0)));
        assertThat(stating(sky, 1e-4, 4e-6).variance(0.5)).isCloseTo(5.4e-5, withinPercentage(1));
        assertThat(stating(sky, 1e-5, 4e-7).variance(0.002)).isCloseTo(4.2e-6, withinPercentage(25));
    }

    private static NoiseModel.Channel stating(Photo photo, double shotGain, double readVariance) {
        Metadata metadata = photo.metadata();
        Field profile = Field.ofRationals(shotGain, readVariance);
        Photo stated = photo.withMetadata(metadata.with(metadata.exif().withMain(Tag.NOISE_PROFILE, profile)));
        return Observation.of(stated, null).noise().channel(0);
    }

    private static NoiseModel.Channel measured(Plane plane) {
        return Observation.of(Photo.of(Picture.of(plane)), null).noise().channel(0);
    }

    /** Squares of three pixels and any brightness, through a soft lens. */
    private static Plane busy(int side) {
        Random random = new Random(2);
        Plane squares = Planes.map(new Plane(side / 3, side / 3), zero -> 0.8 * random.nextDouble());
        return OpenCv.gaussian(OpenCv.resized(squares, side, side, Imgproc.INTER_NEAREST), 1.5);
    }

    /** The scene with noise, which a Gaussian of this σ has smoothed unless it is 0. */
    private static Plane noisy(Plane scene, double slope, double floor, double smoothing) {
        Random random = new Random(3);
        Plane noise = Planes.map(scene, light -> random.nextGaussian() * Math.sqrt(floor + slope * light));
        return Planes.combine(scene, smoothing == 0 ? noise : OpenCv.gaussian(noise, smoothing), Float::sum);
    }
}
