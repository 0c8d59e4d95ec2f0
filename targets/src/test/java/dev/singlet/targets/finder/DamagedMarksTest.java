package dev.singlet.targets.finder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.sheet.Marks;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

/** Sheets on which marks have been turned from dark to light and back. */
class DamagedMarksTest {
    @Property(seed = "1", tries = 8)
    void aFewWrongMarksAreOutvoted(@ForAll @IntRange int seed) {
        TargetLayout layout = new TargetLayout(8, 6, 5, 2, seed);

        assertThat(TargetFinder.find(damaged(layout, 0.08))).hasValueSatisfying(found -> assertTrueTo(layout, found));
    }

    @Property(seed = "2", tries = 16)
    void anyDamageGivesTheRightSheetOrNone(@ForAll @IntRange int seed, @ForAll @DoubleRange(max = 1) double share) {
        TargetLayout layout = new TargetLayout(6, 4, 5, 2, seed);

        Optional<LocatedTarget> sighting = TargetFinder.find(damaged(layout, share));

        sighting.ifPresent(found -> assertTrueTo(layout, found));
    }

    private static void assertTrueTo(TargetLayout layout, LocatedTarget found) {
        assertThat(found.layout()).isEqualTo(layout);
        assertThat(found.toSheet(new Point(70, 40)).minus(new Point(70.5, 40.5)).length())
                .isLessThan(0.3);
    }

    private static Plane damaged(TargetLayout layout, double share) {
        Random random = new Random(layout.seed());
        Plane sheet = TargetSheet.render(layout);
        int side = layout.fieldCells();
        for (int index = 0; index < layout.columns() * layout.rows(); index++) {
            Region patch = layout.patch(index % layout.columns(), index / layout.columns());
            for (int mark = 0; mark < Marks.PER_PATCH; mark++) {
                for (int cell = random.nextDouble() < share ? 0 : side * side; cell < side * side; cell++) {
                    int x = patch.x() + Marks.fieldColumn(mark) * side + cell % side;
                    int y = patch.y() + Marks.fieldRow(mark) * side + cell / side;
                    sheet.set(x, y, 1 - sheet.at(x, y));
                }
            }
        }
        return sheet;
    }
}
