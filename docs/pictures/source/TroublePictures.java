import dev.singlet.cli.demo.Harbour;
import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.Focus;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.FocusingCamera;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.optics.SimulatedSensor;
import dev.singlet.profiles.psf.LensBlur;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The pictures of docs/correction.md's troubles: real results at 200%, each beside what to compare it with. */
final class TroublePictures {
    private static final int WIDTH = 1200;
    private static final int HEIGHT = 800;
    private static final double SENSOR_WIDTH_MM = 22.2;
    private static final String SINGLET = "plano-convex-130";
    private static final String ACHROMAT = "achromat-100";
    private static final Aperture OPEN = new Aperture(4.5);
    private static final Aperture STOPPED = new Aperture(9);
    private static final CorrectionSettings DEFAULT = CorrectionSettings.DEFAULT;
    private static final SimulatedSensor ISO_1600 =
            new SimulatedSensor(SimulatedSensor.BASE_ISO.electronsAtWhite() / 16, 3);

    private static final Region TREES = part(390, 215);
    private static final Region WINDOWS = part(480, 290);
    private static final Region BRICKS = part(280, 300);
    private static final Region FLAGS = part(245, 235);

    /** From the profile that the demo calibrated. */
    private final LensBlur blur;

    private final List<Cutout> harbour = Harbour.scene(WIDTH, HEIGHT);
    private final FocusingCamera singlet = camera(SINGLET, OPEN);
    private final Map<String, SceneModel> surveys = new HashMap<>();

    TroublePictures(Path demo) {
        LensProfile profile = ProfileFiles.read(demo.resolve("simulated-singlet.yaml"));
        blur = ProfileTransfer.fit(profile, new Capture(profile.sensor(), Optional.of(OPEN), true))
                .blur();
    }

    BufferedImage grain() {
        return pair("--strength 5", noisy(5, TREES), "--strength 1", noisy(1, TREES));
    }

    BufferedImage waxy() {
        return pair("--strength 0.2", noisy(0.2, BRICKS), "--strength 1.5", noisy(1.5, BRICKS));
    }

    private Picture noisy(double strength, Region part) {
        SceneModel survey = surveys.computeIfAbsent(
                "noisy",
                name -> Corrector.of(blur, DEFAULT)
                        .survey(Photo.of(ISO_1600.expose(singlet.light(quay(), 0), 1)), Progress.NONE));
        return restored(blur, DEFAULT.withStrength(strength), survey, part);
    }

    BufferedImage outlines() {
        Photo photo = shot(singlet.light(quay(), 0.8));
        return pair(
                "--focus profile",
                corrected(blur, DEFAULT.withFocus(Focus.PROFILE), photo, WINDOWS),
                "--focus auto",
                corrected(blur, DEFAULT, photo, WINDOWS));
    }

    BufferedImage depthEdge() {
        return beforeAndAfter(FLAGS);
    }

    BufferedImage background() {
        return beforeAndAfter(part(700, 290));
    }

    private BufferedImage beforeAndAfter(Region part) {
        return pair(
                "The photo", deep().photo().picture().crop(part), "Corrected", restored(blur, DEFAULT, deep(), part));
    }

    private SceneModel deep() {
        return surveys.computeIfAbsent(
                "deep",
                name -> Corrector.of(blur, DEFAULT).survey(shot(singlet.light(boatBeforeFarQuay(), 0)), Progress.NONE));
    }

    private List<Cutout> boatBeforeFarQuay() {
        Cutout near = harbour.get(0);
        FrameMap far = new FrameMap(Planes.affine(near.defocusMm().grid(), 3, 0), WIDTH, HEIGHT);
        return List.of(Cutout.backdrop(near.light(), far), harbour.get(harbour.size() - 1));
    }

