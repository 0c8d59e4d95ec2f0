package dev.singlet.correction;

/** What becomes of the parts of a photo that are out of focus. */
public enum Background {
    /** They stay as soft as a perfect lens would draw them, and lose their fringes and halos. */
    CLEAN,
    /** They stay exactly as the lens drew them. */
    KEEP
}
