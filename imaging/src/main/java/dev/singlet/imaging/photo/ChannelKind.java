package dev.singlet.imaging.photo;

/** What a photo's channels mean. A lens blurs each kind a little differently, so a profile records it. */
public enum ChannelKind {
    /** The sensor's own red, green and blue, from a RAW file: before white balance and the colour matrix. */
    CAMERA,
    /** Red, green and blue of a developed picture. */
    RGB,
    /** One channel. */
    GREY,
    /** The bands of a multispectral camera, in order of wavelength. */
    BANDS
}