    BufferedImage unchanged() {
        FocusingCamera achromat = camera(ACHROMAT, OPEN);
        Photo photo = shot(achromat.light(quay(), 0));
        Region edge = part(900, 300);
        return pair(
                "Another lens's profile",
                corrected(blur, DEFAULT, photo, edge),
                "Its own",
                corrected(traced(achromat), DEFAULT, photo, edge));
    }

    /** Through the achromat, which is sharp in the middle of the frame and has a wide disc at its edge. */
    BufferedImage corners() {
        List<Picture> results = Stream.of(OPEN, STOPPED)
                .map(aperture -> camera(ACHROMAT, aperture))
                .map(camera -> corrected(traced(camera), DEFAULT, shot(camera.light(quay(), 0)), part(1090, 330)))
                .toList();
        return pair("At f/4.5", results.get(0), "At f/9", results.get(1));
    }

    BufferedImage lamp() {
        Picture lit = new Picture(
                harbour.get(0).light().planes().stream().map(Plane::copy).toList());
        int x = WINDOWS.x() + WINDOWS.width() / 2 + (lit.width() - WIDTH) / 2;
        int y = WINDOWS.y() + WINDOWS.height() / 2 + (lit.height() - HEIGHT) / 2;
        for (int down = -4; down <= 4; down++) {
            for (int across = -4; across <= 4; across++) {
                for (Plane plane : lit.planes()) {
                    plane.samples()[(y + down) * plane.width() + x + across] += Math.hypot(across, down) < 4.5 ? 30 : 0;
                }
            }
        }
        Picture light = singlet.light(List.of(Cutout.backdrop(lit, FrameMap.constant(0, WIDTH, HEIGHT))), 0);
        return pair(
                "Clipped hard",
                corrected(blur, DEFAULT, shot(light), WINDOWS),
                "3 stops less, then lifted",
                times(8, corrected(blur, DEFAULT, shot(times(1 / 8.0, light)), WINDOWS)));
    }

    private static Picture times(double factor, Picture light) {
        return new Picture(light.planes().stream()
                .map(plane -> Planes.affine(plane, factor, 0))
                .toList());
    }

    /** The harbour without its boats, as a flat scene. */
    private List<Cutout> quay() {
        return List.of(Cutout.backdrop(harbour.get(0).light(), FrameMap.constant(0, WIDTH, HEIGHT)));
    }

    private static FocusingCamera camera(String lens, Aperture aperture) {
        Sensor sensor = Sensor.of(WIDTH, HEIGHT, 3).withWidthMm(SENSOR_WIDTH_MM);
        return new FocusingCamera(new LensSimulator(Prescription.shipped(lens), sensor, 3000), aperture, 8);
    }

    private static Photo shot(Picture light) {
        return Photo.of(SimulatedSensor.BASE_ISO.expose(light, 1));
    }

    /** The true PSFs, trusted as far as a good calibration. */
    private static LensBlur traced(FocusingCamera camera) {
        return new LensBlur(camera.psfs(0), 0.01);
    }

    private static Picture corrected(LensBlur blur, CorrectionSettings settings, Photo photo, Region part) {
        return restored(blur, settings, Corrector.of(blur, settings).survey(photo, Progress.NONE), part);
    }

    /** Solved with its surroundings, so that it is checked as it would be in the whole frame. */
    private static Picture restored(LensBlur blur, CorrectionSettings settings, SceneModel survey, Region part) {
        Region around = part.grown(60).within(survey.photo().picture().bounds());
        return Corrector.of(blur, settings)
                .restore(survey, around, Progress.NONE)
                .photo()
                .picture()
                .crop(part.moved(-around.x(), -around.y()));
    }

    private static Region part(int x, int y) {
        return new Region(x, y, 100, 76);
    }

    private static BufferedImage pair(String trouble, Picture left, String remedy, Picture right) {
        return Panels.pair(
                trouble,
                Panels.scaled(Panels.shown(left), 2 * left.width()),
                remedy,
                Panels.scaled(Panels.shown(right), 2 * right.width()));
    }
}
