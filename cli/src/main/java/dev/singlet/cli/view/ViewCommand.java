package dev.singlet.cli.view;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.correct.CorrectOptions;
import dev.singlet.imaging.run.Refusal;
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
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code singlet view}. */
@Command(
        name = "view",
        header = {"Examples:", "  singlet view", "  singlet view --profile plano130.yaml raw/", ""},
        customSynopsis = "singlet view [--profile=PROFILE] [OPTIONS] [PHOTO...]",
        modelTransformer = ViewCommand.OptionalPhotos.class,
        description = {
            "Shows photos at 100%%, before and after, and corrects them.",
            "It opens a page in your browser, and runs until Ctrl-C. With no photos, you choose a folder there, and may add a lens. The options of 'singlet correct' say where the page's controls start."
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

    @Option(
            names = "--exit-when-closed",
            description = "Stop once the page has been closed and no work is left, as after a double click.")
    private boolean exitWhenClosed;

    @Mixin
    private CorrectOptions options = new CorrectOptions();

    @Mixin
    private BatchOptions batch = new BatchOptions();

    @Spec
    private @Nullable CommandSpec typed;

    /** The options that view shares with the batch commands ask for at least one photo. */
    static final class OptionalPhotos implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec view) {
            PositionalParamSpec photos = view.positionalParameters().get(0);
            return view.remove(photos)
                    .addPositional(
                            photos.toBuilder().arity("0..*").required(false).build());
        }
    }

    @Override
    protected ExitCode run(Console console) {
        if (port < 0 || port > HIGHEST_PORT) {
            throw wrongUsage("--port takes a number from 1 to " + HIGHEST_PORT + ", or 0 for any that is free");
        }
        CorrectRequest request = request();
        ProfileChoices choices = new ProfileChoices(profiles, ProfileLibrary.of(console.environment()));
        Workspace workspace = new Workspace(batch.request(), request, choices, batch.threads());
        if (!workspace.mayBrowse()) {
            checkPhotos(workspace, console);
        }
        if (!workspace.mayBrowse() || !profiles.isEmpty()) {
            // A first profile that cannot be used should end the command, and not greet the user in the browser.
            choices.lens(Query.NONE).check(request);
        }
        CommandSpec spec = Objects.requireNonNull(typed);
        Routes routes = new Routes(workspace, new CommandText(spec, workspace), console);
        URI address = PageServer.start(port, routes::answer);
        if (spec.findOption("--json").<Boolean>getValue()) {
            console.json(Map.of("address", address.toString()));
        } else {
            // Even under --quiet: without the address there is no way in.
            console.out().println(address);
            console.out().flush();
        }
        console.say("Singlet's page is at the address above. "
                + (exitWhenClosed ? "Closing it stops Singlet." : "Ctrl-C stops it."));
        if (!noOpen) {
            DesktopBrowser.open(address, console);
        }
        routes.warmUp();
        if (!exitWhenClosed) {
            return new CompletableFuture<ExitCode>().join();
        }
        routes.awaitClosing();
        return ExitCode.DONE;
    }

    private static void checkPhotos(Workspace workspace, Console console) {
        if (workspace.profiles().items().isEmpty()) {
            throw new Refusal(
                    "no profile to correct with, since the library is empty; name one with --profile, or start"
                            + " 'singlet view' without photos to add a lens");
        }
        workspace.set(Query.NONE).selection().leftOut().forEach(console::warn);
    }

    private CorrectRequest request() {
        try {
            return options.request();
        } catch (Refusal senseless) {
            throw wrongUsage(String.valueOf(senseless.getMessage()));
        }
    }
}
