package dev.singlet.cli.installation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JavaExampleTest {
    @Test
    void theManualsProgramCompiles(@TempDir Path folder) throws IOException {
        String program = Files.readString(Path.of("../docs/java-api.md")).replaceFirst("(?s).*```java(.*?)```.*", "$1");
        Path source = Files.writeString(folder.resolve("Sharpen.java"), program);
        ByteArrayOutputStream complaints = new ByteArrayOutputStream();

        int exitCode = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        null,
                        complaints,
                        "-proc:none",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString());

        assertThat(exitCode).as(complaints.toString(Charset.defaultCharset())).isZero();
        assertThat(folder.resolve("Sharpen.class")).exists();
    }
}
