package dev.singlet.calibration;

/** A measure of trouble, the values from which it makes the grade fair and poor, and the cure. */
record Check(double trouble, double fairFrom, double poorFrom, String advice) {
    /** A trouble that is there, and that never makes a profile poor. */
    static Check fair(String advice) {
        return new Check(1, 1, Double.POSITIVE_INFINITY, advice);
    }

    Verdict.Grade grade() {
        return trouble >= poorFrom ? Verdict.Grade.POOR : trouble >= fairFrom ? Verdict.Grade.FAIR : Verdict.Grade.GOOD;
    }
}
