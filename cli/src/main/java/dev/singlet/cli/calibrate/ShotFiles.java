package dev.singlet.cli.calibrate;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the shots among the files and folders that the user named. */
final class ShotFiles {
    private ShotFiles() {}

    static List<Path> among(List<Path> named) {
        List<Path> shots = new ArrayList<>();
        for (Path path : named) {
            if (!Files.isDirectory(path)) {
                shots.add(path);
                continue;
            }
            try (Stream<Path> entries = Files.list(path)) {
                entries.filter(PhotoFiles::isPhoto).sorted().forEach(shots::add);
            } catch (IOException failure) {
                throw new Refusal(path, "this folder cannot be read; check your permissions", failure);
            }
        }
        return shots;
    }
}
