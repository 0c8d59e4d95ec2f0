package dev.singlet.profiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.imaging.run.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApertureTest {
    @ParameterizedTest
    @ValueSource(strings = {"f4.5", "f/4.5", "F4,5", "4.5", " f 4.50 ", "1:4.5", "ƒ/4.5"})
    void isReadAsPeopleTypeIt(String text) {
        assertThat(Aperture.parse(text)).isEqualTo(new Aperture(4.5)).hasToString("f/4.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "f", "f0", "-4", "NaN", "4.5.6", "shots/", "f99999"})
    void refusesWhatIsNone(String text) {
        assertThatThrownBy(() -> Aperture.parse(text))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("f/4.5");
    }

    @Test
    void aMarkedStopIsItsExactValueButNotItsNeighbour() {
        assertThat(new Aperture(5.6).isSameStop(new Aperture(Math.sqrt(32)))).isTrue();
        assertThat(new Aperture(1.7).isSameStop(new Aperture(1.8))).isFalse();
    }
}
