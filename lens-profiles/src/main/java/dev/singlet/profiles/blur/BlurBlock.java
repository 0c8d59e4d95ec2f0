package dev.singlet.profiles.blur;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;

/** A rectangle of one layer's sharp picture between up to four nodes, in a transform large enough not to wrap. */
final class BlurBlock {
    /** Gives the spectrum of a node's PSF, for a transform of this size. */
    @FunctionalInterface
    interface Transfers {
        Spectrum of(int column, int row, Region size, HalfSpectra fourier);
    }

    /** Transform sides are multiples of this, so that neighbouring blocks can share the spectra of their nodes. */
    private static final int SIDE_STEP = 32;

    private final LayeredField.Layer layer;
    private final boolean shared;
    private final Span columns;
    private final Span rows;
    private final Transfers transfers;
    private final int reachX;
    private final int reachY;
    private final Region size;

    /** @param shared whether there are other layers, so that this one has only its share of the light */
    BlurBlock(LayeredField.Layer layer, boolean shared, Span columns, Span rows, int channel, Transfers transfers) {
        this.layer = layer;
        this.shared = shared;
        this.columns = columns;
        this.rows = rows;
        this.transfers = transfers;
        int radiusX = 0;
        int radiusY = 0;
        for (int j = 0; j < rows.tents().size(); j++) {
            for (int i = 0; i < columns.tents().size(); i++) {
                Kernel kernel = layer.psfs().node(columns.firstNode() + i, rows.firstNode() + j, channel);
                radiusX = Math.max(radiusX, kernel.radiusX());
                radiusY = Math.max(radiusY, kernel.radiusY());
            }
        }
        reachX = radiusX;
        reachY = radiusY;
        size = new Region(0, 0, side(columns.length() + 2 * reachX), side(rows.length() + 2 * reachY));
    }

    private static int side(int needed) {
        int step = needed > 4 * SIDE_STEP ? SIDE_STEP : SIDE_STEP / 2;
        return step * Fourier.fastSize(2 * ((needed + step - 1) / step)) / 2;
    }

    /** In the frame. */
    Region area() {
        return new Region(columns.start(), rows.start(), columns.length(), rows.length());
    }

    /** That of its transform. */
    Region size() {
        return size;
    }

    /** Where its transform lies in the frame. */
    Region window() {
        return size.moved(columns.start() - reachX, rows.start() - reachY);
    }

    /** What its part of a sharp picture with this margin throws into the {@link #window}. */
    float[] spread(Plane sharp, int margin, HalfSpectra fourier) {
        float[] light = sharp.crop(area().moved(margin, margin)).samples();
        takeShare(light);
        float[] window = new float[size.width() * size.height()];
        float[] line = new float[columns.length()];
        Spectrum one = new Spectrum(fourier.length());
        Spectrum sum = new Spectrum(fourier.length());
        for (int j = 0; j < rows.tents().size(); j++) {
            for (int i = 0; i < columns.tents().size(); i++) {
                for (int y = 0; y < rows.length(); y++) {
                    System.arraycopy(light, y * line.length, line, 0, line.length);
                    weigh(line, columns.tents().get(i), rows.tents().get(j)[y]);
                    System.arraycopy(line, 0, window, (y + reachY) * size.width() + reachX, line.length);
                }
                fourier.forward(window, one);
                sum.addProduct(1, one, transfer(i, j, fourier));
            }
        }
        fourier.inverse(sum, window);
        return window;
    }

    /** The adjoint of that: what its {@link #area} takes back of a frame. */
    float[] gathered(Plane blurred, HalfSpectra fourier) {
        float[] window = blurred.window(window().x(), window().y(), size.width(), size.height());
        float[] line = new float[columns.length()];
        Plane light = new Plane(columns.length(), rows.length());
        Spectrum all = new Spectrum(fourier.length());
        Spectrum one = new Spectrum(fourier.length());
        fourier.forward(window, all);
        for (int j = 0; j < rows.tents().size(); j++) {
            for (int i = 0; i < columns.tents().size(); i++) {
                one.setConjugateProduct(all, transfer(i, j, fourier));
                fourier.inverse(one, window);
                for (int y = 0; y < rows.length(); y++) {
                    System.arraycopy(window, (y + reachY) * size.width() + reachX, line, 0, line.length);
                    weigh(line, columns.tents().get(i), rows.tents().get(j)[y]);
                    Planes.addTo(light, new Region(0, y, line.length, 1), line);
                }
            }
        }
        takeShare(light.samples());
        return light.samples();
    }

    private Spectrum transfer(int i, int j, HalfSpectra fourier) {
        return transfers.of(columns.firstNode() + i, rows.firstNode() + j, size, fourier);
    }

    private void takeShare(float[] light) {
        if (shared) {
            Vectors.multiply(light, layer.share().over(area()).samples());
        }
    }

    private static void weigh(float[] line, float[] tent, float factor) {
        for (int i = 0; i < line.length; i++) {
            line[i] *= tent[i] * factor;
        }
    }
}
