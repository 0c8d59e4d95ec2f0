package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Shading;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.tiff.Malformed;
import dev.singlet.imaging.tiff.Tag;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The corrections that a DNG file asks its reader to make. Gain maps become a {@link Shading}; the rest are named. */
final class Opcodes {
    private static final int GAIN_MAP = 9;

    /** What each opcode does, by its number. */
    private static final List<String> PURPOSES = List.of(
            "unknown",
            "distortion",
            "distortion",
            "vignetting",
            "bad pixels",
            "bad pixels",
            "trimming",
            "tone curve",
            "tone curve",
            "shading",
            "row offsets",
            "column offsets",
            "row gains",
            "column gains",
            "distortion");

    /** Maps have a node every hundred pixels or so; with this many a side, resampling them loses nothing that shows. */
    private static final int NODES = 257;

    /** Far above any lens's shading; a larger gain is damage. */
    private static final float LARGEST_GAIN = 1024;

    /**
     * Gains for some planes of some pixels.
     *
     * @param firstPlane with {@code planes}, the channels that it is for; a mosaic has the one plane 0
     * @param origin the first node's place down and across, and {@code spacing} the nodes', as shares of the area
     */
    private record GainMap(
            Region area,
            int firstPlane,
            int planes,
            int rowPitch,
            int columnPitch,
            double[] spacing,
            double[] origin,
            List<Plane> gains) {
        static GainMap read(ByteBuffer data) throws Malformed {
            int[] whole = new int[10];
            Arrays.setAll(whole, i -> data.getInt());
            double[] spacing = {data.getDouble(), data.getDouble()};
            double[] origin = {data.getDouble(), data.getDouble()};
            int rows = whole[8];
            int columns = whole[9];
            int maps = data.getInt();
            if (IntStream.of(whole[2] - whole[0], whole[3] - whole[1], whole[6], whole[7], rows, columns, maps)
                                    .min()
                                    .orElseThrow()
                            < 1
                    || (double) rows * columns * maps * Float.BYTES > data.remaining()) {
                throw new Malformed("a gain map has an impossible size");
            }
            List<Plane> gains =
                    Stream.generate(() -> new Plane(columns, rows)).limit(maps).toList();
            for (int i = 0; i < rows * columns * maps; i++) {
                float gain = data.getFloat();
                if (!(gain >= 0 && gain < LARGEST_GAIN)) {
                    throw new Malformed("a gain map has an impossible gain");
                }
                gains.get(i % maps).samples()[i / maps] = gain;
            }
            Region area = new Region(whole[1], whole[0], whole[3] - whole[1], whole[2] - whole[0]);
            return new GainMap(area, whole[4], whole[5], whole[6], whole[7], spacing, origin, gains);
        }

        double at(int x, int y, int plane, Region active) {
            if (plane < firstPlane
                    || plane - firstPlane >= planes
                    || x < area.x()
                    || x >= area.right()
                    || y < area.y()
                    || y >= area.bottom()
                    || (x - area.x()) % columnPitch != 0
                    || (y - area.y()) % rowPitch != 0) {
                return 1;
            }
            return Shading.between(
                    gains.get(Math.min(plane - firstPlane, gains.size() - 1)),
                    node(1, (x + 0.5) / active.width()),
                    node(0, (y + 0.5) / active.height()));
        }

        private double node(int axis, double share) {
            double node = (share - origin[axis]) / spacing[axis];
            return Double.isFinite(node) ? node : 0;
        }
    }

    private final DngFrame frame;

    /** The maps for the sensor's samples, and those for the interpolated picture. */
    private final List<GainMap> early = new ArrayList<>();

    private final List<GainMap> late = new ArrayList<>();
    private final Set<String> dropped = new TreeSet<>();

    Opcodes(DngFrame frame) {
        this.frame = frame;
        read(Tag.OPCODES_1);
        read(Tag.OPCODES_2);
        read(Tag.OPCODES_3);
        if (frame.tags().has(Tag.GAIN_TABLE_MAP) || frame.tags().has(Tag.GAIN_TABLE_MAP_2)) {
            dropped.add("local tone mapping");
        }
    }

