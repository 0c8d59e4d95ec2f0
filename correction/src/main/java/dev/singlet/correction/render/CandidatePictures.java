package dev.singlet.correction.render;

import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.highlights.Stars;
import dev.singlet.correction.solve.linear.LinearBlend;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.blur.LayeredField;
import java.util.List;

/**
 * What a part of the working frame may become.
 *
 * @param linear the blend of the linear filters
 * @param solved the solver's picture, through a perfect lens
 * @param falseColour see {@link FalseColour}
 */
public record CandidatePictures(Picture linear, Picture solved, Picture photo, Plane falseColour) {
    /** The share of the progress that goes to the linear filters. */
    private static final double LINEAR_SHARE = 0.25;

    /** Makes them, with a method that was prepared for this part. */
    public static CandidatePictures of(
            SceneModel scene, Region part, Sharpening method, double strength, Progress progress) {
        Sharpening.Sharp sharp = method.inWorkingFrame(progress.part(0, 1 - LINEAR_SHARE));
        Plane falseColour = FalseColour.in(scene.working().level(), part, sharp.picture());
        Picture solved = solved(scene, part, sharp);
        Picture linear = new LinearBlend(scene, strength).inWorkingFrame(part, progress.part(1 - LINEAR_SHARE, 1));
        return new CandidatePictures(linear, solved, scene.working().level().in(part), falseColour);
    }

    /** The solver's alone. */
    static Picture solved(SceneModel scene, Region part, Sharpening.Sharp sharp) {
        if (scene.working().reduction() == 1) {
            Stars.tidy(sharp.picture(), scene.sensor().part(part));
        }
        Picture look = scene.layers(part)
                .perfect()
                .map(discs -> through(discs, sharp.picture()))
                .orElse(sharp.picture());
        sharp.unexplained().ifPresent(rest -> Pictures.add(look, 1, rest));
        return look;
    }

    private static Picture through(LayeredField discs, Picture sharp) {
        FieldBlur blur = new FieldBlur(discs);
        return new Picture(sharp.planes().stream()
                .map(plane -> blur.apply(plane.crop(sharp.bounds().grown(blur.margin())), 0))
                .toList());
    }

    /** In the order of the blend network's weights. */
    public List<Picture> all() {
        return List.of(linear, solved, photo);
    }
}
