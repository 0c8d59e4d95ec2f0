package dev.singlet.imaging.sensor;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.pnm.PnmReader;
import dev.singlet.imaging.files.raw.Demosaic;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Reads any photo, and knows the bare frames of a camera's SDK, whose files do not say what their samples are. It
 * applies a {@link SampleLayout}, finds where a sensor of fewer bits than its file clips, and refuses a mosaic that
 * would be taken for a grey picture.
 */
@Internal
public final class SensorFrames {
    private SensorFrames() {}

    /** Reads a file of which the user has stated this. */
    public static Photo read(Path file, Encoding encoding, SampleLayout stated) {
        return read(file, encoding, stated, SampleLayout.NONE);
    }

    /** The same, where a profile remembers what was true of its shots; see {@link #chosen}. */
    public static Photo read(Path file, Encoding encoding, SampleLayout stated, SampleLayout remembered) {
        if (PhotoFiles.isRaw(file)) {
            return asRaw(PhotoFiles.read(file, encoding), stated);
        }
        SampleLayout layout = remembered.linear()
                ? chosen(encoding, stated, remembered, PhotoFiles.probe(file).channels())
                : stated;
        Photo decoded = PhotoFiles.read(file, layout.linear() ? Encoding.LINEAR : encoding);
        if (decoded.kind() == ChannelKind.CAMERA) {
            return asRaw(decoded, stated);
        }
        if (decoded.storage().lossy() && layout.linear() && !stated.linear() && encoding == Encoding.AUTO) {
            decoded = decoded.withNotes(List.of("It is taken for linear light, as the profile's shots were, which a"
                    + " JPEG seldom is; if it is not, set " + Setting.ENCODING + " to srgb."));
        }
        try {
            check(decoded, layout);
            return under(decoded, layout.mosaic(), SensorLevels.of(decoded, fullCount(file, decoded), layout));
        } catch (Refusal refusal) {
            throw refusal.about(file);
        }
    }

    /**
     * The stated layout, with what it leaves open taken from the remembered one. That does not hold where the user asks
     * for sRGB, or for colour frames if it is a mosaic's: those have been developed since.
     */
    public static SampleLayout chosen(Encoding encoding, SampleLayout stated, SampleLayout remembered, int channels) {
        if (encoding == Encoding.SRGB || (remembered.mosaic().isPresent() && channels > 1)) {
            return stated;
        }
        return new SampleLayout(
                stated.linear() || remembered.linear(),
                stated.mosaic().or(remembered::mosaic),
                stated.black().isPresent() ? stated.black() : remembered.black(),
                stated.white().isPresent() ? stated.white() : remembered.white());
    }

    /** Refuses a frame, as its file holds it, that contradicts the layout's mosaic or the lack of one. */
    public static void check(Photo decoded, SampleLayout layout) {
        Picture picture = decoded.picture();
        if (picture.channels() > 1 && layout.mosaic().isEmpty()) {
            return;
        }
        if (!picture.planes().stream()
                .allMatch(
                        plane -> Arrays.equals(plane.samples(), picture.plane(0).samples()))) {
            throw new Refusal("it is a colour picture already, and no mosaic; leave out " + Setting.BAYER_PATTERN);
        }
        MosaicSearch.in(picture.plane(0)).ifPresent(found -> {
            if (layout.mosaic().isEmpty()) {
                throw new Refusal("it is a colour sensor's Bayer mosaic, saved as a grey picture; give its pattern ("
                        + found.inWords() + ") with " + Setting.BAYER_PATTERN);
            }
            if (!found.patterns().contains(layout.mosaic().get())) {
                throw new Refusal("its green samples lie as in " + found.inWords()
                        + ", perhaps since it was cropped or mirrored; give that pattern with "
                        + Setting.BAYER_PATTERN);
            }
        });
    }

    /** The photo that a decoded frame stands for. The frame's own samples are changed. */
    public static Photo under(Photo decoded, Optional<Mosaic> mosaic, SensorLevels levels) {
        if (mosaic.isEmpty() && levels.changeNothing()) {
            return decoded;
        }
        List<Plane> planes = decoded.picture().planes();
        (mosaic.isPresent() ? planes.subList(0, 1) : planes).forEach(levels::apply);
        Storage storage = decoded.storage();
        List<String> notes = new ArrayList<>(decoded.notes());
        levels.amend(notes);
        Photo photo = Photo.of(
                        mosaic.map(pattern -> Demosaic.bilinear(planes.get(0), pattern))
                                .orElse(decoded.picture()),
                        mosaic.isPresent() ? ChannelKind.CAMERA : decoded.kind(),
                        new Storage(levels.bits(), storage.linear(), storage.jpegQuality()),
                        notes)
                .withMetadata(decoded.metadata().withCountsAtWhite(levels.resultScale()));
        Photo patterned = mosaic.map(photo::withMosaic).orElse(photo);
        return decoded.alpha().map(patterned::withAlpha).orElse(patterned);
    }

    private static Photo asRaw(Photo raw, SampleLayout stated) {
        return stated.mosaic().isPresent()
                        || stated.black().isPresent()
                        || stated.white().isPresent()
                ? raw.withNotes(List.of("A RAW file states its own pattern and levels, so those given were not used."))
                : raw;
    }

    /** The number in the file that was decoded as 1. */
    private static double fullCount(Path file, Photo decoded) {
        int bits = decoded.storage().bits();
        return bits > Character.SIZE
                ? decoded.metadata().countsAtWhite()
                : PnmReader.largestValueIn(file).orElse((1 << bits) - 1);
    }
}
