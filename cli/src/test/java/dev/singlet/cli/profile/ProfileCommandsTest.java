package dev.singlet.cli.profile;

import static dev.singlet.cli.Run.singletWith;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Folders;
import dev.singlet.cli.Run;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The profile commands, from files to files. */
class ProfileCommandsTest {
    private static final Sensor SENSOR = Sensor.of(300, 200, 3).withWidthMm(24);

    @TempDir
    private Path folder;

    private Run profile(Object... words) {
        Map<String, String> environment = Map.of(
                "XDG_DATA_HOME", folder.resolve("data").toString(),
                "SINGLET_PROFILES", folder.resolve("team").toString());
        return singletWith(
                environment,
                Stream.concat(Stream.of("profile"), Stream.of(words)).toArray());
    }

    /** A lens that blurs by a box three pixels wide, and by one of this side in the top right corner. */
    private static LensProfile boxes(String lens, double fNumber, int cornerSide) {
        PsfField psfs = PsfFields.sampled(SENSOR.bounds(), 4, 4, 3, (x, y, channel) -> {
            int side = x > 290 && y < 10 ? cornerSide : 3;
            Plane box = new Plane(side, side);
            Arrays.fill(box.samples(), 1);
            return Kernel.normalised(box);
        });
        ProfileEntry entry = ProfileEntry.of(
                        new Aperture(fNumber), ProfileEntry.Source.PATTERN, psfs, new FitQuality(0.031, 0.012))
                .withPatches(List.of(
                        new PatchRecord(new Region(0, 0, 100, 100), PatchRecord.Fate.USED, OptionalDouble.of(0.047)),
                        new PatchRecord(
                                new Region(100, 0, 100, 100), PatchRecord.Fate.COVERED, OptionalDouble.empty())));
        return LensProfile.of(lens, SENSOR, entry);
    }

    private Path saved(String name, LensProfile profile) {
        ProfileFiles.write(profile, folder.resolve(name));
        return folder.resolve(name);
    }

    @Test
    void theLibraryTakesInListsHandsOutAndForgets() {
        assertThat(profile("list").succeeded().out()).contains("No profiles");
        Path wide = saved("wide.yaml", boxes("Old 50 f/2", 2, 5));
        profile("add", wide, saved("narrow.yaml", boxes("Old 50 f/2", 8, 3))).succeeded();
        profile("add", wide).succeeded();
        Path repeat = saved("repeat.yaml", boxes("Old 50 f/2", 2, 7));
        profile("add", repeat).failed("f/2", "--force");
        assertThat(profile("list").succeeded().out()).contains("Old 50 f-2", "f/2, f/8", "300x200");

        Path exported = folder.resolve("out.yaml");
        profile("export", "old 50 f/2", "--aperture", "f2", "--out", exported).succeeded();
        assertThat(exported).hasSameBinaryContentAs(wide);
        profile("export", "old 50 f/2", "--out", exported).failed("--force");
        profile("export", "old 50 f/2", "--aperture", "f4", "--out", exported).failed("f/2, f/8");

        profile("add", "--force", repeat).succeeded();
        profile("remove", "Old 50 f/2", "--aperture", "8").succeeded();
        profile("export", "Old 50 f-2", "--out", exported, "--force").succeeded();
        assertThat(exported).hasSameBinaryContentAs(repeat);
        profile("remove", "../../../wide").failed("no profile");
        profile("remove", "Old 50 f/2").succeeded();
        assertThat(Folders.filesIn(folder.resolve("data"))).isEmpty();
        assertThat(wide).exists();
    }

    @Test
    void aTeamsFolderComesAfterOnesOwnAndIsChangedOnlyOnRequest() throws IOException {
        profile("add", "--shared", saved("a.yaml", boxes("lens", 2, 3))).succeeded();
        Files.writeString(folder.resolve("team/broken.yaml"), "singlet_profile: 1\n");
        assertThat(profile("show", "lens").succeeded().out()).contains("f/2");
        profile("remove", "lens").failed("--shared");
        profile("add", saved("b.yaml", boxes("other", 4, 3)), "--lens", "lens").succeeded();
        assertThat(profile("show", "lens").succeeded().out()).contains("f/4").doesNotContain("f/2");
        Run list = profile("list", "--json").succeeded();
        assertThat(list.json())
                .extracting(line -> line.get("hidden").asBoolean())
                .containsExactly(false, true);
        assertThat(list.err()).contains("broken.yaml");
        profile("show", "lenz").failed("no profile 'lenz'", "lens");
        profile("remove", "lens", "--shared").succeeded();
        assertThat(Folders.filesIn(folder.resolve("team"))).containsExactly("broken.yaml");
    }

