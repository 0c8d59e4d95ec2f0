package dev.singlet.correction.forward;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.imgproc.Imgproc;

/**
 * A lens at one aperture and distance. Defocus is the radius, in the whole frame's pixels, of the disc that it alone would
 * make; kernels come in the pixels of the frame reduced by a power of two. Any thread may ask.
 */
public interface Optics {
    /** A field that has the frame, the nodes and the channels. */
    PsfField grid();

    /** A node's PSFs at each of these amounts of defocus. */
    List<Kernel> psfs(double[] defocusPixels, int column, int row, int channel, int reduction);

    /** What a lens with the same pupil and no aberrations draws there. */
    Kernel perfect(double defocusPixels, int column, int row, int reduction);

    /** A lens model in a state, whose own defocus is ignored. */
    record Modelled(LensModel lens, LensState state) implements Optics {
        @Override
        public PsfField grid() {
            return lens.measured();
        }

        @Override
        public List<Kernel> psfs(double[] defocusPixels, int column, int row, int channel, int reduction) {
            double[] wideOpen = Arrays.stream(defocusPixels)
                    .map(radius -> radius / state.opening())
                    .toArray();
            return lens.psfs(state.withDefocus(0), wideOpen, column, row, channel, reduction);
        }

        @Override
        public Kernel perfect(double defocusPixels, int column, int row, int reduction) {
            return lens.perfect(state.opening(), defocusPixels / state.opening(), column, row, reduction);
        }
    }

    /** PSFs that no lens model explains. Defocus is taken to add a plain disc to them. */
    record Measured(PsfField grid) implements Optics {
        @Override
        public List<Kernel> psfs(double[] defocusPixels, int column, int row, int channel, int reduction) {
            Kernel psf = new Fixed(grid)
                    .psfs(new double[] {0}, column, row, channel, reduction)
                    .get(0);
            return Arrays.stream(defocusPixels)
                    .mapToObj(defocus -> defocus == 0 ? psf : convolved(psf, perfect(defocus, column, row, reduction)))
                    .toList();
        }

        private static Kernel convolved(Kernel psf, Kernel disc) {
            return Kernel.normalised(OpenCv.apply(Planes.padded(psf.plane(), disc.radius(), 0), (from, to) -> {
                Mat filter = OpenCv.toMat(disc.plane());
                Imgproc.filter2D(from, to, -1, filter, new Point(-1, -1), 0, Core.BORDER_CONSTANT);
                OpenCv.release(filter);
            }));
        }

        @Override
        public Kernel perfect(double defocusPixels, int column, int row, int reduction) {
            double radius = Math.abs(defocusPixels / reduction);
            int half = (int) (radius + 0.5);
            Plane disc = new Plane(2 * half + 1, 2 * half + 1);
            for (int y = -half; y <= half; y++) {
                for (int x = -half; x <= half; x++) {
                    disc.set(x + half, y + half, (float) Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(x, y))));
                }
            }
            return Kernel.normalised(disc);
        }
    }

    /** A blur that is the same at any depth, and is to go altogether. */
    record Fixed(PsfField grid) implements Optics {
        @Override
        public List<Kernel> psfs(double[] defocusPixels, int column, int row, int channel, int reduction) {
            Kernel psf = grid.node(column, row, channel);
            for (int done = 1; done < reduction; done *= 2) {
                psf = PsfFields.halved(PsfField.uniform(1, 1, List.of(psf))).node(0, 0, 0);
            }
            return Collections.nCopies(defocusPixels.length, psf);
        }

        @Override
        public Kernel perfect(double defocusPixels, int column, int row, int reduction) {
            return Kernel.identity();
        }
    }
}
