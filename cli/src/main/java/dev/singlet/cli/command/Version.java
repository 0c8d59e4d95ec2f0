package dev.singlet.cli.command;

import java.util.Objects;
import picocli.CommandLine.IVersionProvider;

/** Which release this is. */
public final class Version implements IVersionProvider {
    /** The version in the jar's manifest; classes that run outside the jar have none. */
    public static String number() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    @Override
    public String[] getVersion() {
        return new String[] {"singlet " + number()};
    }
}