    @Test
    void aHostileProfileIsRefusedAndTheRestAreAdded() throws IOException {
        Path good = saved("good.yaml", boxes("lens", 2, 3));
        Path climber = Files.writeString(
                folder.resolve("climber.yaml"), Files.readString(good).replace("\"lens\"", "../../escaped"));
        Path cut = Files.writeString(
                folder.resolve("cut.yaml"), Files.readString(good).substring(0, 900));
        profile("add", climber, cut, good).failed("climber.yaml", "cannot be a lens name", "cut.yaml", "checksum");
        assertThat(Folders.filesIn(folder.resolve("data"))).containsExactly("singlet/profiles/lens.yaml");
    }

    @Test
    void mergeJoinsAperturesAndNotesOfOneLens() {
        Path wide = saved("wide.yaml", boxes("lens", 2, 5).withNotes("Monday"));
        Path narrow = saved("narrow.yaml", boxes("copy", 8, 3).withNotes("Tuesday"));
        Path out = folder.resolve("both.yaml");
        profile("merge", wide, narrow, "--out", out).failed("--lens");
        profile("merge", wide, saved("again.yaml", boxes("lens", 2, 7)), "--out", out)
                .failed("again.yaml", "--force");
        assertThat(out).doesNotExist();
        profile("merge", narrow, wide, "--lens", "both", "--out", out).succeeded();
        LensProfile merged = ProfileFiles.read(out);
        assertThat(List.of(merged.lens(), merged.describeApertures(), merged.notes()))
                .containsExactly("both", "f/2, f/8", "Tuesday\nMonday");
    }

    @Test
    void showGivesTheSameFiguresToPeopleAndPrograms() {
        Path file = saved("a.yaml", boxes("lens", 2, 3));
        assertThat(profile("show", file).succeeded().out())
                .contains("24 mm wide", "3.1% on held-out", "1 used, 1 covered", "0.210 cycles/px (2.6 lp/mm)");
        JsonNode entry =
                profile("show", file, "--json").succeeded().json().get(0).at("/entries/0");
        // (1 + 2 cos 2πf) / 3 is one half here.
        assertThat(entry.at("/centre/mtf50").asDouble()).isCloseTo(Math.acos(0.25) / (2 * Math.PI), within(0.002));
        assertThat(entry.get("patchesUsed").asInt()).isEqualTo(1);
        assertThat(entry.get("cornerLight").isNull()).isTrue();
    }

    @Test
    void diffSaysWhereAndHowMuch() {
        Path first = saved("a.yaml", boxes("lens", 2, 3));
        Path second = saved("b.yaml", boxes("copy", 2, 9));
        assertThat(profile("diff", first, first).succeeded().out()).contains("0.0%: these are the same PSFs");
        assertThat(profile("diff", first, second).succeeded().out()).contains("most at the top right");
        JsonNode json =
                profile("diff", first, second, "--json").succeeded().json().get(0);
        assertThat(json.get("verdict").asText()).isNotEqualTo("agree");
        assertThat(json.at("/places/2/worst").asDouble()).isGreaterThan(0.2);
        assertThat(json.at("/places/6/worst").asDouble()).isLessThan(1e-3);
        profile("diff", first, second, "--aperture", "f8").failed("no entry for f/8");
    }

    @Test
    void aSimulatedProfileIsMarkedWhereverItIsShown() throws IOException {
        Path file = folder.resolve("traced.yaml");
        profile(
                        "simulate",
                        "plano-convex-130",
                        "--sensor",
                        "240x60",
                        "--sensor-width",
                        "24",
                        "--aperture",
                        "f5.6",
                        "--aperture",
                        "f11",
                        "--out",
                        file)
                .succeeded();
        profile("simulate", "plano-convex-130", "--aperture", "f11", "--out", file)
                .failed("--force");
        profile("add", file).succeeded();
        Path page = folder.resolve("page.html");
        for (Run run : List.of(
                profile("list"),
                profile("show", file),
                profile("diff", file, file),
                profile("report", file, "--out", page))) {
            assertThat(run.succeeded().out()).contains("(simulated)");
        }
        assertThat(Files.readString(page)).contains("f/11 <span class=\"simulated\">");
        assertThat(Files.readString(file)).contains("# SIMULATED");
        assertThat(profile("show", file, "--json")
                        .json()
                        .get(0)
                        .get("simulated")
                        .asBoolean())
                .isTrue();
        assertThat(ProfileTransfer.fit(
                                ProfileFiles.read(file),
                                new Capture(Sensor.of(240, 60, 3), Optional.of(new Aperture(11)), false))
                        .notes())
                .singleElement()
                .asString()
                .contains("simulated");
    }

