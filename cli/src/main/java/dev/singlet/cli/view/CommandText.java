package dev.singlet.cli.view;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.cli.correct.CorrectOptions;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Selection;
import dev.singlet.pipeline.text.Words;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The command line of {@code singlet correct} that does what the page's controls say, for the user to copy. */
final class CommandText {
    /** The options of view that the page has a control for, or that mean nothing to a result. */
    private static final Set<String> KEPT_BACK = Set.of(
            "--profile",
            "--out",
            "--format",
            "--force",
            "--recursive",
            "--port",
            "--no-open",
            "--exit-when-closed",
            "--json",
            "--quiet");

    private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("[\\p{L}\\p{N}_./:=+@-]+");

    private final Workspace workspace;
    private final Map<String, String> usual =
            Controls.of(new CorrectOptions().request()).fields();

    /** The other options that the user typed. */
    private final List<String> passedOn = new ArrayList<>();

    CommandText(CommandSpec view, Workspace workspace) {
        this.workspace = workspace;
        List<String> controls =
                usual.keySet().stream().map(CommandText::optionFor).toList();
        for (OptionSpec option : view.options()) {
            String name = option.longestName();
            List<String> values = option.originalStringValues();
            if (view.commandLine().getParseResult().hasMatchedOption(option)
                    && !KEPT_BACK.contains(name)
                    && !controls.contains(name)) {
                if (!option.typeInfo().isBoolean()) {
                    add(passedOn, name, values.get(values.size() - 1));
                } else if (option.<Boolean>getValue()) {
                    passedOn.add(name);
                }
            }
        }
    }

    /** As it is typed into this system's shell: for one photo if the query names one, and otherwise for all. */
    String of(Query query) {
        PhotoSet set = workspace.set(query);
        BatchRequest request = set.request(query);
        BatchRequest plain = new BatchOptions().request();
        Optional<Selection.Entry> photo = query.text("photo").map(number -> set.photo(query));
        List<String> words = new ArrayList<>();
        add(words, "--profile", workspace.profiles().item(query).word());
        Controls.of(query, workspace.first()).fields().forEach((field, value) -> {
            if (value.equals("true")) {
                words.add(optionFor(field));
            } else if (!value.equals(usual.get(field))) {
                add(words, optionFor(field), value);
            }
        });
        words.addAll(passedOn);
        if (request.recursive() && photo.isEmpty()) {
            words.add("--recursive");
        }
        if (request.format() != plain.format()) {
            add(words, "--format", Words.wordFor(request.format()));
        }
        // Alone, a photo from a sub-folder goes where it would go with all the others.
        Path out = photo.map(one -> request.out().resolve(one.below())).orElse(request.out());
        if (!out.equals(plain.out())) {
            add(words, "--out", out.toString());
        }
        if (request.force()) {
            words.add("--force");
        }
        for (Path input : photo.map(one -> List.of(one.file())).orElse(request.inputs())) {
            words.add(input.toString().matches("(?s)[-~].*") ? "." + File.separator + input : input.toString());
        }
        return words.stream().map(CommandText::quoted).collect(Collectors.joining(" ", "singlet correct ", ""));
    }

    private static String optionFor(String field) {
        return "--" + field.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
    }

    private static void add(List<String> words, String option, String value) {
        words.addAll(value.startsWith("-") ? List.of(option + "=" + value) : List.of(option, value));
    }

    private static String quoted(String word) {
        if (NEEDS_NO_QUOTES.matcher(word).matches()) {
            return word;
        }
        return File.separatorChar == '\\' ? '"' + word + '"' : "'" + word.replace("'", "'\\''") + "'";
    }
}
