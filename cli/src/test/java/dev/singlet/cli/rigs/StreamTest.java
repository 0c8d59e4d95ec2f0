package dev.singlet.cli.rigs;

import static dev.singlet.cli.Run.singlet;
import static dev.singlet.cli.rigs.BareCamera.WHITE;
import static dev.singlet.cli.rigs.BareCamera.colours;
import static dev.singlet.cli.rigs.BareCamera.frame;
import static dev.singlet.cli.rigs.BareCamera.gain;
import static dev.singlet.cli.rigs.BareCamera.joined;
import static dev.singlet.cli.rigs.BareCamera.lastFrame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Main;
import dev.singlet.cli.Run;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.colour.Srgb;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames from standard input to standard output, and the same frames as files. */
class StreamTest {
    private static final byte[] FRAME = frame(colours(light -> 255 * Srgb.encode(light)), 255);

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private Path folder;
    private Path profile;

    @BeforeEach
    void calibrate(@TempDir Path folder) {
        this.folder = folder;
        profile = BareCamera.LENS.writeProfile(folder.resolve("webcam.yaml"));
    }

    @Test
    void aStillSceneComesOutSharperAndAlikeInEveryFrame() {
        correct(joined(FRAME, FRAME, "\n".getBytes(StandardCharsets.US_ASCII), FRAME))
                .succeeded();

        byte[] first = Arrays.copyOf(out.toByteArray(), FRAME.length);
        assertThat(out.toByteArray()).isEqualTo(joined(first, first, first)).startsWith(BareCamera.header(3, 255));
        assertThat(gain(lastFrame(first, 255, value -> Srgb.decode(value / 255))))
                .isGreaterThan(2);
    }

    @Test
    void blankFramesAtTheStartChangeNothingThatFollows() {
        correct(FRAME).succeeded();
        byte[] alone = out.toByteArray();
        out.reset();

        correct(joined(frame(colours(light -> 0), 255), FRAME)).succeeded();

        assertThat(out.toByteArray()).hasSize(2 * FRAME.length).endsWith(alone);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 255, 1000, 4095, 65535})
    void everyValueSurvivesATreatmentThatChangesNothing(int largest) throws IOException {
        Path point = Files.writeString(folder.resolve("point.txt"), "0 0 0\n0 1 0\n0 0 0\n");
        Random random = new Random(largest);
        byte[] frames = joined(
                frame(colours(light -> random.nextInt(largest + 1)), largest),
                frame(colours(light -> random.nextInt(largest + 1)), largest));

        piped(frames, out, "deblur", "--kernel", point, "-", "--out", "-").succeeded();

        assertThat(out.toByteArray()).isEqualTo(frames);
    }

    @Test
    void aMosaicIsReadAsTheProfileRemembersAndLeavesInColour() {
        profile = BareCamera.writeProfile(folder.resolve("cam7.yaml"));

        correct(frame(BareCamera.counts(), 65535)).succeeded();

        assertThat(out.toByteArray()).startsWith(BareCamera.header(3, 65535));
        assertThat(gain(lastFrame(out.toByteArray(), 65535, value -> value / 65535)))
                .isGreaterThan(1);
    }

    @Test
    void twelveBitsInsideSixteenKeepTheirScaleWhetherOrNotAFrameClips() {
        byte[] dim = frame(colours(light -> WHITE * light), 65535);
        byte[] clipped = frame(colours(light -> Math.min(WHITE, 2.2 * WHITE * light)), 65535);

        Run run = correct(joined(dim, clipped, dim), "--encoding", "linear").succeeded();

        assertThat(run.err()).containsOnlyOnce("frame 2 of standard input: It clips at 4095");
        assertThat(gain(lastFrame(out.toByteArray(), 65535, value -> value / WHITE)))
                .isGreaterThan(2);
    }

    @Test
    void aBrokenFrameEndsTheRunAfterAllTheWholeOnes() {
        Map<String, byte[]> faults = Map.of(
                "cut short after", Arrays.copyOf(FRAME, 500),
                "cut short in its header", Arrays.copyOf(FRAME, 5),
                "but the first was 120x80", "P6 60 40 255\n".getBytes(StandardCharsets.US_ASCII),
                "up to 65535", frame(colours(light -> 1), 65535),
                "-c:v ppm", new byte[] {(byte) 0xFF, (byte) 0xD8});
        faults.forEach((told, fault) -> {
            out.reset();
            assertThat(correct(joined(FRAME, FRAME, fault))
                            .failed("frame 3 of standard input", told)
                            .err()
                            .lines())
                    .filteredOn(line -> !line.startsWith("warning"))
                    .hasSize(1);
            assertThat(out.size()).isEqualTo(2 * FRAME.length);
        });
        correct(new byte[0]).failed("nothing came in");
        correct(frame(colours(light -> 5000), WHITE)).failed("high byte first");
    }

    @Test
    void aFullDiskFailsFramesAndText() {
        OutputStream full = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("No space left on device");
            }

            @Override
            public void write(byte[] bytes, int from, int count) throws IOException {
                write(0);
            }
        };

        piped(FRAME, full, "correct", "-p", profile, "--focus", "profile", "-", "-o", "-")
                .failed("standard output", "No space");
        piped(new byte[0], full, "profile", "show", profile, "--json").failed("standard output", "No space");
        piped(new byte[0], full, "profile", "show", profile).failed("standard output", "No space");
    }

    @Test
    void whatAStreamCannotHonourIsWrongUsage() {
        correct(FRAME, "--json").wrongUsage("--json");
        correct(FRAME, "a.png").wrongUsage("- --out -");
        correct(FRAME, "-p", profile).wrongUsage("one --profile");
        correct(FRAME, "--black", 9, "--white", 9).wrongUsage("below --white");
        correct(FRAME, "--bayer", "rggb", "--encoding", "srgb").wrongUsage("linear");
        singlet("correct", "-p", profile, "-").wrongUsage("- --out -");
        assertThat(out.size()).isZero();
    }

    private Run correct(byte[] frames, Object... options) {
        Stream<Object> words =
                Stream.of("correct", "-p", profile, "--focus", "profile", "--quality", "fast", "-", "--out", "-");
        return piped(frames, out, Stream.concat(words, Stream.of(options)).toArray());
    }

    private static Run piped(byte[] in, OutputStream out, Object... words) {
        StringWriter err = new StringWriter();
        Console console = Console.onBytes(
                new ByteArrayInputStream(in), out, StandardCharsets.UTF_8, new PrintWriter(err), false, Map.of());
        int exitCode = Main.run(Stream.of(words).map(String::valueOf).toArray(String[]::new), console);
        return new Run(exitCode, "", err.toString());
    }
}
