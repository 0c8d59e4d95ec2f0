package dev.singlet.correction;

/** How much time a solver spends on converging. */
public enum Quality {
    FAST,
    NORMAL,
    BEST
}
