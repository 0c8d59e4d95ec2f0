package dev.singlet.imaging.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false",
        "UTF-8, true",
        "UTF-16LE, false",
        "UTF-16LE, true",
        "UTF-16BE, false",
        "UTF-16BE, true",
        "windows-1252, false"
    })
    void everyEditorsTextReadsTheSame(Charset charset, boolean marked) throws IOException {
        Path file = Files.writeString(folder.resolve("a.txt"), (marked ? "\uFEFF" : "") + "1 µm\r\n2\r3\n", charset);
        assertThat(TextFile.read(file, 100)).isEqualTo("1 µm\n2\n3\n");
    }

    @Test
    void aFilePastTheLimitIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("a.txt"), "12345");
        assertThat(TextFile.read(file, 5)).isEqualTo("12345");
        assertThatThrownBy(() -> TextFile.read(file, 4)).hasMessageContaining("past the limit of 4 bytes");
    }
}
