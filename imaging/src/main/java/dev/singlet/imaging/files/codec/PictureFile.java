package dev.singlet.imaging.files.codec;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Photo;
import java.io.IOException;
import java.util.Set;

/** A file of some format whose header has been read and found within {@link Limits}. */
public interface PictureFile {
    PhotoSize size();

    Photo decode(Encoding encoding) throws IOException;

    /** The XMP packet; empty if there is none. */
    default byte[] xmp() throws IOException {
        return new byte[0];
    }

    /** The corrections that the file leaves to its reader. Adobe marks those as made too, though the samples lack them. */
    default Set<LensCorrection> leftToTheReader() {
        return Set.of();
    }

    /** The IPTC block; empty if there is none. */
    default byte[] iptc() throws IOException {
        return new byte[0];
    }
}
