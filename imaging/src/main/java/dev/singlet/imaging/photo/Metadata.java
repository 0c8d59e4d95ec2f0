package dev.singlet.imaging.photo;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a photo's file says about how it was taken. It is written out again with the corrected photo. */
public final class Metadata {
    /** For a picture that came from no file. */
    public static final Metadata NONE = new Metadata(Exif.NONE, OptionalDouble.empty(), ColourSpace.SRGB, null);

    /** "----", "0.0 mm f/0.0", "Unknown", "Manual lens" and the like. */
    private static final Pattern NO_LENS =
            Pattern.compile("(?i)[-0.,/ fm]*|unknown.*|n/a|none|no lens.*|manual lens.*|.*non.cpu.*");

    /** EXIF writes infinity as its largest numerator, and some cameras as the largest of 16 bits. */
    private static final double FARTHEST_METRES = 65_535;

    private final Exif exif;
    private final OptionalDouble sensorWidthMm;
    private final ColourSpace colourSpace;
    private final @Nullable CameraColour cameraColour;
    private final Extras extras;

    /** What only some files bring. */
    private record Extras(
            Annotations annotations, Optional<Shading> shading, float countsAtWhite, Set<LensCorrection> applied) {}

    @Internal
    public Metadata(
            Exif exif, OptionalDouble sensorWidthMm, ColourSpace colourSpace, @Nullable CameraColour cameraColour) {
        this(
                exif,
                sensorWidthMm,
                colourSpace,
                cameraColour,
                new Extras(Annotations.NONE, Optional.empty(), 1, Set.of()));
    }

    private Metadata(
            Exif exif,
            OptionalDouble sensorWidthMm,
            ColourSpace colourSpace,
            @Nullable CameraColour cameraColour,
            Extras extras) {
        this.extras = extras;
        this.exif = exif;
        this.sensorWidthMm = sensorWidthMm;
        this.colourSpace = colourSpace;
        this.cameraColour = cameraColour;
    }

    /** The camera's make and model. */
    public Optional<String> camera() {
        String make = exif.main().text(Tag.MAKE).orElse("");
        String model = exif.main().text(Tag.MODEL).orElse("");
        String brand = make.split(" ", 2)[0].toLowerCase(Locale.ROOT);
        String name = model.toLowerCase(Locale.ROOT).startsWith(brand) ? model : (make + " " + model).strip();
        return name.isEmpty() ? Optional.empty() : Optional.of(name);
    }

    /** Empty for a lens that does not talk to the camera. */
    public OptionalDouble fNumber() {
        return exif.shot().positive(Tag.F_NUMBER);
    }

    /** The lens's name, unless it is one of the ways in which cameras say that they do not know it. */
    @Internal
    public Optional<String> lens() {
        return exif.shot().text(Tag.LENS_MODEL).filter(Metadata::namesALens);
    }

    @Internal
    public static boolean namesALens(String name) {
        return !NO_LENS.matcher(name).matches();
    }

    @Internal
    public OptionalDouble focalLengthMm() {
        return exif.shot().positive(Tag.FOCAL_LENGTH);
    }

    /** The distance focused on, which few cameras record; it may be infinite. */
    @Internal
    public OptionalDouble subjectDistanceMetres() {
        return exif.shot().positive(Tag.SUBJECT_DISTANCE).stream()
                .map(metres -> metres < FARTHEST_METRES ? metres : Double.POSITIVE_INFINITY)
                .findFirst();
    }

    /** For red, green and blue, or for a monochrome sensor's one channel (0); empty unless a DNG file states it. */
    @Internal
    public Optional<StatedNoise> statedNoise(int channel) {
        double[] pairs = exif.main().numbers(Tag.NOISE_PROFILE);
        int at = pairs.length == 2 ? 0 : 2 * channel;
        if (at + 2 > pairs.length || !(pairs[at] > 0 && pairs[at] < 1 && Math.abs(pairs[at + 1]) < 1)) {
            return Optional.empty();
        }
        // The file counts from the stated white level, and the picture from where the sensor clips.
        double headroom = cameraColour().headroom();
        return Optional.of(new StatedNoise(pairs[at] / headroom, Math.max(0, pairs[at + 1]) / (headroom * headroom)));
    }

