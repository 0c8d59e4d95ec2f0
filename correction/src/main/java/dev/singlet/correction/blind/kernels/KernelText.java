package dev.singlet.correction.blind.kernels;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Reads a matrix of numbers as people, spreadsheets and numerical programs write one: a row on each line, with spaces,
 * tabs, commas or semicolons between the numbers. Where something else separates them, a comma is a decimal point.
 */
final class KernelText {
    private static final Pattern NUMBER = Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");

    /** A line that holds nothing: a comment, a spreadsheet's hint at its separator, or only separators. */
    private static final Pattern NO_ROW = Pattern.compile("(?is)(#|%|//|sep=).*+|[\\s,;]*+");

    /** A line that does not begin as a number does, nor as a failed calculation. */
    private static final Pattern TITLE = Pattern.compile("(?is)[\\s,;]*+(?!nan|inf)\\p{L}.*+");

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
                    && !(rows.isEmpty() && TITLE.matcher(line).matches())) {
                rows.add(new Row(i + 1, line));
            }
        }
        if (rows.isEmpty()) {
            throw new Refusal("it holds no numbers; give a picture, or a matrix with one row on each line");
        }
        return rows;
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

    private static double[] numbers(Row row, Pattern separator) {
        String text = row.text();
        int end = text.length();
        while (end > 0 && ",; \t".indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        return Arrays.stream(separator.split(text.substring(0, end), -1))
                .mapToDouble(cell -> number(cell.strip(), row.line()))
                .toArray();
    }

    private static double number(String cell, int line) {
        String pointed = cell.replace(',', '.');
        double value = NUMBER.matcher(pointed).matches() ? Double.parseDouble(pointed) : Double.NaN;
        if (Double.isFinite(value)) {
            return value;
        }
        String shown = cell.substring(0, Math.min(QUOTED, cell.length())).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
        throw new Refusal(
                cell.isEmpty()
                        ? "line " + line + " has an empty cell; write 0 there"
                        : "line " + line + " has '" + shown + "', which is not a number; write weights such as 0.25");
    }
}
