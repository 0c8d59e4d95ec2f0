package dev.singlet.cli.view;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Memory;
import dev.singlet.pipeline.correct.PreparedLens;

/**
 * One edition of a photo's file, and how it is read.
 *
 * @param layout what the profile remembers of bare frames
 */
record PhotoSource(FileStamp stamp, BatchRequest request, SampleLayout layout) {
    /** The rest is for the pictures on their way to the page. */
    private static final double SHARED_HEAP = 0.75;

    /** The heap that correcting it takes, from its header. One that cannot fit is refused before a pixel is read. */
    long bytesNeeded() {
        PhotoSize size = PhotoFiles.probe(stamp.file());
        long needed = PreparedLens.bytesNeeded(size);
        if (needed > Memory.availableBytes()) {
            throw new Refusal(
                    stamp.file(),
                    "a photo of " + size.width() + "x" + size.height() + " pixels " + Memory.tooLittleFor(needed));
        }
        return needed;
    }

    /** Whether two photos of these needs may be worked on at once. */
    static boolean fitTogether(long bytes, long otherBytes) {
        return bytes + otherBytes <= SHARED_HEAP * Memory.availableBytes();
    }

    Photo read() {
        return request.read(stamp.file(), layout);
    }
}
