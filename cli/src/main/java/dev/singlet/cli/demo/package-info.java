/** The {@code demo} command: the whole job, with a simulated camera. */
@NullMarked
package dev.singlet.cli.demo;

import org.jspecify.annotations.NullMarked;
