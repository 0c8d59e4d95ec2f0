package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.codec.Holes;
import dev.singlet.imaging.files.codec.PictureFile;
import dev.singlet.imaging.files.codec.SensorWidth;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a RAW file through LibRaw: a Bayer sensor's own samples, or any other sensor's interpolated ones. */
public final class RawReader implements PictureFile {
    /** Linear 16 bits, not scaled by the frame's own maximum, not turned, to the pipe. */
    private static final String LINEAR = "-4 -c 0 -t 0 -Z -";

    /**
     * The sensor's channels, unbalanced. Where the camera has balanced its samples, as in a multiple exposure, LibRaw
     * divides the first three gains by the camera's. So the fourth is 0, which makes it follow the second, and -H 1
     * keeps the largest at 1.
     */
    private static final String UNBALANCED = "-o 0 -H 1 -r 1 1 1 0";

    /** The same, not interpolated: each 2x2 pixels as the four channels of one, which is the least work for LibRaw. */
    private static final String MOSAIC = UNBALANCED + " -h -f";

    /** The decoders of Nikon's small NEF and Sony's lossless M and S, whose samples are balanced and clip as such. */
    private static final Pattern BALANCED_DECODERS = Pattern.compile("nikon_load_sraw|sony_ycbcr_load_raw");

    private static final String NEWER_CAMERA = "update LibRaw, or convert the file to DNG";

    /** The same as counts: black is not taken off, and nothing is scaled. */
    private static final String COUNTS = MOSAIC + " -k 0 -S 65535";

    private final Path file;
    private final Bytes bytes;
    private final RawReport report;

    /** Empty unless the file is a DNG. */
    private final Directory dng;

    private final Optional<WideDng> wide;

    public RawReader(Path file, Bytes bytes) throws IOException {
        this.file = file;
        this.bytes = bytes;
        Directory tags = RawKinds.tags(bytes);
        dng = tags.has(Tag.DNG_VERSION) ? tags : Directory.EMPTY;
        RawKinds.requireNoHighEfficiency(bytes, tags);
        wide = WideDng.of(bytes, tags);
        try {
            report = wide.isPresent() ? RawReport.NONE : RawReport.of(file);
        } catch (Refusal failure) {
            throw explained(failure);
        }
        Limits.check(size().width(), size().height(), size().channels());
    }

    @Override
    public PhotoSize size() {
        return wide.map(WideDng::size).orElseGet(report::size);
    }

    @Override
    public byte[] xmp() throws IOException {
        byte[] packet = RawKinds.tags(bytes).bytes(Tag.XMP);
        return packet.length > 0 ? packet : RawExif.packet(bytes);
    }

    @Override
    public byte[] iptc() throws IOException {
        Directory tags = RawKinds.tags(bytes);
        return tags.has(Tag.IPTC) ? tags.stream(Tag.IPTC, new TiffFile(bytes).order()) : new byte[0];
    }

    @Override
    public Set<LensCorrection> leftToTheReader() {
        return new Opcodes(DngFrame.of(dng, size())).lensCorrections();
    }

    @Override
    public Photo decode(Encoding encoding) throws IOException {
        Photo photo;
        try {
            photo = wide.isPresent() ? wide(wide.get(), encoding) : samples(encoding);
        } catch (Refusal failure) {
            throw explained(
                    knownColour().isPresent() || report.colours() != 3 || wide.isPresent()
                            ? failure
                            : new Refusal(failure.getMessage()
                                    + ". If it opens elsewhere, the cause is that this LibRaw does not know its camera; "
                                    + NEWER_CAMERA));
        }
        Opcodes opcodes = new Opcodes(DngFrame.of(dng, sizeOf(photo.picture())));
        return photo.withMetadata(photo.metadata().withShading(opcodes.shading(photo)))
                .noting(opcodes.notes());
    }

    /** LibRaw calls a file unknown or damaged when it only lacks the decoder. */
    private Refusal explained(Refusal failure) throws IOException {
        return RawKinds.obstacle(bytes).filter(obstacle -> LibRaw.isInstalled()).orElse(failure);
    }

