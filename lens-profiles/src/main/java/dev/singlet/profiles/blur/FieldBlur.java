package dev.singlet.profiles.blur;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PsfField;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.imgproc.Imgproc;

/**
 * The whole-frame operator, blurred = Σ_k psf_k * (tent_k · sharp). The solver needs no adjoint of it: it works off its residual
 * in tiles.
 *
 * <p>In a scene with depth each layer spreads its share of the light, and the sum is divided by what a white picture gives:
 * nearer things hide farther ones, so an even wall stays even across an edge in depth.
 *
 * <p>Light from outside the frame falls into it, so the sharp side is larger than the frame by {@link #margin} all
 * round. The operator keeps the spectra of the PSFs between calls, as far as they fit, and may be shared between threads.
 */
public final class FieldBlur {
    /** Transforms slow down by half once a plane and its spectrum no longer fit the cache. */
    private static final int FAST_SIDE = 512;

    /** Transform sides are multiples of this, so that neighbouring blocks can share the spectra of their nodes. */
    private static final int SIDE_STEP = 32;

    /** Up to this many pixels and channels, the spectra are kept; they take about eight times the frame's memory. */
    private static final long MOST_SAMPLES_TO_KEEP = 5_000_000;

    /** The blur of a white picture is as smooth as the shares, and this many pixels to each of their cells show it. */
    private static final int PIXELS_A_CELL = 6;

    private record Key(int layer, int column, int row, int channel, int width, int height) {}

    private final LayeredField layers;
    private final PsfField field;

    private final @Nullable FieldBlur coarser;
    private final Map<Integer, Plane> whites = new ConcurrentHashMap<>();

    private final int margin;

    private final Map<Key, float[]> spectra = new ConcurrentHashMap<>();

    public FieldBlur(PsfField field) {
        this(LayeredField.of(field));
    }

    public FieldBlur(LayeredField layers) {
        this(layers, null);
    }

    /** The operator of the same layers at a coarser scale, if there is one, saves time. */
    public FieldBlur(LayeredField layers, @Nullable FieldBlur coarser) {
        this.layers = layers;
        this.coarser = coarser;
        field = layers.grid();
        margin = layers.radius();
    }

    public LayeredField layers() {
        return layers;
    }

    /** See {@link LayeredField#grid}. */
    public PsfField field() {
        return field;
    }

    /** How far the sharp picture reaches past the frame on each side. */
    public int margin() {
        return margin;
    }

    /** The frame that a sharp picture, margin included, blurs to. */
    public Picture apply(Picture sharp) {
        return new Picture(IntStream.range(0, field.channels())
                .mapToObj(channel -> apply(sharp.plane(channel), channel))
                .toList());
    }

    /** The frame that one channel of a sharp picture, margin included, blurs to. */
    public Plane apply(Plane sharp, int channel) {
        requireSize(sharp, margin);
        Plane blurred = spread(sharp, channel);
        if (!layers.isFlat()) {
            Vectors.multiply(blurred.samples(), evenness(channel));
        }
        return blurred;
    }

    private float[] evenness(int channel) {
        Plane white = white(channel);
        float[] evenness = (white.width() == field.width()
                        ? white.copy()
                        : Pyramid.enlarged(
                                white,
                                1 << halvings(white),
                                new Region(0, 0, field.width(), field.height()),
                                Imgproc.INTER_CUBIC))
                .samples();
        Vectors.lift(evenness, Float.MIN_NORMAL);
        Vectors.invert(evenness);
        return evenness;
    }

    private int halvings(Plane small) {
        return (int) Math.round(Math.log((double) field.width() / small.width()) / Math.log(2));
    }

    /** The blur of a white picture, at the coarsest scale that shows how the shares change. */
    private Plane white(int channel) {
        Plane cells = layers.layers().get(0).share().grid();
        if (coarser != null && coarser.field.width() >= PIXELS_A_CELL * cells.width()) {
            return coarser.white(channel);
        }
        Plane known = whites.get(channel);
        if (known == null) {
            Plane white = new Plane(field.width() + 2 * margin, field.height() + 2 * margin);
            Arrays.fill(white.samples(), 1);
            known = spread(white, channel);
            whites.put(channel, known);
        }
        return known;
    }

    private Plane spread(Plane sharp, int channel) {
        Plane blurred = new Plane(field.width(), field.height());
        for (int layer = 0; layer < layers.layers().size(); layer++) {
            PsfField psfs = layers.layers().get(layer).psfs();
            int longest = Math.max(FAST_SIDE - 2 * psfs.radius(), 4 * psfs.radius());
            List<Span> across = Span.along(psfs.width(), psfs.columns(), margin, longest);
            // Blocks spread into each other, so they are added in a fixed order whatever the threads do.
            for (Span rows : Span.along(psfs.height(), psfs.rows(), margin, longest)) {
                List<Block> blocks = blocks(layer, across, rows, channel);
                List<float[]> spread =
                        Parallel.map(blocks.size(), i -> blocks.get(i).spread(sharp));
                for (int i = 0; i < blocks.size(); i++) {
                    blocks.get(i).addTo(blurred, spread.get(i));
                }
                forgetSpectraAbove(layer, rows.firstNode(), channel);
            }
            forgetSpectraAbove(layer, psfs.rows(), channel);
        }
        return blurred;
    }