    @Test
    void simulateReadsAZemaxFileForTheSensorOfAPhoto() throws IOException {
        String zemax =
                "MODE SEQ\nENPD 10\nSURF 0\n DISZ INFINITY\nSURF 1\n CURV 0.02\n DISZ 3\n GLAS N-BK7\nSURF 2\n DISZ 95\nSURF 3\n";
        Path lens = Files.writeString(folder.resolve("mine.zmx"), zemax, StandardCharsets.UTF_16);
        Path photo = folder.resolve("photo.tif");
        PhotoFiles.write(Photo.of(Picture.of(new Plane(200, 50))), photo, OutputFormat.TIFF, "");
        assertThat(profile("simulate", lens, "--like", photo, "--out", folder)
                        .succeeded()
                        .err())
                .contains("--sensor-width");
        LensProfile traced = ProfileFiles.read(folder.resolve("mine-simulated.yaml"));
        assertThat(traced.sensor().describe()).isEqualTo("200x50 pixels, 23.5 mm wide, one grey channel");
        assertThat(traced.apertures()).containsExactly(new Aperture(9.7));
        profile("simulate", Files.writeString(lens, zemax.replace("N-BK7", "ZERODUR")), "--out", folder)
                .failed("mine.zmx", "ZERODUR");
        profile("simulate", "triplet").failed("plano-convex-130");
    }

    private Run correct(Path profile, int width, int height, Object... options) {
        Plane ramp = new Plane(width, height);
        for (int i = 0; i < ramp.samples().length; i++) {
            ramp.samples()[i] = 0.1f + 0.05f * (i % 13);
        }
        Path photo = folder.resolve("photo.jpg");
        Photo developed = Photo.of(Picture.of(Planes.affine(ramp, 0.8, 0), ramp, ramp))
                .withMetadata(Metadata.NONE.withCamera("Maker", "One"));
        PhotoFiles.write(developed, photo, OutputFormat.JPEG, "");
        Stream<Object> words = Stream.of(
                "correct", "-p", profile, photo, "--out", folder.resolve("out"), "--force", "--crop", "0,0,32,32");
        return Run.singlet(Stream.concat(words, Stream.of(options)).toArray());
    }

    @Test
    void correctTellsWhatATransferCostsAndAsksForWhatItLacks() {
        Sensor raw = new Sensor(
                300,
                200,
                OptionalDouble.of(24),
                ChannelKind.CAMERA,
                3,
                Optional.of("Maker One"),
                List.of(1.2, -0.2, 0.0, -0.1, 1.2, -0.1, 0.0, -0.2, 1.2));
        List<ProfileEntry> entries =
                boxes("lens", 2, 5).merge(boxes("lens", 8, 3), false).entries();
        Path file = saved("raw.yaml", new LensProfile("lens", "", raw, entries));
        correct(file, 296, 196, "--focus", "profile").failed("--aperture");
        assertThat(correct(file, 296, 196, "--aperture", "f16").succeeded().err())
                .contains("outside the calibrated range", "measured from RAW", "converted");
        correct(file, 450, 300, "--aperture", "f8").failed("450x300", "--sensor-width");
        correct(file, 450, 300, "--aperture", "f8", "--sensor-width", "36").failed("too little");
        assertThat(correct(file, 450, 300, "--aperture", "f8", "--sensor-width", "27")
                        .succeeded()
                        .err())
                .contains("beyond the measured field", "1.3 times finer");
    }

    private Path hostileReport() {
        Path file = saved(
                "a.yaml",
                boxes("</title><script>document.title='owned'</script>", 2, 5)
                        .withNotes("<img src=x onerror=alert(1)> & \"more\""));
        Path page = folder.resolve("page.html");
        profile("report", file, "--out", page).succeeded();
        return page;
    }

    @Test
    void theReportIsOnePageOnWhichNamesStayText() throws IOException {
        Path page = hostileReport();
        assertThat(Files.readString(page))
                .contains(
                        "data:image/png",
                        "<h3>MTF</h3>",
                        "<h3>MTF50</h3>",
                        "<h3>Lateral colour</h3>",
                        ">covered<",
                        ">4.7%<")
                .contains("&lt;script&gt;", "&lt;img src=x onerror=alert(1)&gt; &amp; &quot;more&quot;")
                .doesNotContain("<script", "http:", "https:", "NaN");
        profile("report", folder.resolve("a.yaml"), "--out", page).succeeded();
        profile("report", folder.resolve("a.yaml"), "--out", folder.resolve("a.yaml"))
                .failed("not a Singlet report");
    }
}
