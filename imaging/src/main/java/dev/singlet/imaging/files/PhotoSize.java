package dev.singlet.imaging.files;

/** The size of a photo as stored, before it is turned upright. Alpha does not count as a channel. */
public record PhotoSize(int width, int height, int channels) {}
