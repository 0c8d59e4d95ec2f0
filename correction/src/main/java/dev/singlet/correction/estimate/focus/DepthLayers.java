package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.model.LensModel;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Traces the PSFs that a {@link DepthMap} calls for. */
public final class DepthLayers {
    private DepthLayers() {}

    /** The lens's blur at the map's depths. Only the nodes that a depth comes near are traced. */
    public static LayeredField of(DepthMap map, LensModel lens) {
        List<DepthMap.Depth> depths = map.depths();
        PsfField grid = lens.measured();
        int channels = grid.channels();
        int nodes = grid.columns() * grid.rows();
        Kernel[][] kernels = new Kernel[depths.size()][nodes * channels];
        Parallel.forEach(nodes * channels, i -> {
            int column = i / channels % grid.columns();
            int row = i / channels / grid.columns();
            Region tent = grid.tent(column, row);
            int[] near = IntStream.range(0, depths.size())
                    .filter(depth -> !depths.get(depth).share().isZeroIn(tent))
                    .toArray();
            List<Kernel> psfs = lens.psfs(
                    map.state().withDefocus(map.subjectAt(grid.nodeX(column), grid.nodeY(row))),
                    Arrays.stream(near)
                            .mapToDouble(depth -> depths.get(depth).behindSubject())
                            .toArray(),
                    column,
                    row,
                    i % channels);
            for (int n = 0; n < near.length; n++) {
                kernels[near[n]][i] = psfs.get(n);
            }
        });
        return new LayeredField(IntStream.range(0, depths.size())
                .mapToObj(depth -> new LayeredField.Layer(
                        filled(grid, kernels[depth]), depths.get(depth).share()))
                .toList());
    }

    /** A node that was not traced borrows from the nearest that was. */
    private static PsfField filled(PsfField grid, Kernel[] kernels) {
        int channels = grid.channels();
        int columns = grid.columns();
        int[] traced = IntStream.range(0, kernels.length / channels)
                .filter(node -> kernels[node * channels] != null)
                .toArray();
        List<Kernel> all = new ArrayList<>();
        for (int node = 0; node < kernels.length / channels; node++) {
            int nearest = traced[0];
            for (int other : traced) {
                nearest = apart(node, other, columns) < apart(node, nearest, columns) ? other : nearest;
            }
            all.addAll(Arrays.asList(kernels).subList(nearest * channels, (nearest + 1) * channels));
        }
        return new PsfField(grid.width(), grid.height(), columns, grid.rows(), all);
    }

    private static int apart(int node, int other, int columns) {
        return Math.abs(node % columns - other % columns) + Math.abs(node / columns - other / columns);
    }
}
