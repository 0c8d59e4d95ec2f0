package dev.singlet.targets.print;

import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.targets.sheet.TargetDesign;
import dev.singlet.targets.sheet.TargetLayout;
import org.jspecify.annotations.Nullable;

/**
 * The target that suits a camera, for paper or a monitor. What is null is chosen to fit. Each method throws a {@link
 * Refusal} if no sheet can be laid out so.
 *
 * @param cellPixels the size of a noise cell in the camera's pixels
 */
public record TargetOrder(
        int sensorWidth,
        int sensorHeight,
        TargetDesign.@Nullable Grid grid,
        @Nullable Integer frameCells,
        @Nullable Double cellPixels,
        int seed) {
    /** With fewer pixels to a cell, the line of instructions cannot be read. */
    private static final int LEAST_PNG_CELL_PIXELS = 2;

    /** A printed cell this much under the finest is worth a warning. */
    private static final double TOO_FINE = 0.8;

    /** A sheet to print. */
    public record Pdf(TargetLayout layout, Paper paper) {
        public WholeFile.Content content() {
            return stream -> TargetPdf.write(layout, paper, stream);
        }

        public double cellMm() {
            return paper.cellMm(layout);
        }

        /** Whether most printers would smear the cells. */
        public boolean isTooFine() {
            return cellMm() < TOO_FINE * Paper.FINEST_CELL_MM;
        }
    }

    /** A picture of this size, in which a cell is a square of whole pixels. */
    public record Png(TargetLayout layout, int cellPixels, int width, int height) {
        public WholeFile.Content content() {
            return stream -> TargetPng.write(layout, cellPixels, width, height, stream);
        }
    }

    public static TargetOrder forSensor(int width, int height) {
        return new TargetOrder(width, height, null, null, null, TargetDesign.DEFAULT_SEED);
    }

    public Pdf onPaper(Paper paper) {
        double cell = cell(paper.printedMm(sensorWidth, sensorHeight) / Paper.FINEST_CELL_MM);
        return new Pdf(layout(sensorWidth / cell, sensorHeight / cell), paper);
    }

    /** A picture that fills a monitor of this many pixels. */
    public Png onScreen(int width, int height) {
        double zoom = Math.min((double) width / sensorWidth, (double) height / sensorHeight);
        int pixels = (int) Math.max(1, Math.round(zoom * cell(Double.POSITIVE_INFINITY)));
        return new Png(layout(zoom * sensorWidth / pixels, zoom * sensorHeight / pixels), pixels, width, height);
    }

    /** A picture just large enough for the sheet. */
    public Png asPicture() {
        double cell = cell(TargetDesign.USUAL_MOST_CELLS);
        TargetLayout layout = layout(sensorWidth / cell, sensorHeight / cell);
        int pixels = LEAST_PNG_CELL_PIXELS;
        return new Png(layout, pixels, pixels * layout.widthCells(), pixels * layout.heightCells());
    }

    private double cell(double mostCells) {
        return cellPixels != null ? cellPixels : TargetDesign.cellPixels(sensorWidth, sensorHeight, mostCells);
    }

    private TargetLayout layout(double cellsAcross, double cellsDown) {
        return new TargetDesign(cellsAcross, cellsDown, grid, frameCells, seed).layout();
    }
}
