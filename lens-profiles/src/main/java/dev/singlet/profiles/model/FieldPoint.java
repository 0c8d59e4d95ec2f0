package dev.singlet.profiles.model;

import dev.singlet.profiles.psf.PsfField;

/** A position in half diagonals from the middle of the frame, and a channel. */
record FieldPoint(double x, double y, int channel) {
    static FieldPoint at(PsfField field, double pixelX, double pixelY, int channel) {
        double unit = Math.hypot(field.width(), field.height()) / 2;
        return new FieldPoint(
                (pixelX - (field.width() - 1) / 2.0) / unit, (pixelY - (field.height() - 1) / 2.0) / unit, channel);
    }
}
