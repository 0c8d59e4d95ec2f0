/** The {@code profile} commands: the library, simulation, summaries and comparisons. */
@NullMarked
package dev.singlet.cli.profile;

import org.jspecify.annotations.NullMarked;
