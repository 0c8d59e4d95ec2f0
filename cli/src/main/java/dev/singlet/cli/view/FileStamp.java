package dev.singlet.cli.view;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** A file as it is now; once the file is saved again, its stamp is another. */
record FileStamp(Path file, String edition) {
    /** A missing file has a stamp too, so that it is whoever reads it who says what is wrong. */
    static FileStamp of(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            long changed = now.lastModifiedTime().to(TimeUnit.NANOSECONDS);
            return new FileStamp(file, now.size() + "-" + changed + "-" + Objects.hashCode(now.fileKey()));
        } catch (IOException missing) {
            return new FileStamp(file, "missing");
        }
    }

    boolean isCurrent() {
        return equals(of(file));
    }
}
