package dev.singlet.calibration.scenes;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.registration.Point;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.calib3d.Calib3d;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfKeyPoint;
import org.opencv.core.MatOfPoint2f;
import org.opencv.features2d.ORB;

/** The corners of a small picture with their ORB descriptors (Rublee et al. 2011). */
final class Features {
    private static final int MOST_CORNERS = 2000;

    /** The longs in one descriptor. */
    private static final int WORDS = 4;

    /** In pixels: corners are found between these scales, with the contrast evened out over the last. */
    private static final double FINEST = 1;

    private static final double BROADEST = 6;
    private static final double SURROUNDINGS = 20;

    /** Evening out lifts no part that has less than this share of the mean power: that would be noise. */
    private static final double FAINTEST = 0.05;

    /** Grey levels for the RMS contrast. */
    private static final double LEVELS = 40;

    /** Of the longer side. Hands stray less between two shots, and bricks farther off cannot be mistaken for the right ones. */
    private static final double FARTHEST_MOVE = 0.25;

    /** Distortion and parallax keep true matches up to this many pixels off the homography. */
    private static final double TOLERANCE_PIXELS = 2.5;

    /** Any four matches fit a homography, and chance adds a few. */
    private static final int LEAST_MATCHES = 12;

    private final List<Point> places;
    private final long[] descriptors;
    private final double reach;

    private Features(List<Point> places, long[] descriptors, double reach) {
        this.places = places;
        this.descriptors = descriptors;
        this.reach = reach;
    }

    static Features in(Plane picture) {
        Plane band = Overview.band(picture, FINEST, BROADEST);
        Plane power = OpenCv.gaussian(Planes.product(band, band), SURROUNDINGS);
        double least = Float.MIN_NORMAL + FAINTEST * power.sum() / power.samples().length;
        Mat grey =
                OpenCv.toMat(Planes.combine(band, power, (here, round) -> (float) (here / Math.sqrt(round + least))));
        MatOfKeyPoint corners = new MatOfKeyPoint();
        Mat found = new Mat();
        Mat everywhere = new Mat();
        try {
            grey.convertTo(grey, CvType.CV_8U, LEVELS, 128);
            ORB detector = ORB.create(MOST_CORNERS);
            try {
                detector.detectAndCompute(grey, everywhere, corners, found);
            } finally {
                // Or its finalizer may free it during that call.
                Reference.reachabilityFence(detector);
            }
            byte[] bytes = new byte[(int) found.total()];
            if (bytes.length > 0) {
                found.get(0, 0, bytes);
            }
            long[] words = new long[bytes.length / Long.BYTES];
            ByteBuffer.wrap(bytes).asLongBuffer().get(words);
            List<Point> places = Stream.of(corners.toArray())
                    .map(corner -> new Point(corner.pt.x, corner.pt.y))
                    .toList();
            return new Features(places, words, FARTHEST_MOVE * Math.max(picture.width(), picture.height()));
        } finally {
            OpenCv.release(grey, corners, found, everywhere);
        }
    }

    /** The homography that most matches agree on, if there is one. */
    Optional<UnaryOperator<Point>> homographyTo(Features other) {
        int[] there = nearestIn(other);
        int[] back = other.nearestIn(this);
        int[] mutual = IntStream.range(0, there.length)
                .filter(i -> there[i] >= 0 && back[there[i]] == i)
                .toArray();
        if (mutual.length < LEAST_MATCHES) {
            return Optional.empty();
        }
        MatOfPoint2f from = matrix(IntStream.of(mutual).mapToObj(places::get));
        MatOfPoint2f to = matrix(IntStream.of(mutual).mapToObj(i -> other.places.get(there[i])));
        Mat agreeing = new Mat();
        Mat homography = Calib3d.findHomography(from, to, Calib3d.RANSAC, TOLERANCE_PIXELS, agreeing);
        try {
            if (homography.empty() || Core.countNonZero(agreeing) < LEAST_MATCHES) {
                return Optional.empty();
            }
            double[] h = new double[9];
            homography.get(0, 0, h);
            return Optional.of(p -> new Point(h[0] * p.x() + h[1] * p.y() + h[2], h[3] * p.x() + h[4] * p.y() + h[5])
                    .times(1 / (h[6] * p.x() + h[7] * p.y() + h[8])));
        } finally {
            OpenCv.release(from, to, agreeing, homography);
        }
    }

    private static MatOfPoint2f matrix(Stream<Point> points) {
        return new MatOfPoint2f(
                points.map(p -> new org.opencv.core.Point(p.x(), p.y())).toArray(org.opencv.core.Point[]::new));
    }

    /** For each corner, the likest of the other's that is within reach; -1 if there is none. */
    private int[] nearestIn(Features other) {
        int[] nearest = new int[places.size()];
        Arrays.setAll(nearest, i -> nearestTo(i, other));
        return nearest;
    }

    private int nearestTo(int corner, Features other) {
        int best = -1;
        int least = Integer.MAX_VALUE;
        for (int j = 0; j < other.places.size(); j++) {
            int bits = 0;
            for (int word = 0; word < WORDS; word++) {
                bits += Long.bitCount(descriptors[WORDS * corner + word] ^ other.descriptors[WORDS * j + word]);
            }
            if (bits < least && places.get(corner).minus(other.places.get(j)).length() < reach) {
                least = bits;
                best = j;
            }
        }
        return best;
    }
}