    private Photo wide(WideDng source, Encoding encoding) throws IOException {
        List<Plane> planes = source.samples();
        List<String> notes = Holes.fill(planes);
        Optional<Mosaic> mosaic = source.mosaic();
        Picture light =
                mosaic.map(pattern -> Demosaic.bilinear(planes.get(0), pattern)).orElseGet(() -> new Picture(planes));
        Photo photo = light.channels() == 1
                ? photo(light, ChannelKind.GREY, null, encoding)
                : photo(light, ChannelKind.CAMERA, colour(), encoding);
        return mosaic.map(photo::withMosaic).orElse(photo).noting(notes);
    }

    private Photo samples(Encoding encoding) throws IOException {
        Optional<Mosaic> mosaic = report.mosaic();
        Optional<Photo> bayer = mosaic.isPresent() ? bayer(mosaic.get(), encoding) : Optional.empty();
        if (bayer.isPresent()) {
            return bayer.get();
        }
        if (report.colours() != 3) {
            // Four colours have no place in three channels, so LibRaw mixes them down.
            Picture light = run("-w -o 1", Pixmap::picture);
            return photo(light, light.channels() == 1 ? ChannelKind.GREY : ChannelKind.RGB, null, encoding);
        }
        return report.hasPattern() ? interpolated(encoding) : whole(encoding);
    }

    /** A file that holds every channel at every pixel. */
    private Photo whole(Encoding encoding) throws IOException {
        boolean balanced = dng.fields().isEmpty()
                && report.asShot().isPresent()
                && BALANCED_DECODERS.matcher(decoder()).find();
        Picture light = run(balanced ? "-o 0 -w" : UNBALANCED, Pixmap::picture);
        return inCameraChannels(light, new double[] {1, 1, 1}, balanced ? colour().balanced() : colour(), encoding);
    }

    private String decoder() throws IOException {
        return LibRaw.run(
                LibRaw.IDENTIFY,
                List.of("-u"),
                file,
                stream -> new String(stream.readAllBytes(), StandardCharsets.UTF_8));
    }

    private Optional<CameraColour> knownColour() {
        return report.colour().or(() -> DngColour.of(dng));
    }

    private Optional<double[]> asShot() {
        return DngColour.gains(dng).or(report::asShot).or(() -> DngColour.asShot(dng));
    }

    /** With daylight for a white balance that is not recorded, and a typical sensor for one that is not known. */
    private CameraColour colour() {
        CameraColour daylight = knownColour().orElse(CameraColour.TYPICAL);
        return asShot().map(daylight::withWhiteBalance).orElse(daylight);
    }

    /** Empty if the sensor turns out to have another pattern. */
    private Optional<Photo> bayer(Mosaic mosaic, Encoding encoding) throws IOException {
        PhotoSize size = size();
        AtomicReference<@Nullable SensorSamples> decoded = new AtomicReference<>();
        // Getting the planes' memory takes as long as LibRaw does, so other threads see to it meanwhile.
        List<Plane> planes = Parallel.map(1 + size.channels(), task -> {
                    if (task > 0) {
                        return Optional.of(new Plane(size.width(), size.height()));
                    }
                    plainSamples(size)
                            .or(() -> sensorSamples(MOSAIC, mosaic, size))
                            .ifPresent(decoded::set);
                    return Optional.<Plane>empty();
                })
                .stream()
                .flatMap(Optional::stream)
                .toList();
        SensorSamples samples = decoded.get();
        if (samples == null) {
            return Optional.empty();
        }
        int clipCode = samples.clipCode();
        samples.light(clipCode, planes.get(1));
        if (samples.losesNoiseAtBlack()) {
            sensorSamples(COUNTS, mosaic, size)
                    .ifPresent(counts -> samples.restoreBelowBlack(planes.get(1), counts, clipCode));
        }
        CameraColour colour = colour().withHeadroom(Math.min(1, clipCode / (double) SensorSamples.WHITE));
        Picture light = Demosaic.bilinearInPlace(new Picture(planes), mosaic);
        return Optional.of(photo(light, ChannelKind.CAMERA, colour, encoding).withMosaic(mosaic));
    }

