package dev.singlet.profiles.model;

/** Two f-numbers that were measured, and one between them that is wanted. */
public record Stops(double wide, double wanted, double narrow) {
    /** How many stops lie between the two that were measured. */
    public double apart() {
        return 2 * Math.log(narrow / wide) / Math.log(2);
    }

    /** How far the wanted stop lies from the wide one to the narrow one, 0 to 1, counted in stops. */
    public double share() {
        return Math.log(wanted / wide) / Math.log(narrow / wide);
    }
}
