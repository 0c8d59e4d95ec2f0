package dev.singlet.profiles.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Numbers as text, the same in every locale. */
public final class Decimals {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,40}([.,]\\d{0,40})?|[.,]\\d{1,40})([eE][+-]?\\d{1,3})?");

    private Decimals() {}

    /** A finite number with at most this many digits, no exponent and no trailing zeros. */
    public static String significant(double number, int digits) {
        return BigDecimal.valueOf(number)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A number with exactly this many places after the point. */
    public static String fixed(double number, int places) {
        return String.format(Locale.ROOT, "%." + places + "f", number);
    }

    /** A share of 1 as a percentage. */
    public static String percent(double share, int places) {
        return fixed(100 * share, places) + "%";
    }

    /** The finite number that the text spells, with a decimal point or a decimal comma. */
    public static OptionalDouble parse(String text) {
        double number = NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
        return Double.isFinite(number) ? OptionalDouble.of(number) : OptionalDouble.empty();
    }
}
