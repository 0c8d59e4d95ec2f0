package dev.singlet.cli.command;

import dev.singlet.pipeline.text.Release;
import picocli.CommandLine.IVersionProvider;

/** Which release this is. */
public final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
        return new String[] {"singlet " + Release.number()};
    }
}
