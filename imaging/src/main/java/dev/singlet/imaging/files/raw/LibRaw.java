package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.files.Leftovers;
import dev.singlet.imaging.files.codec.Damage;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.run.Refusal;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Runs LibRaw's programs on a file. What they make comes back through a pipe, and they never outlive this program. */
public final class LibRaw {
    public static final String IDENTIFY = "raw-identify";
    public static final String DECODE = "dcraw_emu";

    /** Many times what the largest file takes. A damaged one can send a decoder round in circles. */
    private static final long PATIENCE_MINUTES = 10;

    /** Exit codes above this mean that a signal ended the process. */
    private static final int SIGNALLED = 128;

    private static final String FOLDER = "singlet.libraw";
    private static final boolean WINDOWS = File.separatorChar == '\\';

    private LibRaw() {}

    @FunctionalInterface
    interface Output<T> {
        T read(InputStream stream) throws IOException;
    }

    static <T> T run(String program, List<String> options, Path file, Output<T> output) throws IOException {
        Path absolute = file.toAbsolutePath();
        // Only Windows can always enter a folder of any name.
        if (isPlain(WINDOWS ? String.valueOf(absolute.getFileName()) : absolute.toString())) {
            return runOnPlainName(program, options, absolute, output);
        }
        // Java may be unable to spell this name as an argument, and LibRaw on Windows to open it.
        Path alias = Path.of(System.getProperty("java.io.tmpdir"))
                .resolve("singlet-"
                        + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".raw")
                .toAbsolutePath();
        try (Leftovers.Held<Path> held = Leftovers.file(alias, () -> link(alias, absolute))) {
            return runOnPlainName(program, options, held.thing(), output);
        }
    }

    private static boolean isPlain(String name) {
        return name.chars().allMatch(letter -> letter >= ' ' && letter <= '~');
    }

    private static Path link(Path alias, Path file) throws IOException {
        try {
            // On Windows, a symbolic link takes a privilege.
            return WINDOWS ? Files.copy(file, alias) : Files.createSymbolicLink(alias, file);
        } catch (IOException | UnsupportedOperationException noLinks) {
            return Files.copy(file, alias);
        }
    }

    private static <T> T runOnPlainName(String program, List<String> options, Path file, Output<T> output)
            throws IOException {
        // Started in the file's folder, LibRaw need not spell that, which may be C:\Users\<any name>\AppData too.
        boolean fromFolder = !isPlain(file.toString());
        String name = fromFolder ? "." + File.separator + file.getFileName() : file.toString();
        List<String> words = new ArrayList<>(List.of(located(program)));
        words.addAll(options);
        words.add(name);
        ProcessBuilder command =
                new ProcessBuilder(words).directory(fromFolder ? file.toFile().getParentFile() : null);
        command.environment().put("OMP_NUM_THREADS", Integer.toString(Parallel.threads()));
        try (Leftovers.Held<Process> held = start(command);
                InputStream stream = held.thing().getInputStream();
                // On Windows this one is a bare FileInputStream, which takes a pipe for a file that it can seek in.
                InputStream errors = new BufferedInputStream(held.thing().getErrorStream())) {
            Process process = held.thing();
            process.getOutputStream().close();
            CompletableFuture<Process> exit = process.onExit()
                    .orTimeout(PATIENCE_MINUTES, TimeUnit.MINUTES)
                    .exceptionally(late -> process.destroyForcibly());
            Optional<T> result;
            try {
                result = Optional.of(output.read(stream));
            } catch (EOFException none) {
                result = Optional.empty();
            }
            stream.transferTo(OutputStream.nullOutputStream());
            String complaints = new String(errors.readAllBytes(), StandardCharsets.UTF_8);
            requireSuccess(exit.join(), file, complaints.replace(name, "it"));
            return result.orElseThrow(() -> Damage.of("LibRaw made no picture of it"));
        }
    }

    /** In the folder that the property {@code singlet.libraw} names, or else on the PATH. */
    private static String located(String program) {
        String folder = System.getProperty(FOLDER, "");
        return folder.isEmpty() ? program : new File(folder, program).getAbsolutePath();
    }

    private static Leftovers.Held<Process> start(ProcessBuilder command) {
        try {
            return Leftovers.process(command);
        } catch (IOException missing) {
            if (!System.getProperty(FOLDER, "").isEmpty()) {
                throw new Refusal("RAW files need LibRaw, and its program "
                        + command.command().get(0) + " does not start; unpack Singlet again");
            }
            throw new Refusal("RAW files need LibRaw, and its program "
                    + command.command().get(0) + " is not on the PATH; " + installation(System.getProperty("os.name")));
        }
    }

    /** LibRaw reports missing and corrupt data, but may still hand over a picture and exit with 0. */
    private static void requireSuccess(Process process, Path file, String errors) throws IOException {
        int exitCode;
        try {
            exitCode = process.waitFor();
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
        String complaint = errors.toLowerCase(Locale.ROOT);
        if (complaint.contains("unexpected end of file") || complaint.contains("input/output error")) {
            throw Damage.cutShort();
        }
        if (complaint.contains("corrupt")) {
            throw Damage.of("LibRaw finds corrupt data in it");
        }
        if (complaint.contains("unsupported file format")) {
            throw unknownFormat(file);
        }
        if (exitCode > SIGNALLED) {
            throw new Refusal("LibRaw was stopped or crashed while reading it; if that repeats, copy the file again");
        }
        if (exitCode != 0) {
            String reason = errors.strip().replaceAll("\\s+", " ");
            throw new Refusal("LibRaw failed (" + reason + "); " + wayOut(file));
        }
    }

    static Refusal unknownFormat(Path file) {
        return new Refusal("LibRaw does not know this file; if it is truncated or damaged, copy it again;"
                + " if the camera is new, " + wayOut(file));
    }

    private static String wayOut(Path file) {
        boolean dng = file.toString().toLowerCase(Locale.ROOT).endsWith(".dng");
        return "update LibRaw or " + (dng ? "save it as a DNG of version 1.4 or as TIFF" : "convert the file to DNG");
    }

    public static boolean isInstalled() {
        for (String program : List.of(IDENTIFY, DECODE)) {
            try {
                Leftovers.process(new ProcessBuilder(located(program)).redirectOutput(ProcessBuilder.Redirect.DISCARD))
                        .close();
            } catch (IOException missing) {
                return false;
            }
        }
        return true;
    }

    static String installation(String system) {
        if (system.startsWith("Windows")) {
            return "unpack the Windows build from https://www.libraw.org/download and add its bin folder to the PATH";
        }
        String command = "sudo apt-get install libraw-bin";
        if (system.startsWith("Mac")) {
            command = "brew install libraw";
        } else if (Files.exists(Path.of("/etc/redhat-release"))) {
            command = "sudo dnf install LibRaw-samples";
        } else if (Files.exists(Path.of("/etc/arch-release"))) {
            command = "sudo pacman -S libraw";
        } else if (Files.exists(Path.of("/etc/alpine-release"))) {
            command = "sudo apk add libraw-tools";
        }
        return "install it with: " + command;
    }
}
