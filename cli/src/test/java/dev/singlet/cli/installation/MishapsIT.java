package dev.singlet.cli.installation;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.Programs.run;
import static dev.singlet.cli.installation.Unpacked.scriptIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Programs;
import dev.singlet.cli.Run;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Batches as whole processes that are killed, starved or run side by side. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = Unpacked.ARCHIVE, matches = ".+")
class MishapsIT {
    private static final String CORRECT = "singlet correct --profile plano130.yaml --quality fast raw";

    /** Large enough that writing a PNG of it can be caught in the act. */
    private static final FormulaCamera LARGE = new FormulaCamera(480, 320, 3, 120, 16);

    private Path folder;
    private Path raw;
    private Path out;

    @BeforeEach
    void makeFolders(@TempDir Path folder) throws IOException {
        this.folder = folder;
        raw = Files.createDirectory(folder.resolve("raw"));
        out = folder.resolve("corrected");
    }

    @Test
    void aKillInMidWriteLeavesTheEarlierResultAndTheNextRunFinishes() throws IOException {
        shoot(LARGE, "a.tif");
        Path result = out.resolve("a.png");
        PhotoFiles.write(Photo.of(FormulaCamera.USUAL.scene()), result, OutputFormat.PNG, "");
        byte[] earlier = Files.readAllBytes(result);

        Process process = stoppedInMidWrite(CORRECT + " --format png --force");
        signal(process, "KILL");
        Programs.finish(process);

        assertThat(result).hasBinaryContent(earlier);
        Files.delete(result);
        run(scriptIn(folder, CORRECT + " --format png")).succeeded();
        assertThat(PhotoFiles.read(result).picture().width()).isEqualTo(LARGE.width());
    }

    @Test
    void ctrlCInMidWriteLeavesNoTemporaryFile() throws IOException {
        shoot(LARGE, "a.tif");

        Process process = stoppedInMidWrite(CORRECT + " --format png");
        signal(process, "INT");
        signal(process, "CONT");
        Run run = Programs.finish(process);

        assertThat(filesIn(out)).isSubsetOf("a.png");
        assertThat(run.err()).doesNotContain("error");
    }

    @Test
    void ctrlCLeavesNoChildProcess() throws IOException {
        shoot(FormulaCamera.USUAL, "a.NEF");
        // A LibRaw that never ends.
        Path libRaw = Files.createDirectory(folder.resolve("bin")).resolve("raw-identify");
        Files.writeString(libRaw, "#!/bin/sh\ntouch started\nexec sleep 300\n");
        assertThat(libRaw.toFile().setExecutable(true)).isTrue();
        Process process = interruptible("PATH=\"$PWD/bin:$PATH\" " + CORRECT);
        await(process, () -> Files.exists(folder.resolve("started")));
        List<ProcessHandle> children = process.children().toList();

        signal(process, "INT");

        Run run = Programs.finish(process);
        assertThat(run.exitCode()).isEqualTo(130);
        assertThat(run.err()).doesNotContain("error");
        assertThat(children).hasSize(1);
        children.get(0).onExit().orTimeout(1, TimeUnit.MINUTES).join();
    }

    @Test
    void aDiskThatTakesNoMoreLeavesNoPartOfAPicture() throws IOException {
        shoot(FormulaCamera.USUAL, "a.tif");
        run(scriptIn(folder, CORRECT)).succeeded();
        byte[] earlier = Files.readAllBytes(out.resolve("a.tif"));

        // A limit on a file's size fails a write half-way as a full disk does, and needs no root.
        run(scriptIn(folder, "ulimit -f 20; " + CORRECT + " --strength 2")).failed("corrected/a.tif: ");

        assertThat(filesIn(out)).containsExactly("a.tif");
        assertThat(out.resolve("a.tif")).hasBinaryContent(earlier);
    }

