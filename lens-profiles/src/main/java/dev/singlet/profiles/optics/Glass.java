package dev.singlet.profiles.optics;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** A material's refractive index against the wavelength in microns. */
record Glass(String name, DoubleUnaryOperator dispersion) {
    static final Glass AIR = new Glass("air", microns -> 1);

    /** The spectral lines by which glasses are catalogued. */
    static final double D_LINE = 0.5875618;

    static final double F_LINE = 0.4861327;
    static final double C_LINE = 0.6562725;

    private static final Map<String, Glass> TABLE = table();

    /** Other catalogues' names for the same material, or its equal. */
    private static final Map<String, String> ALIASES = Map.of(
            "BK7", "N-BK7",
            "H-K9L", "N-BK7",
            "K9", "N-BK7",
            "N-SF6HT", "N-SF6",
            "SILICA", "F_SILICA",
            "FUSED-SILICA", "F_SILICA",
            "C79-80", "F_SILICA");

    double index(double microns) {
        return dispersion.applyAsDouble(microns);
    }

    /** A glass of the table, or air; in any case of letters. */
    static Optional<Glass> named(String name) {
        String key = name.strip().toUpperCase(Locale.ROOT);
        return key.equals("AIR") ? Optional.of(AIR) : Optional.ofNullable(TABLE.get(ALIASES.getOrDefault(key, key)));
    }

    static String knownNames() {
        return String.join(", ", TABLE.keySet());
    }

    /** Cauchy's n = a + b/λ², for a glass known only by its index and its Abbe number at the d line. */
    static Glass ofAbbe(double index, double abbe) {
        double b = (index - 1) / abbe / (1 / (F_LINE * F_LINE) - 1 / (C_LINE * C_LINE));
        return new Glass(index + "/" + abbe, microns -> index + b * (1 / (microns * microns) - 1 / (D_LINE * D_LINE)));
    }

    private static Map<String, Glass> table() {
        Map<String, Glass> table = new TreeMap<>();
        for (String line : Resources.text("glasses.txt").orElseThrow().split("\\R", -1)) {
            if (!line.isBlank() && !line.startsWith("#")) {
                List<String> words = List.of(line.strip().split("\\s+", -1));
                double[] terms =
                        words.stream().skip(1).mapToDouble(Double::parseDouble).toArray();
                table.put(words.get(0), new Glass(words.get(0), microns -> sellmeier(terms, microns * microns)));
            }
        }
        return table;
    }

    private static double sellmeier(double[] terms, double squared) {
        double sum = 1;
        for (int i = 0; i < 3; i++) {
            sum += terms[i] * squared / (squared - terms[i + 3]);
        }
        return Math.sqrt(sum);
    }
}
