package dev.singlet.cli.view;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.correct.CorrectCommand;
import dev.singlet.pipeline.batch.Selection;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * A command line of {@code singlet correct}. The page shows it, and the loupe and the batch take their settings from
 * parsing it, so the three cannot differ.
 *
 * @param words those after "correct"
 */
record Invocation(List<String> words) {
    /** The options of view that the page has a control for, or that mean nothing to a result. */
    private static final Set<String> KEPT_BACK = Set.of(
            "--profile",
            "--aperture",
            "--strength",
            "--distortion",
            "--vignetting",
            "--out",
            "--format",
            "--force",
            "--port",
            "--no-open",
            "--json",
            "--quiet");

    private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("[\\p{L}\\p{N}_./:=+@-]+");

    /** The other options that the user typed. */
    static List<String> passedOn(CommandSpec view) {
        List<String> words = new ArrayList<>();
        for (OptionSpec option : view.options()) {
            List<String> values = option.originalStringValues();
            if (view.commandLine().getParseResult().hasMatchedOption(option)
                    && !KEPT_BACK.contains(option.longestName())) {
                if (!option.typeInfo().isBoolean()) {
                    add(words, option.longestName(), values.get(values.size() - 1));
                } else if (option.<Boolean>getValue()) {
                    words.add(option.longestName());
                }
            }
        }
        return words;
    }

    /** For one photo if the query names one, and otherwise for all. */
    static Invocation of(Query query, ViewInputs inputs) {
        Controls controls = Controls.of(query, inputs);
        BatchOptions batch = inputs.batch();
        List<String> words = new ArrayList<>();
        add(words, "--profile", inputs.shelf().items().get(controls.profile()).word());
        addUnless("", words, "--aperture", controls.aperture());
        addUnless("1", words, "--strength", controls.strength());
        addIf(controls.distortion(), words, "--distortion");
        addIf(controls.vignetting(), words, "--vignetting");
        words.addAll(inputs.passedOn());
        BatchOptions usual = new BatchOptions();
        addUnless(usual.format(), words, "--format", query.text("format").orElse(batch.format()));
        Optional<Selection.Entry> photo = query.text("photo").map(number -> inputs.photo(query));
        String out = query.text("out").orElse(batch.out().toString());
        // Alone, a photo from a sub-folder goes where it would go with all the others.
        String below = photo.map(one -> one.below().toString()).orElse("");
        addUnless(
                usual.out().toString(),
                words,
                "--out",
                below.isEmpty() || out.isEmpty() ? out : out + File.separator + below);
        addIf(query.flag("force", batch.isForced()), words, "--force");
        for (Path input : photo.map(one -> List.of(one.file())).orElse(batch.inputs())) {
            words.add(input.toString().matches("(?s)[-~].*") ? "." + File.separator + input : input.toString());
        }
        return new Invocation(words);
    }

    private static void add(List<String> words, String option, String value) {
        words.addAll(value.startsWith("-") ? List.of(option + "=" + value) : List.of(option, value));
    }

    private static void addUnless(String usual, List<String> words, String option, String value) {
        if (!value.equals(usual)) {
            add(words, option, value);
        }
    }

    private static void addIf(boolean wanted, List<String> words, String flag) {
        if (wanted) {
            words.add(flag);
        }
    }

    /** @throws ParameterException if a value makes no sense */
    CorrectCommand parsed() {
        CorrectCommand command = new CorrectCommand();
        CommandLine parser = new CommandLine(command).setExpandAtFiles(false);
        Values.teach(parser);
        parser.parseArgs(words.toArray(String[]::new));
        return command;
    }

    /** As it is typed into this system's shell. */
    String line() {
        return words.stream().map(Invocation::quoted).collect(Collectors.joining(" ", "singlet correct ", ""));
    }

    private static String quoted(String word) {
        if (NEEDS_NO_QUOTES.matcher(word).matches()) {
            return word;
        }
        return File.separatorChar == '\\' ? '"' + word + '"' : "'" + word.replace("'", "'\\''") + "'";
    }
}
