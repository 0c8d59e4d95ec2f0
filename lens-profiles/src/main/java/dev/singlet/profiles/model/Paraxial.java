package dev.singlet.profiles.model;

/**
 * Where a lens's pupils and foci are, in the pixels of the calibrated frame. PSFs do not show these, so they are taken
 * from what was stated, and otherwise from what lenses are like.
 *
 * @param focal the focal length
 * @param magnification the size of the picture over that of the subject
 * @param pupilRatio the exit pupil's size over the entrance pupil's
 * @param aperture the sine of the widest ray's angle on the axis
 * @param unit half the frame's diagonal
 * @param cubic with {@code quintic}, the distortion: a point at height h is drawn at h (1 + cubic h² + quintic h⁴)
 */
record Paraxial(
        double focal,
        double magnification,
        double pupilRatio,
        double aperture,
        double unit,
        double cubic,
        double quintic) {
    /** A sheet that fills the frame of a camera for amateurs. */
    private static final double USUAL_MAGNIFICATION = 0.06;

    /** The tangent of the corner's field angle: of a standard lens, and the range of a single glass. */
    private static final double USUAL_FIELD = 0.35;

    private static final double NARROWEST_FIELD = 0.06;

    /** A sheet that bows by a few millimetres feigns this much distortion in the corners. */
    private static final double FEIGNED_DISTORTION = 0.009;

    /** A lens whose rear half is the stronger has both barrel distortion and a large exit pupil. */
    private static final double PUPIL_RATIO_BY_BARREL = 8;

    /** The pupil ratio of triplets, Tessars and slow double Gausses. */
    private static final double SYMMETRIC_RATIO = 0.95;

    /** Fast lenses are double Gausses, whose pupil ratio grows by this times the square of the stops past f/2.8. */
    private static final double RATIO_BY_SPEED = 0.11;

    /** Below this pupil ratio a lens is nearly symmetric, and that cancels its distortion. */
    private static final double NO_BARREL_RATIO = 1.08;

    /**
     * The distortion in the corners of a lens with at least this pupil ratio and this tangent of its field. The two
     * change the far lens in opposite senses, so a lens that has neither is predicted much the same.
     */
    private static final double USUAL_BARREL = -0.04;

    private static final double BARREL_FROM_RATIO = 1.3;
    private static final double BARREL_FROM_FIELD = 0.43;

    /** A mirror, or a sensor's microlenses, keep the exit pupil of a wide angle this many half diagonals away. */
    private static final double NEAREST_PUPIL = 2.05;

    /** Lenses with a larger exit pupil than this differ by so much distortion, or by a ratio that acts like it. */
    private static final double UNSURE_FROM_RATIO = 1.15;

    private static final double DISTORTION_DOUBT = 0.018;

    /** Faster lenses than this have the same pupils. */
    private static final double FASTEST = 1.3;

    private static final double LARGEST_PUPIL_RATIO = 2.5;

    /** Before any aberration is known. */
    static Paraxial of(LensGeometry geometry) {
        return of(geometry, USUAL_FIELD);
    }

    static Paraxial of(LensGeometry geometry, Aberrations lens) {
        // A thin lens's two astigmatic foci lie h · tan θ apart, whatever its shape. A corrected lens's tell nothing.
        double[] corner = lens.symmetricAmounts(0.8);
        double field = 2 * corner[Slots.ASTIGMATISM] / (0.8 * 0.8) / geometry.aperture() / geometry.unit();
        boolean thin =
                corner[Slots.DEFOCUS] - lens.symmetricAmounts(0)[Slots.DEFOCUS] > 1.5 * corner[Slots.ASTIGMATISM];
        return of(
                geometry,
                thin && field > NARROWEST_FIELD / 2
                        ? Math.max(NARROWEST_FIELD, Math.min(USUAL_FIELD, field))
                        : USUAL_FIELD);
    }

    private static Paraxial of(LensGeometry geometry, double guessedField) {
        double unit = geometry.unit();
        double magnification = geometry.magnification().orElse(USUAL_MAGNIFICATION);
        if (geometry.focalPixels().isEmpty()) {
            return new Paraxial(unit / guessedField, magnification, 1, geometry.aperture(), unit, 0, 0);
        }
        // Past this the picture is no projection on a plane, as in a fisheye.
        double focal = Math.max(unit / 1.5, geometry.focalPixels().getAsDouble());
        double halfway = distortionAt(geometry, Math.sqrt(0.5));
        double corner = distortionAt(geometry, 1);
        double believed = corner * corner / (corner * corner + FEIGNED_DISTORTION * FEIGNED_DISTORTION);
        double fast = Math.max(0, 2 * Math.log(2.8 / Math.max(FASTEST, geometry.fNumber())) / Math.log(2));
        double usualRatio = Math.max(NEAREST_PUPIL * unit / focal, SYMMETRIC_RATIO + RATIO_BY_SPEED * fast * fast);
        double usualCubic = USUAL_BARREL
                * Math.max(0, Math.min(1, (usualRatio - NO_BARREL_RATIO) / (BARREL_FROM_RATIO - NO_BARREL_RATIO)))
                * Math.min(1, Math.pow(unit / focal / BARREL_FROM_FIELD, 2));
        double ratio = usualRatio + PUPIL_RATIO_BY_BARREL * believed * Math.max(0, usualCubic - corner);
        return new Paraxial(
                focal,
                magnification,
                Math.min(LARGEST_PUPIL_RATIO, ratio),
                geometry.aperture(),
                unit,
                believed * (4 * halfway - corner) + (1 - believed) * usualCubic,
                believed * (2 * corner - 4 * halfway));
    }

    private static double distortionAt(LensGeometry geometry, double height) {
        return geometry.distortion()
                .map(known -> known.stretchAt(known.centreX() + height * geometry.unit(), known.centreY()) - 1)
                .map(share -> Math.max(-0.12, Math.min(0.12, share)))
                .orElse(0.0);
    }

    /** From the exit pupil to the sensor. */
    double pupilDistance() {
        return focal * (pupilRatio + magnification);
    }

    /** The lens focused at another distance; see {@link LensState#extension}. */
    Paraxial extended(double extension) {
        double other = extension * (1 + magnification) - 1;
        return new Paraxial(
                focal,
                other,
                pupilRatio,
                Math.min(0.7, aperture * (pupilRatio + magnification) / (pupilRatio + other)),
                unit,
                cubic,
                quintic);
    }

    /** The lens as it may just as well be, with its pupil and its distortion off by their usual errors. */
    Paraxial doubted() {
        return new Paraxial(
                focal,
                magnification,
                pupilRatio + 0.4 * Math.max(0.15, pupilRatio - 0.9),
                aperture,
                unit,
                cubic + FEIGNED_DISTORTION / 3,
                quintic);
    }

    Paraxial distorted(double more) {
        return new Paraxial(focal, magnification, pupilRatio, aperture, unit, cubic + more, quintic);
    }

    /** By how much the distortion in the corners may well be off, or 0 for a lens that is nearly symmetric. */
    double distortionDoubt() {
        return pupilRatio > UNSURE_FROM_RATIO ? DISTORTION_DOUBT : 0;
    }

    /** The value of {@link Slots#SLANT} in the corner: the pupil's height goes with the cube of the cosine. */
    double slant() {
        double tangent = unit / Math.max(pupilDistance(), focal * (1 + magnification));
        return Math.pow(1 + tangent * tangent, 1.5) - 1;
    }

    /**
     * By {@link Slots}, what moving the sensor does for each pixel of {@link LensState#defocusPixels}. A ray moves by
     * the tangent of its angle, which off the axis grows faster along u than across, and faster still at the rim.
     */
    double[] defocus(double height) {
        double tangent = height * unit / pupilDistance();
        double secant = Math.sqrt(1 + tangent * tangent);
        double cubed = secant * secant * secant;
        double rim = Math.sqrt(1 - aperture * aperture);
        double[] amounts = new double[Slots.COUNT];
        amounts[Slots.DEFOCUS] = rim * (cubed + secant) / 2;
        amounts[Slots.ASTIGMATISM] = rim * (cubed - secant) / 2;
        amounts[Slots.COMA] = rim * 1.5 * aperture * tangent / secant * cubed;
        amounts[Slots.SPHERICAL] = (1 - rim) * cubed;
        return amounts;
    }
}
