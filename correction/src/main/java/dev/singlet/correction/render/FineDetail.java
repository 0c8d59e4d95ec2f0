package dev.singlet.correction.render;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;

/**
 * The power of a picture's detail at each pixel, in roots of the light, which is about how the eye sees it.
 *
 * @param brightness of the part that keeps the hue of its surroundings, for each channel
 * @param colour of the rest, as for three channels together
 *
 */
record FineDetail(Plane brightness, Plane colour) {
    /** Added to the light, since noise takes a black frame below zero. */
    static final float DARK = 0.01f;

    /** Detail is what a Gaussian blur of this σ takes away. */
    static FineDetail of(Picture picture, double sigma) {
        Plane colour = new Plane(picture.width(), picture.height());
        float[] alongHue = colour.copy().samples();
        float[] light = colour.copy().samples();
        for (Plane plane : picture.planes()) {
            Plane root = plane.copy();
            float[] detail = root.samples();
            Vectors.lift(detail, DARK);
            Vectors.root(detail, detail);
            float[] around = OpenCv.gaussian(root, sigma).samples();
            Vectors.add(detail, -1, around);

            Vectors.addProduct(colour.samples(), detail, detail);
            Vectors.addProduct(alongHue, detail, around);
            Vectors.addProduct(light, around, around);
        }
        Vectors.invert(light);
        Vectors.multiply(alongHue, alongHue);
        Vectors.multiply(alongHue, light);
        Vectors.mix(colour.samples(), 3f / picture.channels(), -3f / picture.channels(), alongHue);
        Vectors.scale(alongHue, 1f / picture.channels());
        return new FineDetail(new Plane(picture.width(), picture.height(), alongHue), colour);
    }
}