    /** In a large frame, drops the spectra of the nodes that this sweep has passed. */
    private void forgetSpectraAbove(int layer, int row, int channel) {
        if ((long) field.width()
                                * field.height()
                                * field.channels()
                                * layers.layers().size()
                        > MOST_SAMPLES_TO_KEEP
                && field.rows() > 1) {
            spectra.keySet().removeIf(key -> key.layer == layer && key.channel == channel && key.row <= row);
        }
    }

    private void requireSize(Plane plane, int border) {
        if (plane.width() != field.width() + 2 * border || plane.height() != field.height() + 2 * border) {
            throw new IllegalArgumentException(plane.width() + "x" + plane.height() + " is not the frame, "
                    + field.width() + "x" + field.height() + ", with a margin of " + border);
        }
    }

    private List<Block> blocks(int layer, List<Span> across, Span rows, int channel) {
        FrameMap share = layers.layers().get(layer).share();
        return across.stream()
                .filter(columns ->
                        !share.isZeroIn(new Region(columns.start(), rows.start(), columns.length(), rows.length())))
                .map(columns -> new Block(layer, columns, rows, channel))
                .toList();
    }

    /** A rectangle of the sharp picture between up to four nodes, in a transform large enough not to wrap. */
    private final class Block {
        private final int layer;
        private final PsfField psfs;
        private final Span columns;
        private final Span rows;
        private final int channel;
        private final int reachX;
        private final int reachY;
        private final int width;
        private final int height;

        Block(int layer, Span columns, Span rows, int channel) {
            this.layer = layer;
            psfs = layers.layers().get(layer).psfs();
            this.columns = columns;
            this.rows = rows;
            this.channel = channel;
            int radiusX = 0;
            int radiusY = 0;
            for (int j = 0; j < rows.tents().size(); j++) {
                for (int i = 0; i < columns.tents().size(); i++) {
                    var kernel = psfs.node(columns.firstNode() + i, rows.firstNode() + j, channel);
                    radiusX = Math.max(radiusX, kernel.radiusX());
                    radiusY = Math.max(radiusY, kernel.radiusY());
                }
            }
            reachX = radiusX;
            reachY = radiusY;
            width = side(columns.length() + 2 * reachX);
            height = side(rows.length() + 2 * reachY);
        }

        private static int side(int needed) {
            int step = needed > 4 * SIDE_STEP ? SIDE_STEP : SIDE_STEP / 2;
            return step * Fourier.fastSize(2 * ((needed + step - 1) / step)) / 2;
        }

        private float[] transfer(Fourier fourier, int i, int j) {
            Key key = new Key(layer, columns.firstNode() + i, rows.firstNode() + j, channel, width, height);
            return spectra.computeIfAbsent(
                    key,
                    k -> fourier.transfer(psfs.node(k.column, k.row, channel).plane()));
        }

        private int sharpIndex(Plane sharp, int y) {
            return (rows.start() + y + margin) * sharp.width() + columns.start() + margin;
        }

        /** The block's rows, each pixel times the layer's share of it. */
        private void takeShare(float[][] lines) {
            if (layers.isFlat()) {
                return;
            }
            Plane share = layers.layers()
                    .get(layer)
                    .share()
                    .over(new Region(columns.start(), rows.start(), columns.length(), rows.length()));
            float[] line = new float[columns.length()];
            for (int y = 0; y < lines.length; y++) {
                System.arraycopy(share.samples(), y * line.length, line, 0, line.length);
                Vectors.multiply(lines[y], line);
            }
        }

        float[] spread(Plane sharp) {
            float[][] lines = new float[rows.length()][columns.length()];
            for (int y = 0; y < lines.length; y++) {
                System.arraycopy(sharp.samples(), sharpIndex(sharp, y), lines[y], 0, columns.length());
            }
            takeShare(lines);
            float[] sum = new float[width * height];
            float[] weighted = new float[width * height];
            float[] spectrum = new float[width * height];
            float[] line = new float[columns.length()];
            try (Fourier fourier = new Fourier(width, height)) {
                for (int j = 0; j < rows.tents().size(); j++) {
                    for (int i = 0; i < columns.tents().size(); i++) {
                        for (int y = 0; y < rows.length(); y++) {
                            System.arraycopy(lines[y], 0, line, 0, line.length);
                            weigh(line, columns.tents().get(i), rows.tents().get(j)[y]);
                            System.arraycopy(line, 0, weighted, (y + reachY) * width + reachX, line.length);
                        }
                        fourier.forward(weighted, spectrum);
                        fourier.multiply(spectrum, transfer(fourier, i, j), spectrum);
                        Vectors.add(sum, 1, spectrum);
                    }
                }
                fourier.inverse(sum, sum);
            }
            return sum;
        }

        void addTo(Plane blurred, float[] spread) {
            int left = columns.start() - reachX;
            int top = rows.start() - reachY;
            int from = Math.max(0, left);
            int length = Math.min(blurred.width(), left + columns.length() + 2 * reachX) - from;
            int bottom = Math.min(blurred.height(), top + rows.length() + 2 * reachY);
            if (length <= 0) {
                return;
            }
            float[] line = new float[length];
            float[] part = new float[length];
            for (int y = Math.max(0, top); y < bottom; y++) {
                System.arraycopy(blurred.samples(), y * blurred.width() + from, line, 0, length);
                System.arraycopy(spread, (y - top) * width + from - left, part, 0, length);
                Vectors.add(line, 1, part);
                System.arraycopy(line, 0, blurred.samples(), y * blurred.width() + from, length);
            }
        }
    }

    private static void weigh(float[] line, float[] tent, float factor) {
        for (int i = 0; i < line.length; i++) {
            line[i] *= tent[i] * factor;
        }
    }
}
