package dev.singlet.profiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.format.ProfileReader;
import dev.singlet.profiles.format.ProfileWriter;
import dev.singlet.profiles.model.FittedLens;
import dev.singlet.profiles.model.KnownLens;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredModelTest {
    private static final String TEXT = SampleProfiles.resource("version-1-model.yaml");

    private static LensProfile parsed(String text) {
        return ProfileReader.read(text, Path.of("lens.yaml"));
    }

    private static Optional<FittedLens> model(String text) {
        return parsed(text).entries().get(0).model();
    }

    @Test
    void isReadAndWrittenTheSame() {
        assertThat(model(TEXT).orElseThrow().secondDistance()).isPresent();
        assertThat(ProfileWriter.write(parsed(TEXT))).isEqualTo(TEXT);
    }

    @Test
    void isUsedWithoutAnotherFit() {
        LensProfile profile = parsed(TEXT);
        KnownLens known = KnownLens.of(profile.sensor(), profile.entries(), OptionalDouble.empty());
        assertThat(known.model().orElseThrow().fitted())
                .isSameAs(profile.entries().get(0).model().orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({"' version: 1',' version: 2'", "fitted_to: \",fitted_to: \"0"})
    void ofAnotherVersionOrOtherPsfsIsPassedOver(String from, String to) {
        assertThat(model(TEXT.replace(from, to))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"n4m0h0,.nan", "n2m0h2,1e9", "misfit,-1", "extension,1"})
    void withANumberThatCannotBeIsRefused(String key, String value) {
        assertThatThrownBy(() -> parsed(TEXT.replaceFirst(" " + key + ": [-\\d.]+", " " + key + ": " + value)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(key);
    }
}
