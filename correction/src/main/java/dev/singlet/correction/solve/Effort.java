package dev.singlet.correction.solve;

/** How much time a method spends on converging. */
public enum Effort {
    LOW,
    USUAL,
    HIGH
}
