package dev.singlet.calibration;

import dev.singlet.calibration.geometry.Tiles;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Names parts of a frame for people. */
final class FrameParts {
    private static final List<List<String>> NINTHS = List.of(
            List.of("top left", "top", "top right"),
            List.of("left", "middle", "right"),
            List.of("bottom left", "bottom", "bottom right"));

    private FrameParts() {}

    /** The ninths of the frame, as the sensor has it, that hold most of these regions: "top left and top". */
    static String named(List<Region> regions, Region frame) {
        long[] areas = Tiles.of(frame, 3, 3).stream()
                .mapToLong(ninth -> regions.stream()
                        .map(ninth::within)
                        .mapToLong(part -> (long) part.width() * part.height())
                        .sum())
                .toArray();
        long most = Arrays.stream(areas).max().orElseThrow();
        List<String> names = IntStream.range(0, areas.length)
                .filter(i -> 3 * areas[i] >= most)
                .mapToObj(i -> NINTHS.get(i / 3).get(i % 3))
                .toList();
        String last = names.get(names.size() - 1);
        return names.size() == 1 ? last : String.join(", ", names.subList(0, names.size() - 1)) + " and " + last;
    }
}
