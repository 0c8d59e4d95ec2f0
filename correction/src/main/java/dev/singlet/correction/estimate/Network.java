package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.dnn.Dnn;
import org.opencv.dnn.Net;

/**
 * A small convolutional network that turns planes of cues into planes of logits, cell by cell. The module {@code training}
 * makes both.
 */
public final class Network {
    /** From {@link DepthCues} to what {@link SceneDepth} holds. */
    public static final Network DEPTH = new Network("depth.onnx");

    /** From the candidates' cues to their weights. */
    public static final Network BLEND = new Network("blend.onnx");

    /** A frame goes through in blocks of at most this many cells each way, which bounds the memory. */
    private static final int BLOCK = 192;

    /** The cells round a block that it also sees. Those farther off have next to no say. */
    private static final int MARGIN = 16;

    /** A network halves its planes up to three times, so sides and places are multiples of this. */
    public static final int STRIDE = 8;

    /** They are kept, since only the collector can free one. */
    private final Pool<Net> nets;

    private Network(String resource) {
        nets = new Pool<>(() -> load(resource), net -> {});
    }

    private static Net load(String resource) {
        OpenCv.load();
        try (InputStream stream = Objects.requireNonNull(Network.class.getResourceAsStream(resource), resource)) {
            MatOfByte bytes = new MatOfByte(stream.readAllBytes());
            Net net = Dnn.readNetFromONNX(bytes);
            OpenCv.release(bytes);
            return net;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The logits, on planes of the cues' size. */
    public List<Plane> logits(List<Plane> cues) {
        Region all = Planes.bounds(cues.get(0));
        int width = blockSide(all.width());
        int height = blockSide(all.height());
        int columns = (all.width() + width - 1) / width;
        List<Plane> logits = new ArrayList<>();
        Parallel.forEach(columns * ((all.height() + height - 1) / height), n -> {
            Region block = new Region(n % columns * width, n / columns * height, width, height);
            Region seen = block.grown(MARGIN).within(new Region(0, 0, whole(all.width()), whole(all.height())));
            List<Plane> found = nets.get(net -> run(net, cues, seen));
            synchronized (logits) {
                for (int i = 0; i < found.size(); i++) {
                    if (logits.size() == i) {
                        logits.add(new Plane(all.width(), all.height()));
                    }
                    Planes.addTo(
                            logits.get(i),
                            block,
                            found.get(i).crop(block.moved(-seen.x(), -seen.y())).samples());
                }
            }
        });
        return logits;
    }

    private static int blockSide(int cells) {
        int blocks = (cells + BLOCK - 1) / BLOCK;
        return whole((cells + blocks - 1) / blocks);
    }

    private static int whole(int cells) {
        return (cells + STRIDE - 1) / STRIDE * STRIDE;
    }

    private static List<Plane> run(Net net, List<Plane> cues, Region seen) {
        float[] samples = new float[seen.width() * seen.height()];
        Mat rows = new Mat(cues.size(), samples.length, CvType.CV_32F);
        for (int i = 0; i < cues.size(); i++) {
            cues.get(i).cropInto(seen, samples);
            rows.put(i, 0, samples);
        }
        Mat input = rows.reshape(1, new int[] {1, cues.size(), seen.height(), seen.width()});
        net.setInput(input);
        Mat output = net.forward();
        Mat planes = output.reshape(1, new int[] {output.size(1), samples.length});
        List<Plane> logits = new ArrayList<>();
        for (int i = 0; i < planes.rows(); i++) {
            logits.add(new Plane(seen.width(), seen.height()));
            planes.get(i, 0, logits.get(i).samples());
        }
        OpenCv.release(rows, input, output, planes);
        return logits;
    }
}
