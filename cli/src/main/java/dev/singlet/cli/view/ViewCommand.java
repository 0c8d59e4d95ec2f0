package dev.singlet.cli.view;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.correct.CorrectOptions;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Selection;
import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.profiles.ProfileLibrary;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code singlet view}. */
@Command(
        name = "view",
        header = {"Example:", "  singlet view --profile plano130.yaml raw/", ""},
        customSynopsis = "singlet view [--profile=PROFILE] [OPTIONS] PHOTO...",
        description = {
            "Shows photos at 100%%, before and after, and corrects them.",
            "It opens a page in your browser, and runs until Ctrl-C. The options of 'singlet correct' say where the page's controls start."
        })
public final class ViewCommand extends Subcommand {
    private static final int HIGHEST_PORT = 65_535;

    @Option(
            names = {"-p", "--profile"},
            paramLabel = "PROFILE",
            description =
                    "A file, or a name from 'singlet profile list'; may be repeated. The page offers the library's profiles too.")
    private List<String> profiles = new ArrayList<>();

    @Option(names = "--port", paramLabel = "N", description = "The port on 127.0.0.1 (default: any that is free).")
    private int port;

    @Option(names = "--no-open", description = "Print the address, and start no browser.")
    private boolean noOpen;

    @Mixin
    private CorrectOptions options = new CorrectOptions();

    @Mixin
    private BatchOptions batch = new BatchOptions();

    @Spec
    private @Nullable CommandSpec typed;

    @Override
    protected ExitCode run(Console console) {
        if (port < 0 || port > HIGHEST_PORT) {
            throw wrongUsage("--port takes a number from 1 to " + HIGHEST_PORT + ", or 0 for any that is free");
        }
        CorrectRequest request = request();
        Selection selection = Selection.of(batch.request());
        ProfileChoices shelf = ProfileChoices.of(profiles, ProfileLibrary.of(console.environment()));
        // A first profile that cannot be used should end the command, and not greet the user in the browser.
        shelf.lens(0).check(request);
        selection.leftOut().forEach(console::warn);
        CommandSpec spec = Objects.requireNonNull(typed);
        ViewInputs inputs = new ViewInputs(selection, shelf, request, batch, Invocation.passedOn(spec));
        Routes routes = new Routes(inputs, console);
        URI address = PageServer.start(port, routes::answer);
        if (spec.findOption("--json").<Boolean>getValue()) {
            console.json(Map.of("address", address.toString()));
        } else {
            // Even under --quiet: without the address there is no way in.
            console.out().println(address);
            console.out().flush();
        }
        console.say("Showing " + selection.photos().size() + (selection.photos().size() == 1 ? " photo" : " photos")
                + " at the address above. Ctrl-C stops it.");
        if (!noOpen) {
            DesktopBrowser.open(address, console);
        }
        routes.openFirstPhoto();
        return new CompletableFuture<ExitCode>().join();
    }

    private CorrectRequest request() {
        try {
            return options.request();
        } catch (Refusal senseless) {
            throw wrongUsage(String.valueOf(senseless.getMessage()));
        }
    }
}
