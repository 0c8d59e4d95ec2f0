package dev.singlet.cli;

import dev.singlet.cli.console.Console;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.raw.LibRaw;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.optics.SimulatedCamera;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A small job for {@code correct} that takes it through the code that real photos do. */
final class Rehearsal {
    private static final int WIDTH = 128;
    private static final int HEIGHT = 96;

    /** The side of the scene's grey squares: wider than the lens's blur, so that there are edges to find the focus by. */
    private static final int SQUARE = 16;

    private Rehearsal() {}

    /** Writes a profile and photos into a folder, and returns the command line to run there. */
    static List<String> prepare(Path folder) throws IOException {
        Path profile = folder.resolve("lens.yaml");
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        String[] simulate = {
            "profile",
            "simulate",
            "achromat-100",
            "--sensor=" + WIDTH + "x" + HEIGHT,
            "--sensor-width=3",
            "--out=" + profile
        };
        if (Main.run(simulate, new Console(nowhere, nowhere, false, Map.of())) != 0) {
            throw new IOException("no profile could be written beside it");
        }
        SimulatedCamera camera =
                new SimulatedCamera(ProfileFiles.read(profile).entries().get(0).psfs());
        Picture shot =
                camera.photograph(scene(camera.view().width(), camera.view().height()), 1);
        PhotoFiles.write(Photo.of(shot), folder.resolve("photos/a.tif"), OutputFormat.TIFF, "");
        PhotoFiles.write(Photo.of(shot), folder.resolve("photos/b.jpg"), OutputFormat.JPEG, "");
        if (LibRaw.isInstalled()) {
            PhotoFiles.write(Photo.ofBayer(shot, Mosaic.RGGB), folder.resolve("photos/c.dng"), OutputFormat.DNG, "");
        }
        return List.of("correct", "--profile", "lens.yaml", "photos");
    }

    private static Picture scene(int width, int height) {
        double[] greys = new Random(1).doubles((long) width * height, 0.05, 0.7).toArray();
        Plane plane = new Plane(width, height);
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                plane.set(x, y, (float) greys[y / SQUARE * width + x / SQUARE]);
            }
        }
        return new Picture(List.of(plane, plane, plane));
    }
}
