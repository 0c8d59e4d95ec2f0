package dev.singlet.correction.blind.kernels;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a matrix of numbers as people, spreadsheets and numerical programs write one: a row on each line, with spaces,
 * tabs, commas or semicolons between the numbers. Where something else separates them, a comma is a decimal point.
 */
final class KernelText {
    private static final Pattern NUMBER = Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");

    /** What spreadsheets and numerical programs write for a missing value or a failed calculation, in any language. */
    private static final String FAILED = "(#[\\p{L}\\d/_]++[!?]|#n/?[avd]|#{3,}+|n/?a|nan|inf|none|null|err:\\d++)";

    private static final Pattern FIRST_CELL_FAILED = Pattern.compile("(?is)[\\s,;]*+" + FAILED + "([\\s,;].*+)?");

    /** A line that holds nothing: a comment, a spreadsheet's hint at its separator, or only separators. */
    private static final Pattern NO_ROW = Pattern.compile("(?is)(#|%|//|sep=).*+|[\\s,;]*+");

    /** A line that does not begin as a number does. */
    private static final Pattern TITLE = Pattern.compile("(?is)[\\s,;]*+\\p{L}.*+");

    private static final Pattern COMMA_ENDS_CELL = Pattern.compile(",(\\s|$)|\\s,");
    private static final Pattern SPACE_INSIDE = Pattern.compile("\\S\\s++\\S");
    private static final Pattern SEMICOLON_INSIDE = Pattern.compile(";[\\s;]*+[^\\s;]");

    /** The longest piece of a file that a message quotes. */
    private static final int QUOTED = 20;

    private record Row(int line, String text) {}

    private KernelText() {}

    /** The numbers, scaled so that none is larger than 1. */
    static Plane parse(String text) {
        List<Row> rows = rows(text);
        Pattern separator = separator(rows);
        List<double[]> matrix = new ArrayList<>();
        double largest = Double.MIN_NORMAL;
        for (Row row : rows) {
            double[] numbers = numbers(row, separator);
            if (!matrix.isEmpty() && numbers.length != matrix.get(0).length) {
                throw new Refusal("the rows are ragged: line " + row.line() + " has " + numbers.length
                        + " numbers and line " + rows.get(0).line() + " has " + matrix.get(0).length
                        + "; give every row as many");
            }
            KernelFiles.requireSize(numbers.length, rows.size());
            largest = Math.max(
                    largest, Arrays.stream(numbers).map(Math::abs).max().orElse(0));
            matrix.add(numbers);
        }
        Plane plane = new Plane(matrix.get(0).length, matrix.size());
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                plane.set(x, y, (float) (matrix.get(y)[x] / largest));
            }
        }
        return plane;
    }

    private static List<Row> rows(String text) {
        List<Row> rows = new ArrayList<>();
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i)
                    .replaceAll("[\\[\\]{}\"'\\u001A\\uFEFF]", "")
                    .replaceAll("\\p{Zs}", " ")
                    .replace('\u2212', '-')
                    .strip();
            if (!NO_ROW.matcher(line).matches()
                    || (FIRST_CELL_FAILED.matcher(line).matches() && hasNumber(line))) {
                rows.add(new Row(i + 1, line));
            }
        }
        while (!rows.isEmpty() && isTitle(rows)) {
            rows.remove(0);
        }
        if (rows.isEmpty()) {
            throw new Refusal("it holds no numbers; give a picture, or a matrix with one row on each line");
        }
        return rows;
    }

    private static boolean hasNumber(String line) {
        return Arrays.stream(line.split("[\\s,;]++"))
                .anyMatch(cell -> NUMBER.matcher(cell).matches());
    }

    /** Words at the start make no title of a line that is as long as the last row and has numbers among its cells. */
    private static boolean isTitle(List<Row> rows) {
        Row first = rows.get(0);
        Row last = rows.get(rows.size() - 1);
        if (!TITLE.matcher(first.text()).matches()
                || FIRST_CELL_FAILED.matcher(first.text()).matches()) {
            return false;
        }
        Pattern separator = separator(List.of(last));
        return !hasNumber(first.text()) || cells(first, separator).length != cells(last, separator).length;
    }

    private static Pattern separator(List<Row> rows) {
        if (anyHas(rows, SEMICOLON_INSIDE)) {
            return Pattern.compile(";");
        }
        boolean spaced = anyHas(rows, SPACE_INSIDE) && !anyHas(rows, COMMA_ENDS_CELL);
        return Pattern.compile(spaced ? "\\s++" : ",");
    }

    private static boolean anyHas(List<Row> rows, Pattern pattern) {
        return rows.stream().anyMatch(row -> pattern.matcher(row.text()).find());
    }

    private static String[] cells(Row row, Pattern separator) {
        String text = row.text();
        int end = text.length();
        while (end > 0 && ",; \t".indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        return separator.split(text.substring(0, end), -1);
    }

    private static double[] numbers(Row row, Pattern separator) {
        String[] cells = cells(row, separator);
        return IntStream.range(0, cells.length)
                .mapToDouble(i -> number(cells[i].strip(), "line " + row.line() + ", cell " + (i + 1)))
                .toArray();
    }

    private static double number(String cell, String place) {
        String pointed = cell.replace(',', '.');
        double value = NUMBER.matcher(pointed).matches() ? Double.parseDouble(pointed) : Double.NaN;
        if (Double.isFinite(value)) {
            return value;
        }
        String shown = cell.substring(0, Math.min(QUOTED, cell.length())).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
        throw new Refusal(
                cell.isEmpty()
                        ? place + " is empty; write 0 there"
                        : place + " has '" + shown + "', which is not a number; write weights such as 0.25");
    }
}
