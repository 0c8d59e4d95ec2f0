package dev.singlet.cli.profile;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Run;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Units of one lens with third-order aberrations, each built with one fault. */
class UnitsTest {
    private static final Sensor SENSOR = Sensor.of(600, 400, 3).withWidthMm(3);
    private static final double F_NUMBER = 2.8;
    private static final double PITCH_MM = 0.005;
    /** In pixels of defocus; blue focuses first. */
    private static final double AXIAL_COLOUR = 0.4;

    private static final int RADIUS = 12;
    private static final int RAYS_ACROSS = 61;

    @TempDir
    private static Path folder;

    private static Path good;
    private static Path tilted;

    /**
     * @param backMm how much farther from the lens the sensor lies
     * @param tiltDegrees by which its top left corner leans away from the lens
     * @param axialComa in pixels, as a decentred element adds it everywhere
     * @param spherical in pixels at the pupil's rim
     */
    private record Unit(double backMm, double tiltDegrees, double axialComa, double spherical) {
        Path saved(String name) {
            PsfField psfs =
                    PsfFields.sampled(SENSOR.bounds(), 7, 5, 3, (x, y, channel) -> psf(x - 299.5, y - 199.5, channel));
            ProfileEntry entry =
                    ProfileEntry.of(new Aperture(F_NUMBER), ProfileEntry.Source.PATTERN, psfs, FitQuality.EXACT);
            ProfileFiles.write(LensProfile.of(name, SENSOR, entry), folder.resolve(name + ".yaml"));
            return folder.resolve(name + ".yaml");
        }

        /** The rim's rays of a simple lens cross the axis first, so they spread as those of a sensor too far back do. */
        private Kernel psf(double x, double y, int channel) {
            double back = backMm / PITCH_MM - Math.tan(Math.toRadians(tiltDegrees)) * (x + y) / Math.sqrt(2);
            double defocus = back / (2 * F_NUMBER) - 1.5 + AXIAL_COLOUR * (channel - 1) + (x * x + y * y) / (360 * 360);
            double comaX = 0.4 * x / 360 + axialComa;
            double comaY = 0.4 * y / 360;
            Plane spot = new Plane(2 * RADIUS + 1, 2 * RADIUS + 1);
            for (int row = 0; row < RAYS_ACROSS; row++) {
                for (int column = 0; column < RAYS_ACROSS; column++) {
                    double u = 2.0 * column / (RAYS_ACROSS - 1) - 1;
                    double v = 2.0 * row / (RAYS_ACROSS - 1) - 1;
                    double zone = u * u + v * v;
                    double along = 2 * (u * comaX + v * comaY) - defocus - spherical * zone;
                    if (zone <= 1) {
                        splat(spot, RADIUS + u * along + comaX * zone, RADIUS + v * along + comaY * zone);
                    }
                }
            }
            return Kernel.normalised(spot);
        }

        private static void splat(Plane spot, double x, double y) {
            for (int row = (int) y; row <= (int) y + 1; row++) {
                for (int column = (int) x; column <= (int) x + 1; column++) {
                    double share = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
                    spot.set(column, row, spot.at(column, row) + (float) share);
                }
            }
        }
    }

    @BeforeAll
    static void build() {
        good = new Unit(0, 0, 0, 3).saved("good");
        tilted = new Unit(0, 1, 0, 3).saved("tilted");
    }

    @Test
    void eachUnitGetsItsVerdictAndItsCause() {
        List<JsonNode> rows = singlet(
                        "profile",
                        "diff",
                        good,
                        new Unit(0.002, 0, 0, 3).saved("close"),
                        new Unit(0.03, 0, 0, 3).saved("back"),
                        new Unit(-0.04, 0, 0, 3).saved("forward"),
                        tilted,
                        new Unit(0, 0, 0.9, 3).saved("decentred"),
                        folder.resolve("missing.yaml"),
                        "--limit",
                        "8%",
                        "--json")
                .failed("missing.yaml")
                .json();

        assertThat(rows)
                .extracting(row -> row.get("passed").asBoolean())
                .containsExactly(true, false, false, false, false, false);
        assertThat(rows)
                .extracting(row -> row.path("cause").asText(""))
                .containsExactly("", "focus", "focus", "tilt", "decentring", "");
        assertThat(rows.get(1).at("/misalignment/defocusMm").asDouble()).isCloseTo(0.03, within(0.009));
        assertThat(rows.get(2).at("/misalignment/defocusMm").asDouble()).isCloseTo(-0.04, within(0.008));
        assertThat(rows.get(3).at("/misalignment/tiltDegrees").asDouble()).isCloseTo(1, within(0.2));
        assertThat(rows.get(3).at("/misalignment/nearSide").asText()).isEqualTo("top left");
        assertThat(rows.get(5).get("error").asText()).contains("missing.yaml");
    }

    @Test
    void onlyALimitMakesADifferenceAFailure() {
        assertThat(singlet("profile", "diff", good, tilted).succeeded().out())
                .contains("tilt", "nearer at the top left");
        assertThat(singlet("profile", "diff", good, good, "--limit", 1)
                        .succeeded()
                        .out())
                .contains("1 passed, 0 failed");

        Run run = singlet("profile", "diff", good, good, tilted, "--limit", 8);

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out().lines().filter(line -> line.contains("FAIL")))
                .singleElement()
                .asString()
                .contains("tilted.yaml", "tilt:");
    }

    @Test
    void theWeakestCornerFailsAUnitWhoseCentreIsSharp() {
        JsonNode entry = singlet("profile", "show", good, "--json")
                .succeeded()
                .json()
                .get(0)
                .at("/entries/0");
        double centre = entry.at("/centre/mtf50").asDouble();
        double corners = entry.at("/corners/mtf50").asDouble();

        Run run = singlet(
                "profile",
                "show",
                good,
                tilted,
                "--json",
                "--min-centre",
                0.95 * centre,
                "--min-corners",
                0.9 * corners);

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.json()).extracting(row -> row.get("passed").asBoolean()).containsExactly(true, false);
        assertThat(run.json().get(1).at("/entries/0/weakestCorner/place").asText())
                .isEqualTo("top left");
        assertThat(singlet("profile", "show", good, "--min-centre", 1.05 * centre)
                        .exitCode())
                .isEqualTo(1);
        singlet("profile", "show", good, "--min-centre", 40).wrongUsage("cycles per pixel");
    }
}
