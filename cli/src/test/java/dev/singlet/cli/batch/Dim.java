package dev.singlet.cli.batch;

import dev.singlet.cli.Run;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.pipeline.batch.Names;
import dev.singlet.pipeline.batch.Treated;
import dev.singlet.pipeline.batch.Treatment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A batch command whose work costs nothing, on photos of one grey that tell which input a result came from. */
@Command(name = "dim")
final class Dim extends Subcommand implements Treatment {
    @Mixin
    BatchOptions batch = new BatchOptions();

    @Option(names = "--by")
    double factor = 0.5;

    @Option(names = "--log")
    boolean log;

    Runnable whilePreparing = () -> {};
    Consumer<Photo> whileTreating = photo -> {};
    Runnable whileWritingLog = () -> {};
    List<String> notes = List.of();
    long bytesNeeded;

    static Run dim(Object... words) {
        return Run.of(new Dim(), words);
    }

    static Photo flat(double grey) {
        Plane plane = new Plane(8, 6);
        Arrays.fill(plane.samples(), (float) grey);
        return Photo.of(Picture.of(plane, plane, plane));
    }

    /** Writes a photo in the format that its name says. */
    static Path photo(Path file, double grey) {
        OutputFormat format =
                switch (Names.extension(file)) {
                    case "jpg", "jpeg" -> OutputFormat.JPEG;
                    case "png" -> OutputFormat.PNG;
                    default -> OutputFormat.TIFF;
                };
        PhotoFiles.write(flat(grey), file, format, "");
        return file;
    }

    static double greyOf(Path file) {
        return PhotoFiles.read(file).picture().plane(1).at(0, 0);
    }

    @Override
    protected ExitCode run(Console console) {
        return ConsoleBatch.run(batch, this, console);
    }

    @Override
    public String command() {
        return "dim";
    }

    @Override
    public Map<String, String> prepare() {
        whilePreparing.run();
        return Map.of("by", String.valueOf(factor));
    }

    @Override
    public long bytesNeeded(PhotoSize size) {
        return bytesNeeded;
    }

    @Override
    public List<String> companions() {
        return log ? List.of("-log.txt") : List.of();
    }

    @Override
    public Treated apply(Photo photo, Progress progress) {
        whileTreating.accept(photo);
        boolean black = photo.picture().plane(0).at(0, 0) == 0;
        Picture dimmed = photo.picture().crop(photo.picture().bounds());
        for (Plane plane : dimmed.planes()) {
            Arrays.fill(plane.samples(), (float) factor * plane.at(0, 0));
        }
        Treated.Companion text = (file, record) -> {
            whileWritingLog.run();
            WholeFile.write(file, stream -> stream.write('x'));
        };
        return new Treated(photo.with(dimmed), notes, Map.of("mood", "dark"), log ? List.of(text) : List.of(), black);
    }
}
