package dev.singlet.cli.manual;

import dev.singlet.cli.CommandTree;
import dev.singlet.pipeline.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the archive's {@code share} folder. The build runs it. */
public final class Manuals {
    private Manuals() {}

    /** The arguments are the folder and Singlet's version. */
    public static void main(String[] args) throws IOException {
        Path share = Path.of(args[0]);
        write(share.resolve("man/man1"), "singlet.1", ManPage.of(CommandTree.build(), args[1]));
        write(share.resolve("bash-completion/completions"), "singlet", completion());
    }

    /** A script for bash and zsh. */
    static String completion() {
        CommandLine root = CommandTree.build();
        offerChoicesAsTyped(root);
        return AutoComplete.bash("singlet", root);
    }

    private static void offerChoicesAsTyped(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        for (OptionSpec option : List.copyOf(spec.options())) {
            Class<?> type = option.auxiliaryTypes()[0];
            if (type.isEnum() && option.group() == null) {
                spec.remove(option);
                spec.addOption(option.toBuilder()
                        .completionCandidates(Words.wordsFor(type))
                        .build());
            }
        }
        command.getSubcommands().values().forEach(Manuals::offerChoicesAsTyped);
    }

    private static void write(Path folder, String name, String text) throws IOException {
        Files.writeString(Files.createDirectories(folder).resolve(name), text);
    }
}
