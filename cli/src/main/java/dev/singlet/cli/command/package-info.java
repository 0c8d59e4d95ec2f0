/** What all subcommands share: options, the values they take, failures and exit codes. */
@Internal
@NullMarked
package dev.singlet.cli.command;

import dev.singlet.imaging.run.Internal;
import org.jspecify.annotations.NullMarked;