    /** A list is big-endian in any file: a count, then for each opcode a number, a version, flags and its data. */
    private void read(int tag) {
        ByteBuffer list = ByteBuffer.wrap(frame.tags().bytes(tag));
        try {
            for (int left = list.hasRemaining() ? list.getInt() : 0; left > 0; left--) {
                int number = list.getInt();
                list.getLong();
                int length = list.getInt();
                if (length < 0 || length > list.remaining()) {
                    throw new Malformed("an opcode is longer than its list");
                }
                ByteBuffer data = list.slice(list.position(), length);
                list.position(list.position() + length);
                // The first list acts on stored numbers, with the black level still in them.
                if (number == GAIN_MAP && tag != Tag.OPCODES_1) {
                    (tag == Tag.OPCODES_2 ? early : late).add(GainMap.read(data));
                } else {
                    dropped.add(PURPOSES.get(number > 0 && number < PURPOSES.size() ? number : 0));
                }
            }
        } catch (Malformed | BufferUnderflowException damaged) {
            dropped.add("a damaged list");
            // The maps of some colours without those of the others would tint the picture.
            (tag == Tag.OPCODES_3 ? late : early).clear();
        }
    }

    /** Those that the opcodes ask for. One warp serves both the distortion and the lateral colour. */
    Set<LensCorrection> lensCorrections() {
        Set<LensCorrection> asked = EnumSet.noneOf(LensCorrection.class);
        if (dropped.contains("distortion")) {
            asked.addAll(List.of(LensCorrection.DISTORTION, LensCorrection.LATERAL_COLOUR));
        }
        if (dropped.contains("vignetting") || !early.isEmpty() || !late.isEmpty()) {
            asked.add(LensCorrection.VIGNETTING);
        }
        return asked;
    }

    /** Call it after {@link #shading}. */
    List<String> notes() {
        return dropped.isEmpty()
                ? List.of()
                : List.of("Some of its built-in corrections (" + String.join(", ", dropped)
                        + ") are neither applied nor carried over.");
    }

    /** The gains for a photo, where they can be told apart by channel. */
    Optional<Shading> shading(Photo photo) {
        if (early.isEmpty() && late.isEmpty()) {
            return Optional.empty();
        }
        boolean otherPattern = photo.kind() == ChannelKind.CAMERA
                && photo.mosaic().isEmpty()
                && frame.tags().has(Tag.CFA_PATTERN);
        if (photo.kind() == ChannelKind.RGB || (otherPattern && !early.isEmpty())) {
            dropped.add(PURPOSES.get(GAIN_MAP));
            return Optional.empty();
        }
        Region bounds = photo.picture().bounds();
        return Optional.of(new Shading(
                new Picture(Parallel.map(photo.picture().channels(), channel -> {
                    Plane nodes = new Plane(
                            Math.min(NODES, bounds.width() / 2 + 2), Math.min(NODES, bounds.height() / 2 + 2));
                    for (int i = 0; i < nodes.samples().length; i++) {
                        int x = i % nodes.width() * (bounds.width() - 2) / (nodes.width() - 1);
                        int y = i / nodes.width() * (bounds.height() - 2) / (nodes.height() - 1);
                        nodes.samples()[i] = gainOfCell(x, y, channel, photo.mosaic());
                    }
                    return nodes;
                })),
                bounds));
    }

    /** The mean over those of 2x2 pixels that measure this channel. */
    private float gainOfCell(int left, int top, int channel, Optional<Mosaic> mosaic) {
        double sum = 0;
        int count = 0;
        for (int site = 0; site < 4; site++) {
            int x = left + site % 2;
            int y = top + site / 2;
            if (mosaic.isEmpty() || mosaic.get().channelAt(x, y) == channel) {
                sum += gain(early, x, y, mosaic.isEmpty() ? channel : 0) * gain(late, x, y, channel);
                count++;
            }
        }
        return (float) (sum / count);
    }

    private double gain(List<GainMap> maps, int x, int y, int plane) {
        double gain = 1;
        for (GainMap map : maps) {
            gain *= map.at(x + frame.picture().x(), y + frame.picture().y(), plane, frame.active());
        }
        return gain;
    }
}
