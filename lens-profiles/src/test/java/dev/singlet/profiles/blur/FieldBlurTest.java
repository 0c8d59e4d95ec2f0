package dev.singlet.profiles.blur;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FieldBlurTest {
    @Property(tries = 25, seed = "1")
    void everyPointSpreadsByItsOwnPsf(@ForAll long seed) {
        Random random = new Random(seed);
        PsfField field = field(random, 40);
        FieldBlur blur = new FieldBlur(field);
        int margin = blur.margin();
        Plane sharp = noise(field.width() + 2 * margin, field.height() + 2 * margin, random);
        Plane expected = new Plane(field.width(), field.height());
        for (int y = -margin; y < field.height() + margin; y++) {
            for (int x = -margin; x < field.width() + margin; x++) {
                Kernel psf = field.at(x, y, 0);
                for (int i = 0; i < expected.samples().length; i++) {
                    expected.samples()[i] +=
                            sharp.at(x + margin, y + margin) * psf.at(i % field.width() - x, i / field.width() - y);
                }
            }
        }
        assertThat(blur.apply(sharp, 0).samples()).containsExactly(expected.samples(), within(1e-4f));
    }

    @Property(tries = 25, seed = "1")
    void theAdjointIsTheAdjoint(@ForAll long seed, @ForAll boolean deep) {
        Random random = new Random(seed);
        PsfField near = field(random, 60);
        PsfField other = field(random, 60);
        var far = new PsfField(near.width(), near.height(), other.columns(), other.rows(), other.kernels());
        Plane share = noise(3, 2, random);
        FieldBlur blur = deep
                ? new FieldBlur(new LayeredField(List.of(
                        new LayeredField.Layer(near, new FrameMap(share, near.width(), near.height())),
                        new LayeredField.Layer(
                                far, new FrameMap(Planes.affine(share, -1, 1), near.width(), near.height())))))
                : new FieldBlur(near);
        Plane sharp = Planes.affine(
                noise(near.width() + 2 * blur.margin(), near.height() + 2 * blur.margin(), random), 2, -1);
        Plane frame = Planes.affine(noise(near.width(), near.height(), random), 2, -1);

        assertThat(Vectors.dot(sharp.samples(), blur.adjoint(frame, 0).samples()))
                .isCloseTo(Vectors.dot(blur.apply(sharp, 0).samples(), frame.samples()), within(1e-3));
    }

    private static PsfField field(Random random, int largest) {
        int columns = 1 + random.nextInt(4);
        int rows = 1 + random.nextInt(4);
        Stream<Kernel> kernels = Stream.generate(
                () -> Kernel.normalised(noise(1 + 2 * random.nextInt(6), 1 + 2 * random.nextInt(6), random)));
        return new PsfField(
                1 + random.nextInt(largest),
                1 + random.nextInt(largest),
                columns,
                rows,
                kernels.limit(columns * rows).toList());
    }

    private static Plane noise(int width, int height, Random random) {
        Plane plane = new Plane(width, height);
        for (int i = 0; i < plane.samples().length; i++) {
            plane.samples()[i] = random.nextFloat();
        }
        return plane;
    }
}
