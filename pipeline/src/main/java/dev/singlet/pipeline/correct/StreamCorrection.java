package dev.singlet.pipeline.correct;

import dev.singlet.correction.Corrector;
import dev.singlet.correction.finish.Finish;
import dev.singlet.correction.solve.linear.StreamFilter;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.pipeline.stream.FrameTreatment;
import dev.singlet.profiles.FittedProfile;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileTransfer;
import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** Corrects the frames of a stream with one profile, which is fitted to them once. */
public final class StreamCorrection implements FrameTreatment {
    private final LensProfile profile;
    private final CorrectRequest request;

    /** Reads the profile, and refuses a request that it cannot meet. */
    public StreamCorrection(Path profileFile, CorrectRequest request) {
        PreparedLens lens = new PreparedLens(profileFile);
        lens.check(request);
        this.profile = lens.profile();
        this.request = request;
    }

    @Override
    public SampleLayout layout() {
        return profile.layout();
    }

    @Override
    public long bytesNeeded(PhotoSize size) {
        return PreparedLens.bytesNeeded(size, request.settings().method(), 1)
                + (long) StreamFilter.BYTES_PER_SAMPLE * size.width() * size.height() * size.channels();
    }

    @Override
    public UnaryOperator<Photo> startingWith(Photo first) {
        Photo placed = request.cropped().placed(first, profile.sensor());
        FittedProfile fitted = ProfileTransfer.fit(profile, placed, request.aperture(), request.sensorWidthMm());
        Finish finish = PreparedLens.finish(fitted, request);
        UnaryOperator<Photo> filter =
                Corrector.of(fitted.blur(), request.settings()).forStream(placed);
        return frame -> finish.apply(filter.apply(frame)).withNotes(fitted.notes());
    }
}
