package dev.singlet.imaging.files;

/** How a file's values stand for light. */
public enum Encoding {
    /** As the file's colour profile or gamma says. Without one, whole numbers are sRGB and floating point is linear. */
    AUTO,
    /** sRGB, whatever the file says. */
    SRGB,
    /** Proportional to light, whatever the file says. The photo is also written out linear, even from RAW. */
    LINEAR
}
