package dev.singlet.cli;

import dev.singlet.imaging.files.Leftovers;
import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Java's archive of the classes that {@code correct} loads, from which Singlet starts sooner. It fits only one Java and one
 * copy of Singlet, in its place, so it is made where it is used. The launcher names it after both, and passes it to Java
 * once it is there. Java checks that it is neither stale nor damaged, but crashes on one that is cut short; so the launcher
 * also looks for an empty file beside it, whose name ends in its length.
 *
 * @param launcher {@code bin/singlet}, or its like on Windows
 */
record ClassArchive(Path file, Path launcher) {
    /** The only word of a command line that makes the archive now. */
    static final String OPTION = "--share-classes";

    /** An attempt that has failed, or was killed, is not repeated sooner. */
    private static final Duration RETRY = Duration.ofDays(1);

    /** An older archive is probably of a Singlet that is gone. If not, it is made again. */
    private static final Duration KEPT = Duration.ofDays(30);

    /** Java 17 crashes on archiving a lambda whose interface was compiled for Java 5, as these libraries were. */
    private static final Pattern UNARCHIVABLE = Pattern.compile("^@lambda-proxy .*(picocli|org/apache/commons/math3)/");

    private static final String JAVA_OPTIONS = "SINGLET_JAVA_OPTS";
    private static final String NAMES = "classes-";

    /** The one that the launcher has looked for, if there was a launcher. */
    static Optional<ClassArchive> named() {
        String file = System.getProperty("singlet.classes", "");
        return file.isEmpty()
                ? Optional.empty()
                : Optional.of(new ClassArchive(
                        Path.of(file).toAbsolutePath(), Path.of(System.getProperty("singlet.launcher", ""))));
    }

    /** Whether a command line shows that this Singlet is used on photos, and is not only being looked at. */
    static boolean serves(List<String> words) {
        return !words.isEmpty() && List.of("correct", "view").contains(words.get(0)) && !words.contains("--help");
    }

    /** Leaves the making to a process that outlives this one by some seconds, so that nobody waits for it. */
    void makeAfterwards() {
        try {
            if (!Files.exists(seal()) && claim()) {
                singlet(Objects.requireNonNull(file.getParent()), "", List.of(OPTION))
                        .start()
                        .getOutputStream()
                        .close();
            }
        } catch (IOException | UncheckedIOException unwritable) {
            // Singlet works without it.
        }
    }

    /** Of several runs that end at once, one gets this. */
    private boolean claim() throws IOException {
        Path claim = claimFile();
        Files.createDirectories(file.getParent());
        if (Files.exists(claim) && !isOlder(claim, RETRY)) {
            return false;
        }
        Files.deleteIfExists(claim);
        Files.createFile(claim);
        return true;
    }

    void make() {
        try {
            Path folder = Files.createDirectories(file.getParent());
            removeOld(folder);
            Path work = Files.createTempDirectory(folder, NAMES);
            try {
                run(work, "-XX:TieredStopAtLevel=1 -XX:DumpLoadedClassList=list", Rehearsal.prepare(work));
                Path list = work.resolve("list");
                Files.write(
                        list,
                        Files.readAllLines(list).stream()
                                .filter(UNARCHIVABLE.asPredicate().negate())
                                .toList());
                run(work, "-Xshare:dump -XX:SharedClassListFile=list -XX:SharedArchiveFile=archive", List.of());
                Path made = work.resolve("archive");
                // Java makes it read-only.
                made.toFile().setWritable(true);
                try (FileChannel channel = FileChannel.open(made, StandardOpenOption.WRITE)) {
                    channel.force(true);
                }
                Files.move(made, file, StandardCopyOption.ATOMIC_MOVE);
                Files.write(seal(), new byte[0]);
                Files.deleteIfExists(claimFile());
            } finally {
                remove(work);
            }
        } catch (IOException failure) {
            throw new Refusal(
                    file,
                    "cannot be made (" + failure.getMessage() + "); without it Singlet only starts later",
                    failure);
        }
    }

    private void run(Path folder, String javaOptions, List<String> words) throws IOException {
        try (Leftovers.Held<Process> held = Leftovers.process(singlet(folder, javaOptions, words))) {
            if (held.thing().onExit().join().exitValue() != 0) {
                throw new IOException("Singlet fails with " + javaOptions);
            }
        }
    }

    /** The user's options for Java are those of one run, and the archive is for all. */
    private ProcessBuilder singlet(Path folder, String javaOptions, List<String> words) {
        ProcessBuilder command = new ProcessBuilder(Stream.concat(Stream.of(launcher.toString()), words.stream())
                        .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        command.environment().put(JAVA_OPTIONS, javaOptions.isEmpty() ? "" : "-Dsinglet.classes= " + javaOptions);
        return command;
    }

    private Path seal() {
        return file.resolveSibling(file.getFileName() + "." + file.toFile().length());
    }

    private Path claimFile() {
        return file.resolveSibling(file.getFileName() + ".claimed");
    }

    private static void removeOld(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            entries.filter(entry -> entry.getFileName().toString().startsWith(NAMES) && isOlder(entry, KEPT))
                    .forEach(ClassArchive::remove);
        }
    }

    private static boolean isOlder(Path entry, Duration age) {
        return Instant.ofEpochMilli(entry.toFile().lastModified()).plus(age).isBefore(Instant.now());
    }

    private static void remove(Path tree) {
        try (Stream<Path> entries = Files.walk(tree)) {
            entries.sorted(Comparator.reverseOrder())
                    .forEach(entry -> entry.toFile().delete());
        } catch (IOException | UncheckedIOException gone) {
            // Another run is removing it too.
        }
    }
}
