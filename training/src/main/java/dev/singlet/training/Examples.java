package dev.singlet.training;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.DepthCues;
import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.estimate.focus.DepthSearch;
import dev.singlet.correction.estimate.focus.WindowCues;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.render.BlendCues;
import dev.singlet.correction.render.CandidatePictures;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.correction.solve.crosschannel.CrossChannel;
import dev.singlet.correction.solve.linear.TileCandidates;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the examples for one network: {@code Examples depth|blend PHOTOS FIRST_SEED COUNT FILE}. The cues and the
 * candidates come from the code that {@code correct} runs.
 *
 * <p>An example is planes of 48x48 cells, in little-endian shorts that count 1/{@value #UNIT}. First come the cues; then
 * the true step, and 1 for a wrong lens; then each truth and each candidate, as the signed root of three channels at two
 * pixels of each cell. The photo is the last candidate.
 */
public final class Examples {
    private static final int UNIT = 2048;
    private static final int CELLS = RandomShot.MIDDLE.width() / Cells.SIDE;

    /** Examples are made this many at a time, on all threads. */
    private static final int BATCH = 16;

    /** One example in so many of the blend is a night sky, and a third as many of the depth. */
    private static final int NIGHTS = 20;

    private Examples() {}

    public static void main(String[] args) throws IOException {
        boolean depth = args[0].equals("depth");
        List<Picture> photos;
        try (Stream<Path> files = Files.list(Path.of(args[1]))) {
            photos = files.sorted().map(file -> PhotoFiles.read(file).picture()).toList();
        }

        long first = Long.parseLong(args[2]);
        int count = Integer.parseInt(args[3]);
        try (OutputStream out = Files.newOutputStream(Path.of(args[4]))) {
            for (int done = 0; done < count; done += BATCH) {
                long seed = first + done;
                for (byte[] example : Parallel.map(Math.min(BATCH, count - done), i -> {
                    RandomShot shot = RandomShot.draw(
                            new Dice(seed + i),
                            new Textures(photos, RandomShot.SIDE, (seed + i) % 3 > 0),
                            (seed + i) % (depth ? 3 * NIGHTS + 1 : NIGHTS) == 0);
                    return depth ? forDepth(shot, (seed + i) % 8 == 0) : forBlend(shot);
                })) {
                    out.write(example);
                }
            }
        }
    }

    /** With {@code atEdge} the frame ends with the middle, so that the network also learns what a frame's edge looks like. */
    static byte[] forDepth(RandomShot shot, boolean atEdge) {
        Region frame = shot.sensor().bounds();
        Region middle = RandomShot.MIDDLE;
        Level level = shot.sensor().developed(atEdge ? middle : frame);
        List<Plane> cues = new ArrayList<>();
        WindowCues.of(WorkingFrame.of(shot.sensor(), 1), frame, shot.nearby(), shot.modelError())
                .forEach(cue -> cues.add(cue.crop(Cells.under(middle))));
        cues.addAll(DepthCues.of(level, middle, shot.nearby(), shot.modelError(), Progress.NONE));
        Picture photo =
                level.light().crop(frame.moved(-level.area().x(), -level.area().y()));
        List<Picture> candidates = Stream.generate(() -> photo.crop(frame))
                .limit(FocusStack.STEPS + 1)
                .toList();
        try (TileCandidates maker =
                new TileCandidates(frame.width(), level, shot.stack(), false, shot.modelError(), 1)) {
            maker.of(
                    level,
                    frame,
                    IntStream.range(0, FocusStack.STEPS).toArray(),
                    (step, channel, samples) -> System.arraycopy(
                            samples, 0, candidates.get(step).plane(channel).samples(), 0, samples.length));
        }
        return packed(shot, cues, candidates);
    }

    static byte[] forBlend(RandomShot shot) {
        WorkingFrame working = WorkingFrame.of(shot.sensor(), 1);
        SceneModel scene = SceneModel.of(
                shot.sensor(),
                working,
                shot.stack(),
                shot.modelError(),
                new DepthSearch(shot.stack(), shot.modelError()).in(working, Progress.NONE));
        Region frame = scene.working().bounds();
        var candidates = CandidatePictures.of(
                scene, frame, new CrossChannel(scene, frame, SolverSettings.USUAL), 1, Progress.NONE);
        List<Plane> cues = BlendCues.of(scene, frame, candidates).stream()
                .map(cue -> cue.crop(Cells.under(RandomShot.MIDDLE)))
                .toList();
        return packed(shot, cues, candidates.all());
    }

    private static byte[] packed(RandomShot shot, List<Plane> cues, List<Picture> candidates) {
        List<Plane> planes = new ArrayList<>(cues);
        planes.add(sampled(shot.steps(), 1));
        planes.add(Cells.constant(new Region(0, 0, CELLS, CELLS), shot.wrongLens() ? 1 : 0));
        for (Picture picture :
                Stream.concat(shot.truths().stream(), candidates.stream()).toList()) {
            for (int i = 0; i < 6; i++) {
                planes.add(Planes.map(
                        sampled(picture.plane(i % picture.channels()), 1 + i / 3),
                        at -> Math.copySign(Math.sqrt(Math.abs(at)), at)));
            }
        }
        ByteBuffer bytes =
                ByteBuffer.allocate(planes.size() * CELLS * CELLS * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (Plane plane : planes) {
            for (float value : plane.samples()) {
                bytes.putShort((short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, Math.round(UNIT * value))));
            }
        }
        return bytes.array();
    }

    /** The pixel of each cell that lies this far along its diagonal. */
    private static Plane sampled(Plane plane, int offset) {
        Plane cells = new Plane(CELLS, CELLS);
        for (int y = 0; y < CELLS; y++) {
            for (int x = 0; x < CELLS; x++) {
                cells.set(
                        x,
                        y,
                        plane.at(
                                RandomShot.MIDDLE.x() + x * Cells.SIDE + offset,
                                RandomShot.MIDDLE.y() + y * Cells.SIDE + offset));
            }
        }
        return cells;
    }
}
