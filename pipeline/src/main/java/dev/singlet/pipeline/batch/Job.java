package dev.singlet.pipeline.batch;

import java.nio.file.Path;
import java.util.List;

/**
 * One photo, and where its results go.
 *
 * @param notes what the user should know about the choice of names
 */
public record Job(Path input, Path output, List<Path> companions, List<String> notes) {}