    /** The width of the part of the sensor that the stored picture covers. */
    public OptionalDouble sensorWidthMm() {
        return sensorWidthMm;
    }

    /** The EXIF orientation, 1 to 8: how to turn the stored pixels for viewing. */
    public int orientation() {
        int orientation = exif.main().integer(Tag.ORIENTATION, 1);
        return orientation >= 1 && orientation <= 8 ? orientation : 1;
    }

    /** For a RAW file, the factor for each camera channel that makes white neutral; otherwise empty. */
    @Internal
    public List<Double> whiteBalance() {
        return cameraColour == null
                ? List.of()
                : Arrays.stream(cameraColour.whiteBalance()).boxed().toList();
    }

    /** For a RAW file, the 3x3 matrix, row after row, from white-balanced channels to linear sRGB; otherwise empty. */
    @Internal
    public List<Double> cameraToSrgb() {
        return cameraColour == null
                ? List.of()
                : Arrays.stream(cameraColour.toSrgb().entries()).boxed().toList();
    }

    @Internal
    public Exif exif() {
        return exif;
    }

    /** The primaries of a developed photo's light, and the tone curve that it is to be written with. */
    @Internal
    public ColourSpace colourSpace() {
        return colourSpace;
    }

    /** How {@link ChannelKind#CAMERA} channels become colour. */
    @Internal
    public CameraColour cameraColour() {
        return cameraColour == null ? CameraColour.PLAIN : cameraColour;
    }

    @Internal
    public Annotations annotations() {
        return extras.annotations();
    }

    /** The gains that development is still to apply. */
    @Internal
    public Optional<Shading> shading() {
        return extras.shading();
    }

    /**
     * The number in the file that stands for white, where whole numbers run to 1. Above 1 it is a file of counts, and a
     * float result gets them back. Below 1 the sensor fills only a part of the range, and so does every result.
     */
    @Internal
    public float countsAtWhite() {
        return extras.countsAtWhite();
    }

    public Metadata withCamera(String make, String model) {
        return with(exif.withMain(Tag.MAKE, Field.ofText(make)).withMain(Tag.MODEL, Field.ofText(model)));
    }

    public Metadata withFNumber(double fNumber) {
        return with(exif.withShot(Tag.F_NUMBER, Field.ofRationals(fNumber)));
    }

    public Metadata withOrientation(int orientation) {
        return with(exif.withMain(Tag.ORIENTATION, Field.ofShorts(orientation)));
    }

    public Metadata withSensorWidthMm(double widthMm) {
        return new Metadata(exif, OptionalDouble.of(widthMm), colourSpace, cameraColour, extras);
    }

    @Internal
    public Metadata with(Exif other) {
        return new Metadata(other, sensorWidthMm, colourSpace, cameraColour, extras);
    }

    @Internal
    public Metadata withAnnotations(Annotations other) {
        return with(new Extras(other, shading(), countsAtWhite(), extras.applied()));
    }

    @Internal
    public Metadata withShading(Optional<Shading> other) {
        return with(new Extras(annotations(), other, countsAtWhite(), extras.applied()));
    }

    @Internal
    public Metadata withCountsAtWhite(float counts) {
        return with(new Extras(annotations(), shading(), counts, extras.applied()));
    }

    /** Whether the pixels have had this correction, by Singlet or by a program before it. */
    @Internal
    public boolean hasHad(LensCorrection correction) {
        return extras.applied().contains(correction);
    }

    @Internal
    public Metadata after(LensCorrection correction) {
        Set<LensCorrection> applied = EnumSet.of(correction);
        applied.addAll(extras.applied());
        return with(new Extras(annotations(), shading(), countsAtWhite(), applied));
    }

    /** For a part of a picture: what speaks of places in it is moved along or dropped. */
    Metadata croppedTo(Region region, Region frame) {
        if (region.equals(frame)) {
            return this;
        }
        Metadata part = with(exif.withoutCrops())
                .withShading(shading().map(whole -> whole.croppedTo(region)))
                .withAnnotations(annotations().withCrop(Optional.empty()));
        return sensorWidthMm.isEmpty()
                ? part
                : part.withSensorWidthMm(sensorWidthMm.getAsDouble() * region.width() / frame.width());
    }

    private Metadata with(Extras other) {
        return new Metadata(exif, sensorWidthMm, colourSpace, cameraColour, other);
    }
}
