package dev.singlet.profiles;

import dev.singlet.imaging.files.FolderLock;
import dev.singlet.imaging.files.TextFile;
import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.format.ProfileReader;
import dev.singlet.profiles.format.ProfileWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads and writes profiles. Every method throws a {@link Refusal} that names the file when it cannot do its work. */
public final class ProfileFiles {
    /** Room for a dozen apertures of the worst lens at 24 MP, or as many at 12 MP saved as UTF-16. */
    private static final long LARGEST_BYTES = 256_000_000;

    private static final String LEGACY = "it was saved in a legacy code page, so ";
    private static final String SAVE_AS_UTF8 = "; open it in the same editor and save it as UTF-8";

    private ProfileFiles() {}

    /** Reads a profile from any source: it is checked, not trusted. */
    public static LensProfile read(Path file) {
        String text = TextFile.read(file, LARGEST_BYTES);
        try {
            return ProfileReader.read(text, file);
        } catch (Refusal refusal) {
            if (TextFile.isLegacy(file, LARGEST_BYTES) && readsInAscii(text, file)) {
                throw new Refusal(file, LEGACY + "its name or notes cannot be read" + SAVE_AS_UTF8, refusal);
            }
            throw refusal;
        }
    }

    /** Whether the letters beyond ASCII are all that is wrong; Shift JIS ends some in a backslash or a bracket. */
    private static boolean readsInAscii(String text, Path file) {
        try {
            ProfileReader.read(text.replaceAll("[^\\p{ASCII}]+[@-~]?", "x"), file);
            return true;
        } catch (Refusal damaged) {
            return false;
        }
    }

    /** What to tell of a profile that was saved in a code page which has to be guessed. */
    @Internal
    public static Optional<String> encodingWarning(Path file) {
        return Optional.of(file + ": " + LEGACY + "its name and notes are read as Western European and may be garbled"
                        + SAVE_AS_UTF8)
                .filter(warning -> TextFile.isLegacy(file, LARGEST_BYTES));
    }

    /** Writes the file whole or not at all, in place of any that is there. */
    public static void write(LensProfile profile, Path file) {
        String text = ProfileWriter.write(profile);
        // A profile past one of the reader's limits must not take the place of one that can be read.
        ProfileReader.read(text, file);
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        if (bytes.length > LARGEST_BYTES) {
            throw new Refusal(
                    file,
                    "the profile would pass the limit of " + LARGEST_BYTES / 1_000_000
                            + " MB; keep some apertures in another file");
        }
        WholeFile.write(file, stream -> stream.write(bytes));
    }

    /**
     * Adds a profile's entries to a file, which is made if it is not there. Other processes that do the same at the
     * same time wait their turn, so no entry is lost.
     *
     * @param replace whether an entry takes the place of a different one for the same stop
     * @return what the file now holds
     */
    public static LensProfile addEntries(LensProfile added, Path file, boolean replace) {
        // Packing is the slow part, and needs no lock.
        added.entries().forEach(ProfileEntry::checksum);
        return locked(file, () -> {
            try {
                LensProfile merged =
                        Files.exists(file) ? readFor(added.lens(), file).merge(added, replace) : added;
                write(merged, file);
                return merged;
            } catch (Refusal refusal) {
                throw refusal.about(file);
            }
        });
    }

    /** Refuses now, before any long work, what {@link #addEntries} would refuse for this lens and aperture. */
    public static void checkCanAdd(String lens, Aperture aperture, Path file, boolean replace) {
        LensProfile.checkName(lens);
        if (Files.exists(file) && readFor(lens, file).entry(aperture).isPresent() && !replace) {
            throw LensProfile.stopTaken(aperture).about(file);
        }
        WholeFile.checkCanWrite(file);
    }

    private static LensProfile readFor(String lens, Path file) {
        LensProfile held = read(file);
        if (!held.lens().strip().equalsIgnoreCase(lens.strip())) {
            throw new Refusal(
                    file,
                    "it is the profile of '" + held.lens() + "', not of '" + lens
                            + "'; use that name, or another file");
        }
        return held;
    }

    /** Does the work while no one else changes profiles in the folder that the file really lies in. */
    static <T> T locked(Path file, Supplier<T> work) {
        return FolderLock.holdingBeside(real(file), ".singlet-profiles.lock", work);
    }

    private static Path real(Path file) {
        try {
            return Files.isSymbolicLink(file) ? file.toRealPath() : file;
        } catch (IOException dangling) {
            return file;
        }
    }
}
