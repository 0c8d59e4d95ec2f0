package dev.singlet.profiles;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.text.Decimals;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An f-number. Stops are marked in rounded figures, so compare with {@link #isSameStop} and not with {@code equals}. */
public record Aperture(double fNumber) implements Comparable<Aperture> {
    private static final double WIDEST = 0.3;
    private static final double NARROWEST = 1000;

    /** Covers f/5.6 against the exact 5.657, and is less than the gap between any two marked stops. */
    private static final double SAME_STOP_RATIO = 1.03;

    private static final Pattern TYPED = Pattern.compile("(?:[fFƒ]\\s*[/=:]?|1\\s*:)?\\s*(\\d{1,4}(?:[.,]\\d{1,17})?)");

    public Aperture {
        if (!isPossible(fNumber)) {
            throw new IllegalArgumentException("an f-number cannot be " + fNumber);
        }
    }

    /** Whether the text is an aperture: f4.5, f/4.5, F4,5, 1:4.5 or 4.5. */
    public static boolean matches(String text) {
        return isPossible(numberIn(text));
    }

    /**
     * Reads what {@link #matches} accepts.
     *
     * @throws Refusal for anything else
     */
    public static Aperture parse(String text) {
        if (!matches(text)) {
            throw new Refusal("'" + text + "' is not an aperture; write it as f4.5, f/4.5 or 4.5");
        }
        return new Aperture(numberIn(text));
    }

    /** The aperture that a photo's file reports, if it is one that a lens can have. */
    public static Optional<Aperture> of(Photo photo) {
        double fNumber = photo.metadata().fNumber().orElse(Double.NaN);
        return isPossible(fNumber) ? Optional.of(new Aperture(fNumber)) : Optional.empty();
    }

    private static boolean isPossible(double fNumber) {
        return fNumber >= WIDEST && fNumber <= NARROWEST;
    }

    private static double numberIn(String text) {
        Matcher typed = TYPED.matcher(text.strip());
        return typed.matches() ? Double.parseDouble(typed.group(1).replace(',', '.')) : Double.NaN;
    }

    public boolean isSameStop(Aperture other) {
        return Math.max(fNumber / other.fNumber, other.fNumber / fNumber) < SAME_STOP_RATIO;
    }

    /** How many stops narrower this is than the other; negative if it is wider. */
    public double stopsFrom(Aperture other) {
        return 2 * Math.log(fNumber / other.fNumber) / Math.log(2);
    }

    /** Wide apertures come first. */
    @Override
    public int compareTo(Aperture other) {
        return Double.compare(fNumber, other.fNumber);
    }

    /** As on a lens: f/4.5, f/8. */
    @Override
    public String toString() {
        return "f/" + Decimals.significant(fNumber, 4);
    }
}
