package dev.singlet.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Python, for the tests that need one of its packages. */
public final class Python {
    /** The one on the PATH may be a user's own, which does not see the system's packages. */
    private static final List<String> INTERPRETERS = List.of("/usr/bin/python3", "python3");

    private Python() {}

    /** An interpreter that can run this statement. Skips the test if there is none; under CI, fails it. */
    public static String thatRuns(String statement) {
        Optional<String> found =
                INTERPRETERS.stream().filter(python -> runs(python, statement)).findFirst();
        if ("true".equals(System.getenv("CI"))) {
            assertThat(found).as("a Python that runs: %s", statement).isPresent();
        }
        assumeTrue(found.isPresent(), "no Python runs: " + statement);
        return found.orElseThrow();
    }

    private static boolean runs(String python, String statement) {
        try {
            return Programs.run(Programs.command(python, "-c", statement)).exitCode() == 0;
        } catch (IOException missing) {
            return false;
        }
    }
}
