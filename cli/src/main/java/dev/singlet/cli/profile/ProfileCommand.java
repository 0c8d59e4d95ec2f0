package dev.singlet.cli.profile;

import dev.singlet.cli.command.Version;
import picocli.CommandLine.Command;

/** The word "profile": it lists its subcommands. */
@Command(
        name = "profile",
        header = {"Example:", "  singlet profile add plano130.yaml", "  singlet profile report plano130", ""},
        description = "Keeps, shows, compares and simulates lens profiles.",
        mixinStandardHelpOptions = true,
        versionProvider = Version.class,
        synopsisSubcommandLabel = "COMMAND",
        commandListHeading = "%nCommands:%n",
        subcommands = {
            ShowCommand.class,
            ReportCommand.class,
            DiffCommand.class,
            ListCommand.class,
            AddCommand.class,
            RemoveCommand.class,
            ExportCommand.class,
            MergeCommand.class,
            SimulateCommand.class,
        })
public final class ProfileCommand {}
