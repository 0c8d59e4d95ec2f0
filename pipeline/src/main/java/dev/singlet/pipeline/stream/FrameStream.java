package dev.singlet.pipeline.stream;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.pnm.PnmCodec;
import dev.singlet.imaging.files.pnm.PnmPipe;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.sensor.SensorFrames;
import dev.singlet.imaging.sensor.SensorLevels;
import dev.singlet.pipeline.batch.Memory;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Takes a run of PGM or PPM frames through a {@link FrameTreatment}: one result for each frame, as soon as it is done. */
public final class FrameStream {
    /** Two frames coming and two going, of two bytes a sample, and the planes of the first. */
    private static final int TRANSIT_BYTES_PER_SAMPLE = 2 * 2 * 2 + Float.BYTES;

    private final FrameTreatment treatment;
    private final Consumer<String> warnings;
    private final Set<String> told = new HashSet<>();
    private long done;
    private @Nullable SensorLevels levels;
    private @Nullable UnaryOperator<Photo> filter;
    private boolean seenPicture;

    /** The highest white that a later frame has proved too low. */
    private float disprovedWhite;

    /** @param warnings hears each kind of warning once, however many frames it holds for */
    public FrameStream(FrameTreatment treatment, Consumer<String> warnings) {
        this.treatment = treatment;
        this.warnings = warnings;
    }

    /**
     * Runs until the input ends, and returns the number of frames.
     *
     * @throws Refusal for the first frame that cannot be treated, once all before it have left
     */
    public long run(InputStream in, OutputStream out, Encoding encoding, SampleLayout stated) {
        try {
            PnmPipe pipe = new PnmPipe(in, out);
            try {
                pass(
                        pipe,
                        SensorFrames.chosen(
                                encoding,
                                stated,
                                treatment.layout(),
                                pipe.header().size().channels()));
            } finally {
                pipe.drain();
            }
            return done;
        } catch (PnmPipe.Unwritable refused) {
            throw new Refusal("standard output cannot be written (" + refused.getMessage()
                    + "); check the program or the disk that takes the frames");
        } catch (Refusal refusal) {
            throw new Refusal(thisFrame() + refusal.getMessage());
        }
    }

    private void pass(PnmPipe pipe, SampleLayout layout) {
        requireRoom(pipe.header().size(), layout);
        PnmCodec codec = new PnmCodec(pipe.header(), layout.linear());
        Picture planes = codec.blank();
        for (Optional<byte[]> samples = pipe.next(); samples.isPresent(); samples = pipe.next()) {
            Photo decoded = codec.decode(samples.get(), planes);
            if (!seenPicture && (filter == null || !isBlank(planes))) {
                // Cameras and fades start with blank frames, which say nothing of the noise or of a mosaic.
                seenPicture = !isBlank(planes);
                SensorFrames.check(decoded, layout);
                filter = null;
            }
            SensorLevels now = levelsFor(decoded, pipe.header().largest(), layout);
            Photo frame = SensorFrames.under(decoded, layout.mosaic(), now);
            if (filter == null || !now.equals(levels)) {
                levels = now;
                filter = treatment.startingWith(frame);
                planes = codec.blank();
            }
            Photo result = filter.apply(frame);
            result.notes().forEach(this::warn);
            pipe.send(codec.headerOf(result.picture().channels()), bytes -> codec.encode(result, bytes));
            done++;
        }
    }

    /** Levels change only upwards, and only when a frame first shows where the sensor clips; otherwise it would flicker. */
    private SensorLevels levelsFor(Photo decoded, int largest, SampleLayout layout) {
        SensorLevels known = levels;
        if (known == null) {
            return SensorLevels.of(decoded, largest, layout);
        }
        if (known.whiteStated() || (known.foundWhite().isPresent() && known.holdFor(decoded.picture()))) {
            return known;
        }
        SensorLevels found = SensorLevels.of(decoded, largest, layout);
        if (known.foundWhite().isPresent()) {
            disprovedWhite = known.white();
            return found;
        }
        return found.white() > disprovedWhite ? found : known;
    }

    private void requireRoom(PhotoSize size, SampleLayout layout) {
        int channels = layout.mosaic().isPresent() ? 3 : size.channels();
        long needed = treatment.bytesNeeded(new PhotoSize(size.width(), size.height(), channels))
                + (long) TRANSIT_BYTES_PER_SAMPLE * size.width() * size.height() * channels;
        if (needed > Memory.availableBytes()) {
            throw new Refusal(
                    "a frame of " + size.width() + "x" + size.height() + " pixels " + Memory.tooLittleFor(needed));
        }
    }

    private static boolean isBlank(Picture picture) {
        for (Plane plane : picture.planes()) {
            for (float sample : plane.samples()) {
                if (sample != plane.samples()[0]) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Warnings that differ only in their figures are of one kind. */
    private void warn(String note) {
        if (told.add(note.replaceAll("\\d+", ""))) {
            warnings.accept(thisFrame() + note);
        }
    }

    private String thisFrame() {
        return "frame " + (done + 1) + " of standard input: ";
    }
}
