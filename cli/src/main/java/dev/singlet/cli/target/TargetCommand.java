package dev.singlet.cli.target;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Size;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.targets.print.Paper;
import dev.singlet.targets.print.Signature;
import dev.singlet.targets.print.TargetOrder;
import dev.singlet.targets.sheet.TargetDesign;
import dev.singlet.targets.sheet.TargetLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code singlet target}: writes a sheet to print or to show on a monitor. */
@Command(
        name = "target",
        header = {
            "Examples:",
            "  singlet target --out target.pdf",
            "  singlet target --sensor 5184x3888 --paper A3 --out target.pdf",
            "  singlet target --screen 3840x2160 --out target.png",
            ""
        },
        description = {
            "Makes a noise target to print, or to show on a monitor.",
            "The sheet describes itself, so it can be printed at any scale and calibrate needs no side file."
        })
public final class TargetCommand extends Subcommand {
    private static final Size USUAL_SENSOR = new Size(6000, 4000);

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "A .pdf or a .png (default: target.pdf, or target.png with --screen).")
    private @Nullable Path out;

    @Option(
            names = "--sensor",
            paramLabel = "WxH",
            description = "The camera's pixels, to fit shape, cells and grid to (default: 6000x4000).")
    private Size sensor = USUAL_SENSOR;

    @Option(
            names = "--paper",
            paramLabel = "SIZE",
            converter = PaperName.class,
            description = "For a PDF: A5 to A0, Letter, Legal, Tabloid, or millimetres such as 600x400 (default: A4).")
    private @Nullable Paper paper;

    @Option(
            names = "--screen",
            paramLabel = "WxH",
            description = "For a PNG: the monitor's pixels. The picture gets this size, with cells of whole pixels.")
    private @Nullable Size screen;

    @Option(
            names = "--grid",
            paramLabel = "COLUMNSxROWS",
            converter = GridSize.class,
            description = "Patches each way, 3 to 64 (default: about 12x8). Fewer survive heavier blur.")
    private TargetDesign.@Nullable Grid grid;

    @Option(
            names = "--frame",
            paramLabel = "CELLS",
            converter = Values.Count.class,
            description = "The width of the white frames (default: a sixteenth of a patch).")
    private @Nullable Integer frameCells;

    @Option(
            names = "--cell",
            paramLabel = "PIXELS",
            converter = Values.Positive.class,
            description = "The size of a noise cell in the camera's pixels (default: 2, or the finest that prints).")
    private @Nullable Double cellPixels;

    @Option(names = "--seed", paramLabel = "N", description = "Picks the noise, 0 to 2147483647 (default: 1).")
    private int seed = TargetDesign.DEFAULT_SEED;

    @Option(names = "--force", description = "Replace a file that is not a Singlet target.")
    private boolean force;

    @Mixin
    @SuppressWarnings("UnusedVariable") // It takes effect by being here.
    private final QuietOption quiet = new QuietOption();

    @Override
    protected ExitCode run(Console console) {
        Path file = out != null ? out : Path.of(screen == null ? "target.pdf" : "target.png");
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".pdf")) {
            writePdf(file, console);
        } else if (name.endsWith(".png")) {
            writePng(file, console);
        } else {
            throw wrongUsage(file + ": a target is a PDF or a PNG; end the name in .pdf or .png");
        }
        console.say("Fill the frame with it. From a tripod, shoot it at your working aperture and stopped down, then:\n"
                + "  singlet calibrate --lens NAME APERTURE shots/");
        return ExitCode.DONE;
    }

    private void writePdf(Path file, Console console) {
        if (screen != null) {
            throw wrongUsage("--screen is for a monitor; end the name in .png, or use --paper");
        }
        Paper page = Objects.requireNonNullElse(paper, Paper.A4);
        TargetOrder.Pdf pdf = ordered(order -> order.onPaper(page));
        write(file, pdf.content());
        String cells = String.format(Locale.ROOT, "cells of %.2f mm", pdf.cellMm());
        console.say(summary(file, pdf.layout()) + cells + " on " + page.name()
                + ". Print it at best quality on matt paper.");
        if (pdf.isTooFine()) {
            console.warn("most printers smear " + cells + "; use larger --paper or a larger --cell");
        }
    }

    private void writePng(Path file, Console console) {
        if (paper != null) {
            throw wrongUsage("--paper is for printing; end the name in .pdf, or use --screen");
        }
        Size size = screen;
        if (size != null && (long) size.width() * size.height() > Limits.PIXELS) {
            throw wrongUsage("--screen is past the limit of " + Limits.PIXELS / 1_000_000 + " megapixels");
        }
        TargetOrder.Png png =
                ordered(order -> size == null ? order.asPicture() : order.onScreen(size.width(), size.height()));
        write(file, png.content());
        console.say(summary(file, png.layout()) + png.width() + "x" + png.height() + " pixels. "
                + (size == null ? "For a monitor, give its size with --screen." : "Show it full screen, at 100%."));
    }

    private <T> T ordered(Function<TargetOrder, T> kind) {
        try {
            return kind.apply(new TargetOrder(sensor.width(), sensor.height(), grid, frameCells, cellPixels, seed));
        } catch (Refusal impossible) {
            throw wrongUsage(String.valueOf(impossible.getMessage()));
        }
    }

    private void write(Path file, WholeFile.Content content) {
        if (!force && Files.isRegularFile(file) && !Signature.isIn(file)) {
            throw new Refusal(
                    file, "this file is not a Singlet target; choose another name, or replace it with --force");
        }
        WholeFile.write(file, content);
    }

    private static String summary(Path file, TargetLayout layout) {
        return "Wrote " + file + ": " + layout.columns() + "x" + layout.rows() + " patches, ";
    }

    static final class PaperName implements ITypeConverter<Paper> {
        @Override
        public Paper convert(String text) throws Exception {
            return Values.by(Paper::parse).convert(text);
        }
    }

    static final class GridSize implements ITypeConverter<TargetDesign.Grid> {
        @Override
        public TargetDesign.Grid convert(String text) {
            String[] sides = text.strip().split("\\s*[xX×*]\\s*", -1);
            if (sides.length != 2 || !sides[0].matches("\\d{1,4}") || !sides[1].matches("\\d{1,4}")) {
                throw new TypeConversionException("'" + text + "' is not a grid such as 12x8");
            }
            return new TargetDesign.Grid(Integer.parseInt(sides[0]), Integer.parseInt(sides[1]));
        }
    }
}
