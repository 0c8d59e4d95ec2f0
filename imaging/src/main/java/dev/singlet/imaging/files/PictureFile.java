package dev.singlet.imaging.files;

import dev.singlet.imaging.photo.Photo;
import java.io.IOException;

/** A file of some format whose header has been read and found within {@link Limits}. */
interface PictureFile {
    PhotoSize size();

    Photo decode(Encoding encoding) throws IOException;
}
