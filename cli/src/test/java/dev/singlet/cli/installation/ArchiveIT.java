package dev.singlet.cli.installation;

import static dev.singlet.cli.Programs.run;
import static dev.singlet.cli.installation.Unpacked.HOME;
import static dev.singlet.cli.installation.Unpacked.scriptIn;
import static dev.singlet.cli.installation.Unpacked.singletIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.Programs;
import dev.singlet.cli.Run;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.photo.Photo;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@EnabledOnOs({OS.LINUX, OS.MAC})
@EnabledIfSystemProperty(named = Unpacked.ARCHIVE, matches = ".+")
class ArchiveIT {
    private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");

    @TempDir
    Path folder;

    /** The Java that runs the tests, and one of each version from 17 up that Linux has installed; oldest first. */
    static List<Path> javas() throws IOException {
        Map<Integer, Path> homes = new TreeMap<>();
        homes.put(Runtime.version().feature(), Path.of(System.getProperty("java.home")));
        for (File home : Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0])) {
            Path release = home.toPath().resolve("release");
            Matcher version = VERSION.matcher(Files.exists(release) ? Files.readString(release) : "");
            if (version.find() && Integer.parseInt(version.group(1)) >= 17) {
                homes.putIfAbsent(Integer.valueOf(version.group(1)), home.toPath());
            }
        }
        return List.copyOf(homes.values());
    }

    @ParameterizedTest
    @MethodSource("javas")
    void correctsThroughALinkInTheCLocaleWithoutAWarning(Path java) throws IOException {
        FormulaCamera.USUAL.writeProfile(folder.resolve("tilted.yaml"));
        FormulaCamera.write(Photo.of(FormulaCamera.USUAL.shot()), folder.resolve("a.tif"));
        // The shell spells the names, since this test may itself run in the C locale.
        ProcessBuilder script = scriptIn(folder, """
                name=$(printf 'Gr\\303\\274\\303\\237e \\345\\206\\231\\347\\234\\237')
                mkdir "$name" && mv a.tif "$name/$name.TIF"
                ln -s "$(command -v singlet)" link
                ./link correct --profile tilted.yaml --quality fast --compare "$name"
                ls corrected
                rm -r link "$name" corrected
                """);
        script.environment().put("JAVA_HOME", java.toString());
        // No archive of classes is made for each Java.
        script.environment().put("SINGLET_JAVA_OPTS", "-Dsinglet.classes=");
        script.environment().put("LANG", "C");
        script.environment().put("LC_ALL", "C");

        Run run = run(script).succeeded();

        assertThat(run.err().lines()).containsExactly("[1/1] Grüße 写真.TIF");
        assertThat(run.out().lines().filter(line -> !line.contains("held back")))
                .containsExactly(
                        "Grüße 写真/Grüße 写真.TIF -> corrected/Grüße 写真.tif, corrected/Grüße 写真-compare.png",
                        "Grüße 写真-compare.png",
                        "Grüße 写真.tif");
    }

    /** The demo goes through every module and library; the newest Java is the one most likely to object. */
    @Test
    void runsTheDemoOnTheNewestJavaWithoutAWarning() throws IOException {
        ProcessBuilder demo = singletIn(folder, "demo", "--sensor", "480x400");
        demo.environment().put("JAVA_HOME", javas().get(javas().size() - 1).toString());

        assertThat(run(demo).succeeded().err()).doesNotContain("WARNING", "VM warning");
        assertThat(folder.resolve("singlet-demo/before-after.png")).isNotEmptyFile();
    }

    @Test
    void startsFromItsArchiveOfClassesUnlessThatIsCutShortOrDamaged() throws IOException {
        Path archive;
        try (Stream<Path> files = Files.list(HOME.resolve("cache"))) {
            archive = files.filter(file -> file.toString().endsWith(".jsa"))
                    .findFirst()
                    .orElseThrow();
        }
        byte[] sound = Files.readAllBytes(archive);
        byte[] withHole = sound.clone();
        Arrays.fill(withHole, sound.length / 4, sound.length / 2, (byte) 0);
        ProcessBuilder command = singletIn(folder, "--version");
        command.environment().put("SINGLET_JAVA_OPTS", "-Xlog:class+load");
        // Java's own archive lacks this class. From a folder with a space in its name, Java 17 shares none of
        // Singlet's.
        String shared = "sun.reflect.generics.parser.SignatureParser source: shared";

        try {
            for (byte[] damaged : List.of(Arrays.copyOf(sound, sound.length / 2), withHole)) {
                Files.write(archive, damaged);
                assertThat(run(command).succeeded().out()).doesNotContain(shared);
            }
        } finally {
            Files.write(archive, sound);
        }
        assertThat(run(command).succeeded().out()).contains(shared);
    }

    @Test
    void knowsItsVersionAndComesWithItsPapers() throws IOException {
        assertThat(run(singletIn(folder, "--version")).succeeded().out()).matches("singlet \\d+\\.\\d+\\.\\d+.*\n");
        assertThat(HOME.resolve("bin/singlet.cmd")).content().contains("dev.singlet.cli.Main %*\r\n");
        assertThat(HOME.resolve("LICENSE")).content().contains("Apache License");
        assertThat(HOME.resolve("docs/commands.md")).isNotEmptyFile();
        assertThat(HOME.resolve("share/darktable/singlet.lua")).isNotEmptyFile();
    }

    @Test
    void everyLinkInItsPagesLeadsToAFile() throws IOException {
        Pattern link = Pattern.compile("]\\((?!\\w+:)([^)#]+)");
        try (Stream<Path> files = Files.walk(HOME)) {
            List<Path> targets = new ArrayList<>();
            for (Path page :
                    files.filter(file -> file.toString().endsWith(".md")).toList()) {
                link.matcher(Files.readString(page))
                        .results()
                        .forEach(found -> targets.add(page.resolveSibling(found.group(1))));
            }
            assertThat(targets).isNotEmpty().allMatch(Files::exists);
        }
    }

    @Test
    void aTildeAfterAnEqualsSignIsTheHomeFolder() throws IOException {
        FormulaCamera.USUAL.writeProfile(folder.resolve("tilted 58 f-2.yaml"));
        FormulaCamera.write(Photo.of(FormulaCamera.USUAL.scene()), folder.resolve("a.tif"));

        // The profile is named as its lens is, with the slash that no file's name can have.
        run(scriptIn(
                        folder,
                        "HOME=$PWD/home singlet correct --profile 'tilted 58 f/2' --quality fast a.tif --out=~/sharp"))
                .succeeded();

        assertThat(folder.resolve("home/sharp/a.tif")).isNotEmptyFile();
    }

    @Test
    void saysWhenJavaIsMissingOrTooOld() throws IOException {
        ProcessBuilder command = singletIn(folder, "--version");
        command.environment().put("JAVA_HOME", folder.toString());
        run(command).failed("holds no Java");

        run(scriptIn(folder, "mkdir bin; touch bin/java; chmod +x bin/java; echo 'JAVA_VERSION=\"11.0.2\"' >release"));
        run(command).failed("older than Java 17");
    }

    @Test
    void theManPageIsSoundRoff() throws IOException {
        Programs.require("groff");

        Run page = run(Programs.command(
                        "groff", "-man", "-ww", "-Tascii", "-P-cbou", HOME + "/share/man/man1/singlet.1"))
                .succeeded();

        assertThat(page.err()).isEmpty();
        assertThat(page.out()).contains("singlet correct", "--sensor-width MM", "EXIT STATUS");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void bashCompletesCommandsOptionsAndChoices() throws IOException {
        String script = """
                source "$0"
                try() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; _complete_singlet; echo "${COMPREPLY[@]}"; }
                try singlet corr
                try singlet correct --sens
                try singlet correct --method hy
                """;

        Run run = run(Programs.command("bash", "-c", script, HOME + "/share/bash-completion/completions/singlet"));

        assertThat(run.out().lines()).containsExactly("correct", "--sensor-width", "hyper-laplacian");
    }
}
