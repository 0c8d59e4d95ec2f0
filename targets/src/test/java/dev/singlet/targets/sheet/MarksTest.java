package dev.singlet.targets.sheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.imaging.run.Refusal;
import java.util.Arrays;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class MarksTest {
    @Provide
    Arbitrary<TargetLayout> layouts() {
        return Combinators.combine(
                        Arbitraries.integers().between(3, 64),
                        Arbitraries.integers().between(3, 64),
                        Arbitraries.integers().between(4, 19),
                        Arbitraries.integers().between(1, 12),
                        Arbitraries.integers().greaterOrEqual(0))
                .as(TargetLayout::new);
    }

    @Property(seed = "1")
    void aMessageHoldsItsLayout(@ForAll("layouts") TargetLayout layout) {
        assertThat(Marks.layout(Marks.message(layout))).contains(layout);
    }

    @Property(seed = "2")
    void aDamagedMessageIsNoticed(
            @ForAll("layouts") TargetLayout layout,
            @ForAll @Size(min = 1, max = 40) Set<@IntRange(max = Marks.MESSAGE_BITS - 1) Integer> turnedOver) {
        boolean[] message = Marks.message(layout);
        turnedOver.forEach(bit -> message[bit] ^= true);

        assertThat(Marks.layout(message)).isEmpty();
    }

    @Property(seed = "3")
    void aSoundMessageGivesItsOwnLayoutOrNone(@ForAll long content) {
        boolean[] message = Marks.message(((long) Marks.VERSION << 57) | (content >>> 7));

        assertThat(Marks.layout(message))
                .matches(read -> read.isEmpty() || Arrays.equals(Marks.message(read.get()), message));
    }

    @Test
    void aLaterVersionAsksForAnUpdate() {
        assertThatThrownBy(() -> Marks.layout(Marks.message(2L << 57)))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll("version 2", "update Singlet");
    }
}
