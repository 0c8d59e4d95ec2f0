package dev.singlet.profiles.model;

import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The PSFs that were measured at one place, in pixels of the frame.
 *
 * @param channels a kernel for each channel, or one for the middle channel alone
 * @param weight how far they can be trusted, from 0 to 1
 * @param light the brightness wide open over that stopped down, as a share of the same ratio in the middle: the part of
 *     the iris that the rims leave open
 */
public record PsfSample(double x, double y, List<Kernel> channels, double weight, OptionalDouble light) {
    /** Nodes on the frame's edge are carried on from those within. */
    private static final double EDGE_WEIGHT = 0.3;

    public PsfSample {
        channels = List.copyOf(channels);
    }

    public PsfSample(double x, double y, List<Kernel> channels, double weight) {
        this(x, y, channels, weight, OptionalDouble.empty());
    }

    /** The nodes that lie in the measured part of a field or less than half a step from it; all, if none does. */
    public static List<PsfSample> of(PsfField field, Region measured) {
        double slackX = field.width() / (2.0 * field.columns());
        double slackY = field.height() / (2.0 * field.rows());
        List<PsfSample> all = new ArrayList<>();
        for (int row = 0; row < field.rows(); row++) {
            for (int column = 0; column < field.columns(); column++) {
                int first = (row * field.columns() + column) * field.channels();
                boolean edge = (field.columns() > 8 && column % (field.columns() - 1) == 0)
                        || (field.rows() > 6 && row % (field.rows() - 1) == 0);
                all.add(new PsfSample(
                        field.nodeX(column),
                        field.nodeY(row),
                        field.kernels().subList(first, first + field.channels()),
                        edge ? EDGE_WEIGHT : 1));
            }
        }
        List<PsfSample> inside = all.stream()
                .filter(node -> node.x > measured.x() - slackX
                        && node.x < measured.right() + slackX
                        && node.y > measured.y() - slackY
                        && node.y < measured.bottom() + slackY)
                .toList();
        return inside.isEmpty() ? all : inside;
    }

    static List<PsfSample> of(PsfField field) {
        return of(field, new Region(0, 0, field.width(), field.height()));
    }

    public PsfSample withLight(double share) {
        return new PsfSample(x, y, channels, weight, OptionalDouble.of(share));
    }

    /** The middle channel stands for any that is missing. */
    Kernel channel(int channel) {
        return channels.get(channels.size() == 1 ? 0 : channel);
    }

    Kernel middle() {
        return channels.get(channels.size() / 2);
    }
}
