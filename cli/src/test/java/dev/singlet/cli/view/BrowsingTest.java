package dev.singlet.cli.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.calibration.Gap;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the page may learn of the machine when the command was given no photos. */
class BrowsingTest {
    @TempDir
    static Path folder;

    private static RunningView view;

    @BeforeAll
    static void start() throws IOException {
        FormulaCamera.write(Photo.of(FormulaCamera.USUAL.shot()), folder.resolve("card/a.tif"));
        Files.copy(folder.resolve("card/a.tif"), folder.resolve("card/.hidden.tif"));
        FormulaCamera.USUAL.writeProfile(folder.resolve("card/tilted.yaml"));
        Files.createDirectories(folder.resolve("card/DCIM"));
        Files.createDirectories(folder.resolve("card/.private"));
        Files.writeString(folder.resolve("card/diary.txt"), "confided");
        Files.writeString(folder.resolve("card/settings.yaml"), "confided: [");
        view = new RunningView(folder, Map.of(), "--no-open", "--focus=profile", "--quality=fast");
    }

    @AfterAll
    static void stop() {
        view.close();
    }

    @Test
    void onlyFoldersPhotosAndProfilesAreListed() {
        JsonNode listing = view.json("GET", "folder?path=" + folder.resolve("card"));

        assertThat(listing.get("folders").findValuesAsText("name"))
                .contains("DCIM")
                .isSubsetOf("DCIM", "corrected");
        assertThat(listing.get("profiles").findValuesAsText("name")).containsExactly("tilted.yaml");
        assertThat(listing.get("photos").toString()).isEqualTo("[\"a.tif\"]");
    }

    @ParameterizedTest
    @CsvSource({"GET, folder", "POST, open", "POST, library"})
    void anyOtherFileIsAnsweredLikeOneThatIsNotThere(String method, String request) {
        String asked = request + "?path=" + folder.resolve("card") + "/";
        String missing = view.text(422, method, asked + "missing");

        for (String name : List.of("diary.txt", "settings.yaml")) {
            assertThat(view.text(422, method, asked + name)).isEqualTo(missing.replace("missing", name));
        }
    }

    @Test
    void aProfileComesIntoTheLibraryAndResultsLieWithTheirPhotos() {
        String set = "?set="
                + view.json("POST", "open?path=" + folder.resolve("card")).get("set");
        assertThat(view.text(422, "POST", "batch" + set)).contains("“Add a lens”");

        view.json("POST", "library?path=" + folder.resolve("card/tilted.yaml"));
        view.json("POST", "batch" + set);

        assertThat(view.endOfBatch().toString()).doesNotContain("diary", "settings.yaml");
        assertThat(folder.resolve("data/singlet/profiles/tilted.yaml")).isNotEmptyFile();
        assertThat(folder.resolve("card/corrected/a.tif")).isNotEmptyFile();
    }

    @Test
    void browsingNeedsTheTokenAndThePagesOwnOrigin() throws IOException {
        String host = "Host: " + view.address.getAuthority();

        assertThat(view.statusOf("GET /folder?path=" + folder, host)).isEqualTo(403);
        assertThat(view.statusOf("GET " + view.address.getPath() + "folder", host, "Origin: http://photos.test"))
                .isEqualTo(403);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0", "2, 0.9, 0", "3, 0.9, 0.8", "4, 0, 0.8", "5, 0, 0", "6, 0.8, 0", "7, 0.8, 0.9", "8, 0, 0.9"})
    void aPlaceToReshootIsMarkedWhereTheUprightShotHasIt(int orientation, double x, double y) {
        Gap topLeft = new Gap(new Region(0, 0, 20, 20), Gap.Cause.COVERED);

        LensRequests.Place place = LensRequests.place(topLeft, new Region(0, 0, 200, 100), orientation);

        assertThat(List.of(place.x(), place.y())).containsExactly(x, y);
    }
}
