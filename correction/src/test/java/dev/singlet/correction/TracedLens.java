package dev.singlet.correction;

import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.crosschannel.Shoot;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.FittedProfile;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.FocusingCamera;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.optics.SimulatedSensor;
import java.util.List;
import java.util.Optional;

/**
 * A shipped lens on a small sensor, with the profile that a calibration at 3 m would give. Its photos are traced through
 * the glass at each focus, so they owe nothing to the lens model that has to explain them.
 */
final class TracedLens {
    static final int WIDTH = 448;
    static final int HEIGHT = 320;
    static final Aperture OPEN = new Aperture(4.5);
    static final TracedLens SINGLET = new TracedLens("plano-convex-130", 3);

    /** The pixels of an APS-C sensor with 1.5 million. */
    private static final double PITCH_MM = 0.015;

    private static final double CALIBRATED_MM = 3000;
    private static final int CELLS = 4;
    private static final Region VIEW = new Region(0, 0, WIDTH, HEIGHT).grown(40);

    private final Prescription prescription;
    private final Sensor sensor;
    private final Aperture widest;
    private final FocusingCamera camera;
    private final Corrector corrector;

    TracedLens(String name, int channels) {
        this(name, Sensor.of(WIDTH, HEIGHT, channels).withWidthMm(WIDTH * PITCH_MM), OPEN);
    }

    TracedLens(String name, Sensor sensor, Aperture widest) {
        prescription = Prescription.shipped(name);
        this.sensor = sensor;
        this.widest = widest;
        camera = camera(widest, CALIBRATED_MM);
        corrector = Corrector.of(fitted(Optional.of(widest)).blur(), CorrectionSettings.DEFAULT);
    }

    /** Wide open, and focused as it was calibrated. */
    FocusingCamera camera() {
        return camera;
    }

    FocusingCamera camera(Aperture aperture) {
        return camera(aperture, CALIBRATED_MM);
    }

    FocusingCamera camera(Aperture aperture, double distanceMm) {
        return new FocusingCamera(new LensSimulator(prescription, sensor, distanceMm), aperture, CELLS);
    }

    /** The profile, which holds the widest aperture alone, for a photo that states this one. */
    FittedProfile fitted(Optional<Aperture> aperture) {
        ProfileEntry entry =
                ProfileEntry.of(widest, ProfileEntry.Source.PATTERN, camera.psfs(0), new FitQuality(0.02, 0.01));
        return ProfileTransfer.fit(LensProfile.of("traced", sensor, entry), new Capture(sensor, aperture, true));
    }

    /** With the default settings, for photos that state the widest aperture. */
    Corrector corrector() {
        return corrector;
    }

    static Restored restored(Corrector corrector, SceneModel survey) {
        return corrector.restore(survey, survey.photo().picture().bounds(), Progress.NONE);
    }

    /** The subject's defocus at the sensor, as it was found. */
    static double defocusMm(SceneModel survey) {
        return millimetres(survey.state().orElseThrow().defocusPixels());
    }

    /** The mean defocus of a region at the sensor, wide open. */
    static double defocusMm(CorrectedPhoto result, Region region) {
        return millimetres(new FrameMap(result.defocus(), WIDTH, HEIGHT).meanIn(region) / 2);
    }

    /** What a Bayer sensor keeps of the light. */
    static Photo mosaiced(Picture light, Mosaic mosaic) {
        Plane samples = new Plane(light.width(), light.height());
        for (int y = 0; y < light.height(); y++) {
            for (int x = 0; x < light.width(); x++) {
                samples.set(x, y, light.plane(mosaic.channelAt(x, y)).at(x, y));
            }
        }
        return Photo.ofBayer(samples, mosaic);
    }

    static double millimetres(double defocusPixels) {
        return 2 * OPEN.fNumber() * PITCH_MM * defocusPixels;
    }

    static Photo shot(FocusingCamera camera, List<Cutout> scene, double missedMm) {
        return Photo.of(SimulatedSensor.BASE_ISO.expose(camera.light(scene, missedMm), 1));
    }

    static Picture leaves(int channels) {
        return Shoot.leaves(VIEW, channels);
    }

    static Picture even(int channels, float light) {
        return Shoot.even(VIEW, channels, light);
    }

    /** Paints a disc round a pixel of the frame. */
    static Picture withDisc(Picture picture, int x, int y, double radius, double light) {
        picture.planes().forEach(plane -> Shoot.disc(plane, x - VIEW.x(), y - VIEW.y(), radius, light));
        return picture;
    }

    static FrameMap upright(double defocusMm) {
        return FrameMap.constant((float) defocusMm, WIDTH, HEIGHT);
    }

    static List<Cutout> flat(Picture light) {
        return List.of(Cutout.backdrop(light, upright(0)));
    }
}
