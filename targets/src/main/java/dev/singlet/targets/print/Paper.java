package dev.singlet.targets.print;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.targets.sheet.TargetLayout;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A size of paper. The page is turned to suit the sheet that goes on it. */
public record Paper(String name, double longMm, double shortMm) {
    public static final Paper A4 = new Paper("A4", 297, 210);

    private static final List<Paper> NAMED = List.of(
            new Paper("A5", 210, 148),
            A4,
            new Paper("A3", 420, 297),
            new Paper("A2", 594, 420),
            new Paper("A1", 841, 594),
            new Paper("A0", 1189, 841),
            new Paper("Letter", 279.4, 215.9),
            new Paper("Legal", 355.6, 215.9),
            new Paper("Tabloid", 431.8, 279.4));

    private static final Pattern MILLIMETRES =
            Pattern.compile("(?i)(\\d{1,5}(?:[.,]\\d{1,3})?)\\s*[x×]\\s*(\\d{1,5}(?:[.,]\\d{1,3})?)\\s*(?:mm)?");

    private static final double SMALLEST_MM = 50;

    /** A PDF page ends at 200 inches. */
    private static final double LARGEST_MM = 5000;

    /** Office printers cannot print nearer the edge. */
    private static final double MARGIN_MM = 5;

    /** Nearly five dots at 600 dpi; smaller cells come out as a grey smear. */
    public static final double FINEST_CELL_MM = 0.2;

    /** The paper of a name in any case, or of a size in millimetres such as 600x400. */
    public static Paper parse(String text) {
        Matcher size = MILLIMETRES.matcher(text.strip());
        if (size.matches()) {
            double first = Double.parseDouble(size.group(1).replace(',', '.'));
            double second = Double.parseDouble(size.group(2).replace(',', '.'));
            if (Math.min(first, second) < SMALLEST_MM || Math.max(first, second) > LARGEST_MM) {
                throw new Refusal("'" + text + "' is no usable paper; give each side in millimetres, from "
                        + (int) SMALLEST_MM + " to " + (int) LARGEST_MM);
            }
            String name = size.group(1) + "x" + size.group(2) + " mm";
            return new Paper(name, Math.max(first, second), Math.min(first, second));
        }
        return NAMED.stream()
                .filter(paper -> paper.name().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new Refusal("'" + text + "' is no known paper; use "
                        + NAMED.stream().map(Paper::name).collect(Collectors.joining(", "))
                        + ", or millimetres such as 600x400"));
    }

    /** The longer side of the largest print of this shape that fits within the margins. */
    public double printedMm(double width, double height) {
        double aspect = Math.max(width, height) / Math.min(width, height);
        return Math.min(longMm - 2 * MARGIN_MM, (shortMm - 2 * MARGIN_MM) * aspect);
    }

    /** The side of a cell when this sheet is printed. */
    public double cellMm(TargetLayout layout) {
        return printedMm(layout.widthCells(), layout.heightCells())
                / Math.max(layout.widthCells(), layout.heightCells());
    }
}
