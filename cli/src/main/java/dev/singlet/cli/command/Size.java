package dev.singlet.cli.command;

/** A width and a height in pixels, typed as 6000x4000. */
public record Size(int width, int height) {}