    @Test
    void tooLittleMemoryIsToldFromTheHeaderAndTheRestGoOn() throws IOException {
        shoot(FormulaCamera.USUAL, "b.tif");
        PhotoFiles.write(Photo.of(Picture.of(new Plane(4000, 3000))), raw.resolve("a.jpg"), OutputFormat.JPEG, "");

        Run run = run(scriptIn(folder, "SINGLET_JAVA_OPTS=-Xmx200m " + CORRECT));

        run.failed("a.jpg: a photo of 4000x3000 pixels needs about", "SINGLET_JAVA_OPTS=-Xmx");
        assertThat(filesIn(out)).containsExactly("b.tif");
    }

    @Test
    void memoryStaysFlatOverTwoHundredPhotos() throws IOException {
        Path first = shoot(FormulaCamera.USUAL, "0.tif");
        // A few more, so that the process is still there to be measured after the 200th.
        for (int i = 1; i < 220; i++) {
            Files.copy(first, raw.resolve(i + ".tif"));
        }
        // With the heap fixed and touched, and no optimising compiler at work, whatever grows is a leak.
        String java = "SINGLET_JAVA_OPTS='-Xms96m -Xmx96m -Xmn16m -XX:+AlwaysPreTouch -XX:TieredStopAtLevel=1' ";
        Process process =
                interruptible(java + CORRECT + "  --focus profile --quality fast --quiet --json --format jpg");
        List<Long> kilobytes = new ArrayList<>();
        BufferedReader lines = process.inputReader();
        while (kilobytes.size() < 200) {
            assertThat(lines.readLine()).contains("\"done\"");
            String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
            kilobytes.add(Long.parseLong(status.replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1")));
        }
        Programs.finish(process).succeeded();

        long onePlaneEach = 150L * FormulaCamera.USUAL.width() * FormulaCamera.USUAL.height() * Float.BYTES / 1024;
        assertThat(kilobytes.get(199) - kilobytes.get(49)).isLessThan(onePlaneEach);
    }

    @Test
    void theManualsLineForSeveralMachinesWorksEvenTwiceAtOnce() throws IOException {
        Programs.require("parallel");
        shoot(FormulaCamera.USUAL, "a b.tif");
        Files.copy(raw.resolve("a b.tif"), raw.resolve("c.tif"));
        // To GNU parallel, a colon is this machine, reached without ssh.
        Files.writeString(folder.resolve("machines"), ":\n");
        String line = Files.readString(Path.of("../docs/batches.md"))
                .replaceFirst("(?s).*```sh\n(find [^`]*parallel[^`]*)```.*", "$1")
                .replace("*.CR2", "*.tif");

        Process one = scriptIn(folder, line).start();
        run(scriptIn(folder, line)).succeeded();
        Programs.finish(one).succeeded();

        assertThat(filesIn(out)).containsExactly("a b.tif", "c.tif");
        assertThat(Run.singlet("correct", "--profile", folder.resolve("plano130.yaml"), raw, "--out", out)
                        .out())
                .contains("0 done, 2 skipped");
    }

    private Path shoot(FormulaCamera bench, String name) {
        bench.writeProfile(folder.resolve("plano130.yaml"));
        return FormulaCamera.write(Photo.of(bench.scene()), raw.resolve(name));
    }

    /** Starts a command that heeds Ctrl-C even if this test runs as a background job, which ignores it. */
    private Process interruptible(String command) throws IOException {
        return scriptIn(folder, "exec env --default-signal=INT " + command).start();
    }

    private Process stoppedInMidWrite(String command) throws IOException {
        Process process = interruptible(command);
        BooleanSupplier writing = () -> {
            String[] names = out.toFile().list();
            return names != null && Stream.of(names).anyMatch(name -> name.endsWith(".part"));
        };
        // Started beforehand and set off by closing its input: starting it then might take longer than the write.
        Process stopper =
                scriptIn(folder, "read go || kill -s STOP " + process.pid()).start();
        await(process, writing);
        Programs.finish(stopper).succeeded();
        assertThat(writing.getAsBoolean()).as("caught in mid-write").isTrue();
        return process;
    }

    private void signal(Process process, String name) throws IOException {
        run(scriptIn(folder, "kill -s " + name + " " + process.pid())).succeeded();
    }

    private static void await(Process process, BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            assertThat(process.isAlive()).as("still running").isTrue();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }
}
