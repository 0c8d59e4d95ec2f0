package dev.singlet.calibration;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.sensor.SensorFrames;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A photo for calibration, with a name for messages. A file is read when it is needed, so many shots take no memory. */
public final class Shot {
    private final String name;
    private final Supplier<Photo> source;
    private final UnaryOperator<Refusal> naming;

    private Shot(String name, Supplier<Photo> source, UnaryOperator<Refusal> naming) {
        this.name = name;
        this.source = source;
        this.naming = naming;
    }

    public static Shot of(Path file) {
        return of(file, Encoding.AUTO);
    }

    public static Shot of(Path file, Encoding encoding) {
        return of(file, encoding, SampleLayout.NONE);
    }

    /** A file that may be a sensor's bare frame. */
    @Internal
    public static Shot of(Path file, Encoding encoding, SampleLayout layout) {
        return new Shot(
                file.toString(), () -> SensorFrames.read(file, encoding, layout), refusal -> refusal.about(file));
    }

    /** A photo that is already in memory. */
    public static Shot of(String name, Photo photo) {
        return new Shot(name, () -> photo, refusal -> new Refusal(name + ": " + refusal.getMessage()));
    }

    public String name() {
        return name;
    }

    Photo read() {
        return source.get();
    }

    /** This shot, read now, and again only if the memory was needed in between. */
    Shot held() {
        SoftReference<Photo> photo = new SoftReference<>(read());
        return new Shot(name, () -> Optional.ofNullable(photo.get()).orElseGet(source), naming);
    }

    Refusal refused(String causeAndWayOut) {
        return naming.apply(new Refusal(causeAndWayOut));
    }

    /** Does work on this shot whose refusals name no file. */
    <T> T blamed(Supplier<T> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            throw naming.apply(refusal);
        }
    }
}
