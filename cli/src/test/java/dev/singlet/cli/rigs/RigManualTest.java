package dev.singlet.cli.rigs;

import static dev.singlet.cli.rigs.BareCamera.HEIGHT;
import static dev.singlet.cli.rigs.BareCamera.WHITE;
import static dev.singlet.cli.rigs.BareCamera.WIDTH;
import static dev.singlet.cli.rigs.BareCamera.frame;
import static dev.singlet.cli.rigs.BareCamera.gain;
import static dev.singlet.cli.rigs.BareCamera.lastFrame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Main;
import dev.singlet.cli.Programs;
import dev.singlet.cli.Python;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.picture.Picture;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of docs/rigs.md as they stand there. */
@DisabledOnOs(OS.WINDOWS)
class RigManualTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    private Path folder;

    @Test
    void theFfmpegPipelineSharpensAFilm() throws IOException {
        Programs.require("ffmpeg", "bash");
        BareCamera.LENS.writeProfile(folder.resolve("webcam.yaml"));
        byte[] frame = frame(BareCamera.colours(light -> 255 * Srgb.encode(light)), 255);
        Files.write(folder.resolve("in.ppm"), BareCamera.joined(frame, frame, frame));

        run(
                "bash",
                "-eo",
                "pipefail",
                "-c",
                "ffmpeg -v error -f image2pipe -c:v ppm -i in.ppm -c:v ffv1 in.mkv\n" + example("sh", "ffmpeg")
                        + "ffmpeg -v error -i out.mkv -f image2pipe -c:v ppm out.ppm");

        byte[] film = Files.readAllBytes(folder.resolve("out.ppm"));
        assertThat(film).hasSize(3 * frame.length);
        assertThat(gain(lastFrame(film, 255, value -> Srgb.decode(value / 255))))
                .isGreaterThan(2);
    }

    /** It waits for each result before it sends the next frame, so it ends only if each is flushed. */
    @Test
    void thePythonProgramGetsEachFrameBack() throws IOException {
        String python = Python.thatRuns("import numpy");
        BareCamera.writeProfile(folder.resolve("cam7.yaml"));
        Files.write(folder.resolve("in.pgm"), frame(BareCamera.counts(), WHITE));
        String before =
                "import numpy; numpy.save('frames.npy', [numpy.fromfile('in.pgm', '>u2', offset=%d).reshape(%d, %d)] * 2)\n"
                        .formatted(BareCamera.header(1, WHITE).length, HEIGHT, WIDTH);

        run(
                python,
                "-c",
                before + example("python", "import") + "np.load('sharp.npy').astype('>u2').tofile('out.raw')");

        byte[] frames = Files.readAllBytes(folder.resolve("out.raw"));
        assertThat(frames).hasSize(2 * WIDTH * HEIGHT * 6);
        assertThat(gain(lastFrame(frames, WHITE, value -> value / WHITE))).isGreaterThan(1);
    }

    @Test
    void theJavaClassSharpensAMosaic() throws IOException, ReflectiveOperationException {
        Path source = Files.writeString(folder.resolve("RigCamera.java"), example("java", "import"));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", CLASS_PATH, source.toString()))
                .isZero();
        int[] counts = BareCamera.counts();
        short[] words = new short[counts.length];
        for (int i = 0; i < words.length; i++) {
            words[i] = (short) counts[i];
        }

        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Class<?> type = loader.loadClass("RigCamera");
            Object camera =
                    type.getConstructor(Path.class).newInstance(BareCamera.writeProfile(folder.resolve("cam7.yaml")));
            Object sharp = type.getMethod("corrected", short[].class, int.class, int.class)
                    .invoke(camera, words, WIDTH, HEIGHT);

            assertThat(gain((Picture) sharp)).isGreaterThan(1);
        }
    }

    private static String example(String language, String start) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(" + start + ".*?)```")
                .matcher(Files.readString(Path.of("../docs/rigs.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** In the folder, with this build as {@code singlet}. */
    private void run(Object... words) throws IOException {
        Path launcher = Files.writeString(
                folder.resolve("singlet"),
                "#!/bin/sh\nexec '%s/bin/java' -XX:TieredStopAtLevel=1 %s \"$@\"\n"
                        .formatted(System.getProperty("java.home"), Main.class.getName()));
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        ProcessBuilder command = Programs.command(words).directory(folder.toFile());
        command.environment().put("CLASSPATH", CLASS_PATH);
        command.environment().put("PATH", folder + File.pathSeparator + System.getenv("PATH"));
        Programs.run(command).succeeded();
    }
}
