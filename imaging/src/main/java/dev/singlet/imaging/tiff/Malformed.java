package dev.singlet.imaging.tiff;

import java.io.IOException;

/** Bytes that break their format's rules. The message says which, as a clause about the file. */
public final class Malformed extends IOException {
    private static final long serialVersionUID = 1L;

    public Malformed(String what) {
        super(what);
    }
}
