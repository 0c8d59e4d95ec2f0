package dev.singlet.pipeline.text;

import java.util.Objects;

/** Which release this is. */
public final class Release {
    private Release() {}

    /** The version in the jar's manifest; classes that run outside the jar have none. */
    public static String number() {
        return Objects.requireNonNullElse(Release.class.getPackage().getImplementationVersion(), "unpackaged");
    }
}
