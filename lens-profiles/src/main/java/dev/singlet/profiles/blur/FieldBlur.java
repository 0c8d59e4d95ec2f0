package dev.singlet.profiles.blur;

import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PsfField;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.imgproc.Imgproc;

/**
 * The whole-frame operator, blurred = Σ_k psf_k * (tent_k · sharp), and its adjoint.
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

    /** Up to this many pixels and channels, the spectra are kept; they take about eight times the frame's memory. */
    private static final long MOST_SAMPLES_TO_KEEP = 5_000_000;

    /** The blur of a white picture is as smooth as the shares, and this many pixels to each of their cells show it. */
    private static final int PIXELS_A_CELL = 6;

    private record Key(int layer, int column, int row, int channel, Region size) {}

    private final LayeredField layers;
    private final PsfField field;

    private final @Nullable FieldBlur coarser;
    private final Map<Integer, Plane> whites = new ConcurrentHashMap<>();

    private final int margin;

    private final Map<Key, Spectrum> spectra = new ConcurrentHashMap<>();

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

    /** The adjoint of {@link #apply(Plane, int)}: what each pixel of a sharp picture, margin included, takes back of a frame. */
    public Plane adjoint(Plane blurred, int channel) {
        requireSize(blurred, 0);
        Plane even = blurred.copy();
        if (!layers.isFlat()) {
            Vectors.multiply(even.samples(), evenness(channel));
        }
        Plane sharp = new Plane(field.width() + 2 * margin, field.height() + 2 * margin);
        sweep(
                channel,
                (block, fourier) -> block.gathered(even, fourier),
                (block, light) -> Planes.addTo(sharp, block.area().moved(margin, margin), light));
        return sharp;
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
        sweep(
                channel,
                (block, fourier) -> block.spread(sharp, margin, fourier),
                (block, light) -> Planes.addTo(blurred, block.window(), light));
        return blurred;
    }

    /** Blocks reach into each other, so what they give is added in a fixed order whatever the threads do. */
    private void sweep(
            int channel, BiFunction<BlurBlock, HalfSpectra, float[]> work, BiConsumer<BlurBlock, float[]> sum) {
        Map<Region, Pool<HalfSpectra>> transforms = new HashMap<>();
        try {
            for (int layer = 0; layer < layers.layers().size(); layer++) {
                PsfField psfs = layers.layers().get(layer).psfs();
                int longest = Math.max(FAST_SIDE - 2 * psfs.radius(), 4 * psfs.radius());
                List<Span> across = Span.along(psfs.width(), psfs.columns(), margin, longest);
                for (Span rows : Span.along(psfs.height(), psfs.rows(), margin, longest)) {
                    List<BlurBlock> blocks = blocks(layer, across, rows, channel);
                    List<Pool<HalfSpectra>> pools = blocks.stream()
                            .map(block -> transforms.computeIfAbsent(
                                    block.size(),
                                    size -> new Pool<>(
                                            () -> new HalfSpectra(size.width(), size.height()), HalfSpectra::close)))
                            .toList();
                    List<float[]> found = Parallel.map(
                            blocks.size(), i -> pools.get(i).get(fourier -> work.apply(blocks.get(i), fourier)));
                    for (int i = 0; i < blocks.size(); i++) {
                        sum.accept(blocks.get(i), found.get(i));
                    }
                    forgetSpectraAbove(layer, rows.firstNode(), channel);
                }
                forgetSpectraAbove(layer, psfs.rows(), channel);
            }
        } finally {
            transforms.values().forEach(Pool::close);
        }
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

    private List<BlurBlock> blocks(int layer, List<Span> across, Span rows, int channel) {
        LayeredField.Layer own = layers.layers().get(layer);
        BlurBlock.Transfers transfers = (column, row, size, fourier) ->
                spectra.computeIfAbsent(new Key(layer, column, row, channel, size), key -> {
                    Spectrum transfer = new Spectrum(fourier.length());
                    fourier.transfer(own.psfs().node(column, row, channel).plane(), transfer);
                    return transfer;
                });
        return across.stream()
                .map(columns -> new BlurBlock(own, !layers.isFlat(), columns, rows, channel, transfers))
                .filter(block -> !own.share().isZeroIn(block.area()))
                .toList();
    }
}
