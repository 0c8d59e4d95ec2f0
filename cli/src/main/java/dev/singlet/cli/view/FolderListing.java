package dev.singlet.cli.view;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Names;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the page is shown of a folder: the folders, photos and profiles in it, and nothing that is hidden.
 *
 * @param parent empty at the top
 * @param places where photos usually lie: the user's own folders, drives and cards
 */
record FolderListing(
        String path,
        String parent,
        List<Entry> folders,
        List<Entry> profiles,
        List<String> photos,
        List<Entry> places) {
    record Entry(String name, String path) {
        private static Entry of(Path file) {
            return new Entry(file.getFileName() == null ? file.toString() : Names.of(file), file.toString());
        }
    }

    /** A profile names its format below a few lines of comment. */
    private static final int HEAD_BYTES = 4096;

    private static final Pattern PROFILE_NAME = Pattern.compile("(?is).*\\.ya?ml");
    private static final Pattern PROFILE_HEAD = Pattern.compile("singlet_profile\"?\\s*:");

    static FolderListing of(Path path) {
        Path folder = folder(path);
        List<Path> entries;
        try (Stream<Path> all = Files.list(folder)) {
            entries = all.filter(entry ->
                            !Names.of(entry).startsWith(".") && !entry.toFile().isHidden())
                    .sorted(Comparator.comparing(Names::of, String.CASE_INSENSITIVE_ORDER))
                    .toList();
        } catch (IOException | UncheckedIOException failure) {
            throw new Refusal(folder, "this folder cannot be read; check your permissions", failure);
        }
        return new FolderListing(
                folder.toString(),
                Objects.toString(folder.getParent(), ""),
                entries.stream().filter(Files::isDirectory).map(Entry::of).toList(),
                entries.stream().filter(FolderListing::isProfile).map(Entry::of).toList(),
                entries.stream()
                        .filter(entry -> PhotoFiles.isPhoto(entry) && Files.isRegularFile(entry))
                        .map(Names::of)
                        .toList(),
                usualPlaces());
    }

    /** The same words for a file and for nothing, so that other files cannot be probed for. */
    static Path folder(Path path) {
        if (!Files.isDirectory(path)) {
            throw new Refusal(path, "there is no such folder; check the name");
        }
        return path;
    }

    static boolean isProfile(Path file) {
        if (!PROFILE_NAME.matcher(Names.of(file)).matches() || !Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream stream = Files.newInputStream(file)) {
            // Without its zeros, UTF-16 from a Windows editor reads the same.
            String head = new String(stream.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1).replace("\0", "");
            return PROFILE_HEAD.matcher(head).find();
        } catch (IOException unreadable) {
            return false;
        }
    }

    private static List<Entry> usualPlaces() {
        Path home = Path.of(System.getProperty("user.home"));
        String user = System.getProperty("user.name");
        Stream<Path> own = Stream.of("", "Pictures", "Desktop", "Downloads").map(home::resolve);
        Stream<Path> cards = Stream.of("/Volumes", "/media/" + user, "/run/media/" + user)
                .flatMap(mounts -> Stream.of(Objects.requireNonNullElse(new File(mounts).listFiles(), new File[0])))
                .map(File::toPath);
        return Stream.of(own, cards, Stream.of(File.listRoots()).map(File::toPath))
                .flatMap(Function.identity())
                .filter(Files::isDirectory)
                .map(Entry::of)
                .toList();
    }
}
