package dev.singlet.profiles.model;

import dev.singlet.profiles.psf.PsfField;

/** The PSFs that were measured at one aperture, in a photo's pixels and channels. */
public record MeasuredStop(double fNumber, PsfField psfs) {}