    private Optional<SensorSamples> plainSamples(PhotoSize size) {
        try {
            return PlainDng.samples(bytes, dng, size);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private Optional<SensorSamples> sensorSamples(String options, Mosaic mosaic, PhotoSize size) {
        try {
            return run(options, stream -> Pixmap.mosaic(stream, mosaic, size));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Interpolation works best on balanced channels, so LibRaw balances them, without clipping, and that is undone. */
    private Photo interpolated(Encoding encoding) throws IOException {
        CameraColour colour = colour();
        double[] gains = colour.whiteBalance();
        Picture light = run("-o 0 -H 1 -r " + gains[0] + " " + gains[1] + " " + gains[2] + " 0", Pixmap::picture);
        return inCameraChannels(light, gains, colour, encoding);
    }

    /** Undoes, in place, the gains that LibRaw has applied, the largest of them as 1. */
    private Photo inCameraChannels(Picture light, double[] gains, CameraColour colour, Encoding encoding)
            throws IOException {
        if (light.channels() != 3) {
            return photo(light, ChannelKind.GREY, null, encoding);
        }
        for (int c = 0; c < 3; c++) {
            float[] samples = light.plane(c).samples();
            float scale = (float) (Arrays.stream(gains).max().orElseThrow() / gains[c]);
            // LibRaw rounds down, which leaves a clipped sample up to a step short of 1.
            float clipped = 1 - 1.5f * scale / SensorSamples.WHITE;
            for (int i = 0; i < samples.length; i++) {
                float sample = scale * samples[i];
                samples[i] = sample < clipped ? sample : 1;
            }
        }
        return photo(light, ChannelKind.CAMERA, colour, encoding);
    }

    private <T> T run(String options, LibRaw.Output<T> output) throws IOException {
        return LibRaw.run(LibRaw.DECODE, List.of((LINEAR + " " + options).split(" ")), file, output);
    }

    private Photo photo(Picture light, ChannelKind kind, @Nullable CameraColour colour, Encoding encoding)
            throws IOException {
        List<String> notes = new ArrayList<>();
        if (colour != null && asShot().isEmpty()) {
            notes.add("It records no white balance, so daylight was assumed.");
        }
        if (colour != null && knownColour().isEmpty()) {
            notes.add((dng.has(Tag.DNG_VERSION) ? "It has no colour matrix" : "This LibRaw does not know its camera")
                    + ", so it gets the colours of a typical sensor, which are a little off"
                    + (dng.has(Tag.DNG_VERSION) ? "." : "; " + NEWER_CAMERA + "."));
        }
        DngFrame frame = DngFrame.of(dng, sizeOf(light));
        Exif found = RawExif.read(bytes, report);
        Directory main = found.main()
                .without(Tag.DEFAULT_CROP_ORIGIN, Tag.DEFAULT_CROP_SIZE)
                .with(frame.crop())
                .with(dng.only(Tag.DEFAULT_USER_CROP))
                .with(wide.isPresent() ? Directory.EMPTY : dng.only(Tag.NOISE_PROFILE));
        Exif exif = new Exif(main, found.shot(), found.gps());
        ColourSpace space = encoding == Encoding.LINEAR ? ColourSpace.SRGB.linear() : ColourSpace.SRGB;
        return Photo.of(light, kind, wide.map(WideDng::storage).orElse(Storage.RAW), notes)
                .withMetadata(new Metadata(
                        exif, SensorWidth.ofRaw(exif, sizeOf(light), frame.originalWidth()), space, colour));
    }

    private static PhotoSize sizeOf(Picture light) {
        return new PhotoSize(light.width(), light.height(), light.channels());
    }
}
