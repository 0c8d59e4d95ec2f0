package dev.singlet.profiles.optics;

import dev.singlet.imaging.files.TextFile;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.text.Decimals;
import dev.singlet.profiles.text.YamlNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a glass catalogue in Zemax's text format: for each glass a line NM with its formula, and one CD with its terms. */
final class AgfText {
    /** The largest makers' catalogues have a megabyte or two. */
    private static final int LARGEST_BYTES = 20_000_000;

    private static final int TERMS = 10;

    /** A line that starts with a number goes on from the one before it. */
    private static final Pattern WRAPPED = Pattern.compile("\\n\\s{0,80}+(?=[-+.\\d])");

    private AgfText() {}

    static List<Glass> read(Path file) {
        List<Glass> glasses = new ArrayList<>();
        String[] heading = {};
        for (String line : WRAPPED.matcher(TextFile.read(file, LARGEST_BYTES))
                .replaceAll(" ")
                .split("\n", -1)) {
            String[] words = line.strip().split("\\s+", -1);
            if (words[0].equals("NM")) {
                heading = words;
            } else if (words[0].equals("CD") && heading.length > 2) {
                double[] terms = new double[TERMS];
                Arrays.setAll(terms, i -> i + 1 < words.length ? number(words[i + 1]) : 0);
                glasses.add(glass(file, heading, terms));
                heading = new String[0];
            }
        }
        if (glasses.isEmpty()) {
            throw new Refusal(file, "it holds no glass; a catalogue is a Zemax .agf file, with lines NM and CD");
        }
        return glasses;
    }

    private static double number(String word) {
        return Decimals.parse(word).orElse(Double.NaN);
    }

    /** A glass is judged only when it is used, since catalogues also hold infrared materials and broken entries. */
    private static Glass glass(Path file, String[] heading, double[] terms) {
        String name = YamlNode.shown(heading[1], 60);
        int formula = (int) number(heading[2]);
        Glass glass = new Glass(name, microns -> {
            double index = index(formula, terms, microns);
            if (!(index >= 1 && index <= 5)) {
                throw new Refusal(
                        file, "its glass " + name + " has no index in visible light; check its lines NM and CD");
            }
            return index;
        });
        Lazy<Glass> checked = new Lazy<>(() -> checked(file, glass, heading));
        return new Glass(name, microns -> checked.get().index(microns));
    }

    /** The line NM ends in the glass's index and Abbe number, or in 0 or 1 where the maker gives none. */
    private static Glass checked(Path file, Glass glass, String[] heading) {
        double index = heading.length > 4 ? number(heading[4]) : 0;
        double abbe = heading.length > 5 && number(heading[5]) > 1 ? number(heading[5]) : Double.POSITIVE_INFINITY;
        if (index > 1 && !glass.has(index, abbe)) {
            throw new Refusal(
                    file,
                    "its glass " + glass.name() + " has "
                            + Glass.model(index, abbe, 0).figures() + " on its line NM, but " + glass.figures()
                            + " by its line CD; mend those lines, or get the catalogue again");
        }
        return glass;
    }

    /** The formulas by their numbers in the format. */
    private static double index(int formula, double[] t, double microns) {
        double squared = microns * microns;
        return switch (formula) {
            case 1 -> Math.sqrt(series(t, microns, 0, 2, -2, -4, -6, -8)); // Schott
            case 2 -> Math.sqrt(1 + poles(t, 0, 3, microns)); // Sellmeier 1
            case 3 -> { // Herzberger
                double near = 1 / (squared - 0.028);
                yield t[0] + near * (t[1] + near * t[2]) + squared * (t[3] + squared * (t[4] + squared * t[5]));
            }
            case 4 ->
                Math.sqrt(1
                        + t[0]
                        + t[1] * squared / (squared - t[2] * t[2])
                        + t[3] / (squared - t[4] * t[4])); // Sellmeier 2
            case 5 -> series(t, microns, 0, -1, -3.5); // Conrady
            case 6 -> Math.sqrt(1 + poles(t, 0, 4, microns)); // Sellmeier 3
            case 7 -> Math.sqrt(t[0] + t[1] / (squared - t[2]) - t[3] * squared); // Handbook of Optics 1
            case 8 -> Math.sqrt(t[0] + poles(t, 1, 1, microns) - t[3] * squared); // Handbook of Optics 2
            case 9 -> Math.sqrt(t[0] + poles(t, 1, 2, microns)); // Sellmeier 4
            case 10 -> Math.sqrt(series(t, microns, 0, 2, -2, -4, -6, -8, -10, -12)); // Extended 1
            case 11 -> Math.sqrt(1 + poles(t, 0, 5, microns)); // Sellmeier 5
            case 12 -> Math.sqrt(series(t, microns, 0, 2, -2, -4, -6, -8, 4, 6)); // Extended 2
            case 13 -> Math.sqrt(series(t, microns, 0, 2, 4, -2, -4, -6, -8, -10, -12)); // Extended 3
            default -> Double.NaN;
        };
    }

    /** The sum of K λ² / (λ² - L) over pairs K, L. */
    static double poles(double[] terms, int first, int pairs, double microns) {
        double sum = 0;
        for (int i = first; i < first + 2 * pairs; i += 2) {
            sum += terms[i] * microns * microns / (microns * microns - terms[i + 1]);
        }
        return sum;
    }

    private static double series(double[] terms, double microns, double... powers) {
        return IntStream.range(0, powers.length)
                .mapToDouble(i -> terms[i] * Math.pow(microns, powers[i]))
                .sum();
    }
}
