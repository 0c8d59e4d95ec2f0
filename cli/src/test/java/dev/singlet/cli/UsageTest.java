package dev.singlet.cli;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.Flags;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class UsageTest {
    static Stream<String> commands() {
        return below(CommandTree.build()).map(CommandSpec::qualifiedName);
    }

    private static Stream<CommandSpec> below(CommandLine command) {
        return Stream.concat(
                Stream.of(command.getCommandSpec()),
                command.getSubcommands().values().stream()
                        .filter(subcommand -> !subcommand.getCommandSpec().helpCommand())
                        .flatMap(UsageTest::below));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void helpOpensWithAnExampleAndFitsATerminal(String command) {
        String help = singlet((Object[])
                        (command + " --help").substring("singlet ".length()).split(" "))
                .succeeded()
                .out();

        assertThat(help.substring(0, help.indexOf("Usage:")))
                .startsWith("Example")
                .contains("  " + command);
        assertThat(help.lines()).allMatch(line -> line.length() <= 80);
    }

    @Test
    void everyReleasedCommandOptionAndChoiceIsStillThere() throws IOException {
        Map<String, CommandSpec> commands =
                below(CommandTree.build()).collect(Collectors.toMap(CommandSpec::qualifiedName, spec -> spec));

        for (String line : Files.readAllLines(Path.of("../config/released-options.txt"))) {
            if (!line.startsWith("#")) {
                String[] parts = line.split(": ", 2);
                assertThat(commands).containsKey(parts[0]);
                assertThat(commands.get(parts[0]).options().stream().flatMap(UsageTest::spellings))
                        .as(parts[0])
                        .contains(parts[1].split(" "));
            }
        }
    }

    private static Stream<String> spellings(OptionSpec option) {
        List<String> choices = option.type().isEnum() ? Words.wordsFor(option.type()) : List.of();
        return Stream.concat(
                Stream.of(option.names()), choices.stream().map(choice -> option.longestName() + "=" + choice));
    }

    @Test
    void everySettingOfTheLibraryHasAnOption() {
        List<String> options = below(CommandTree.build())
                .flatMap(command -> command.optionsMap().keySet().stream())
                .toList();

        assertThat(Setting.values()).allMatch(setting -> options.contains(Flags.named(setting.toString())));
    }

    @Test
    void theReferenceNamesEveryCommandAndOption() throws IOException {
        String reference = Files.readString(Path.of("../docs/commands.md"));

        below(CommandTree.build()).forEach(command -> {
            assertThat(reference).contains(command.qualifiedName());
            assertThat(command.options().stream()
                            .filter(option -> !option.hidden())
                            .map(OptionSpec::longestName))
                    .as(command.qualifiedName())
                    .allMatch(name -> reference.matches("(?s).*`" + name + "[ `].*"));
        });
    }

    @Test
    void tellsItsVersion() {
        assertThat(singlet("--version").succeeded().out()).startsWith("singlet ");
    }

    @Test
    void withoutACommandListsThem() {
        Run run = singlet();

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("Commands:", "Removes a calibrated lens's blur");
    }

    @Test
    void suggestsWhatWasMeant() {
        singlet("corect").wrongUsage("Did you mean correct");
        singlet("correct", "-p", "x", "--qualty", "fast", "a.tif").wrongUsage("--quality", "singlet correct --help");
        singlet("correct", "a.tif").wrongUsage("--profile");
    }

    @ParameterizedTest
    @CsvSource({
        "--threads, 0, whole number from 1",
        "--strength, NaN, not a number",
        "--sensor-width, -3, above 0",
        "--crop, 10x10, 'x,y,width,height'",
        "--quality, great, 'fast, normal, best'",
        "--format, gif, 'tif, png, jpg'",
        "--aperture, wide, wide",
        "--out, '', empty"
    })
    void aBadValueIsWrongUsage(String option, String value, String told) {
        singlet("correct", "--profile", "x", "a.tif", option, value).wrongUsage(option, told);
    }

    @Command(name = "broken")
    private static final class Broken extends Subcommand {
        @Override
        protected ExitCode run(Console console) {
            throw new IllegalStateException("oops");
        }
    }

    @Test
    void aBugIsOneLineToo() {
        Run run = Run.of(new Broken());

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).hasLineCount(1).contains("a bug in Singlet", "oops", "SINGLET_DEBUG");
    }
}
