package dev.singlet.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    private final StringWriter screen = new StringWriter();
    private long nanos;

    @Test
    void aTerminalGetsOneLineWithTheTimeLeft() {
        ProgressDisplay display = display(console(true));

        reach(display, 0.25, 30);
        assertThat(visible()).containsExactly("a.CR2 [#####---------------] 25%, 1:30 left");

        reach(display, 0.2, 3000);
        assertThat(visible()).containsExactly("a.CR2 [#####---------------] 25%, 2:30:00 left");

        display.close();
        assertThat(visible()).containsExactly("");
    }

    @Test
    void aWarningGoesAboveTheBar() {
        Console console = console(true);
        reach(display(console), 0.5, 10);

        console.warn("dark");

        assertThat(visible()).containsExactly("warning: dark", "a.CR2 [##########----------] 50%, 0:10 left");
    }

    @Test
    void aLogGetsAPlainLineNowAndThen() {
        ProgressDisplay display = display(console(false));

        for (int second = 1; second <= 25; second++) {
            reach(display, second / 25.0, second);
        }

        assertThat(screen.toString().lines())
                .containsExactly("a.CR2", "a.CR2: 40%, 0:15 left", "a.CR2: 80%, 0:05 left");
    }

    @Test
    void quietShowsNoProgress() {
        Console console = console(true);
        console.beQuiet();

        reach(display(console), 0.5, 20);

        assertThat(screen.toString()).isEmpty();
    }

    @Test
    void aNameCannotSteerTheTerminalOrBreakALineOfJson() {
        Console console = console(false);
        console.error("a\u001b[2J\nb");
        console.speakJson();
        console.say("for people");
        console.json(List.of("é\n"));

        assertThat(screen.toString().lines()).containsExactly("error: a?[2J b", "[\"\\u00E9\\n\"]");
    }

    private Console console(boolean terminal) {
        return new Console(new PrintWriter(screen), new PrintWriter(screen), terminal, Map.of());
    }

    private ProgressDisplay display(Console console) {
        return new ProgressDisplay(console, "a.CR2", () -> nanos);
    }

    private void reach(ProgressDisplay display, double fraction, long seconds) {
        nanos = seconds * 1_000_000_000;
        display.reached(fraction);
    }

    /** The lines as a terminal shows them, where text after a carriage return overwrites what was there. */
    private List<String> visible() {
        return List.of(screen.toString().split("\n", -1)).stream()
                .map(line -> {
                    StringBuilder shown = new StringBuilder();
                    for (String stroke : line.split("\r")) {
                        shown.replace(0, stroke.length(), stroke);
                    }
                    return shown.toString().stripTrailing();
                })
                .toList();
    }
}
