package dev.singlet.profiles.reshaping;

/** Two f-numbers that were measured, and one between them that is wanted. */
public record Stops(double wide, double wanted, double narrow) {
    /** How far the wanted stop lies from the wide one to the narrow one, 0 to 1, counted in stops. */
    public double share() {
        return Math.log(wanted / wide) / Math.log(narrow / wide);
    }
}
