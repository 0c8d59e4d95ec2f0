package dev.singlet.cli.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.singlet.cli.Main;
import dev.singlet.cli.Programs;
import java.awt.image.BufferedImage;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import javax.imageio.ImageIO;

/** The real {@code singlet view}, in a process of its own, with a folder for its home and its temporary files. */
final class RunningView implements AutoCloseable {
    static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    final Process process;
    final URI address;
    private final Path errors;

    RunningView(Path folder, Map<String, String> environment, Object... words) throws IOException {
        List<Object> line = new ArrayList<>(List.of(
                // Ctrl-C is heeded even if the tests run as a background job, which ignores it.
                "env",
                "--default-signal=INT",
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@" + Path.of("src/dist/lib/java.options").toAbsolutePath(),
                // On photos this small, the optimising compiler takes more time than it saves.
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "view"));
        line.addAll(List.of(words));
        errors = Files.createTempFile(folder, "errors", ".txt");
        ProcessBuilder command =
                Programs.command(line.toArray()).directory(folder.toFile()).redirectError(errors.toFile());
        command.environment().keySet().removeAll(List.of("BROWSER", "DISPLAY", "WAYLAND_DISPLAY", "SINGLET_PROFILES"));
        command.environment().put("XDG_DATA_HOME", folder.resolve("data").toString());
        command.environment().putAll(environment);
        process = command.start();
        BufferedReader out = process.inputReader(StandardCharsets.UTF_8);
        String first = out.readLine();
        assertThat(first).as(errors()).isNotNull();
        address = URI.create(
                first.startsWith("{")
                        ? Reply.JSON.readTree(first).get("address").asText()
                        : first);
    }

    /** A shell in a folder that runs this line, in which {@code singlet} is the real command. */
    static ProcessBuilder shell(Path folder, String line) {
        return Programs.command(
                        "sh",
                        "-c",
                        "singlet() { \"$0\" -cp \"$CLASSES\" " + Main.class.getName() + " \"$@\"; }; CLASSES=$1; "
                                + line,
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        System.getProperty("java.class.path"))
                .directory(folder.toFile());
    }

    String errors() throws IOException {
        return Files.readString(errors);
    }

    HttpResponse<byte[]> ask(String method, String request) {
        return HTTP.sendAsync(
                        HttpRequest.newBuilder(URI.create(address + request))
                                .method(method, HttpRequest.BodyPublishers.noBody())
                                .timeout(PATIENCE)
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }

    /** The body of an answer that has this status. */
    String text(int status, String method, String request) {
        HttpResponse<byte[]> response = ask(method, request);
        String body = new String(response.body(), StandardCharsets.UTF_8);
        assertThat(response.statusCode()).as("%s: %s", request, body).isEqualTo(status);
        return body;
    }

    JsonNode json(String method, String request) {
        try {
            return Reply.JSON.readTree(text(200, method, request));
        } catch (JsonProcessingException notJson) {
            throw new AssertionError(notJson);
        }
    }

    BufferedImage picture(String request) throws IOException {
        HttpResponse<byte[]> response = ask("GET", request);
        assertThat(response.statusCode())
                .as(() -> new String(response.body(), StandardCharsets.UTF_8))
                .isEqualTo(200);
        return ImageIO.read(new ByteArrayInputStream(response.body()));
    }

    /** The status of a request that is sent to this server exactly as written, which no HTTP client would do. */
    int statusOf(String requestLine, String... headers) throws IOException {
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            String request =
                    requestLine + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            return Integer.parseInt(
                    new String(socket.getInputStream().readNBytes(12), StandardCharsets.UTF_8).substring(9));
        }
    }

    /** Sets how the next window's page starts. */
    void remember(Map<String, ?> note) {
        String text = Reply.JSON.valueToTree(note).toString();
        json("POST", "remember?note=" + URLEncoder.encode(text, StandardCharsets.UTF_8));
    }

    JsonNode endOfBatch() {
        await("the batch ends", () -> !json("GET", "batch").get("running").asBoolean());
        return json("GET", "batch");
    }

    static void await(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - start))
                    .as("waiting until %s", what)
                    .isLessThan(PATIENCE);
            LockSupport.parkNanos(Duration.ofMillis(30).toNanos());
        }
    }

    /** The RMS difference of two pictures of one size, in steps of 8 bits. */
    static double distance(BufferedImage one, BufferedImage other) {
        assertThat(List.of(one.getWidth(), one.getHeight())).containsExactly(other.getWidth(), other.getHeight());
        double sum = 0;
        for (int y = 0; y < one.getHeight(); y++) {
            for (int x = 0; x < one.getWidth(); x++) {
                for (int c = 0; c < 3; c++) {
                    sum += Math.pow(step(one, x, y, c) - step(other, x, y, c), 2);
                }
            }
        }
        return Math.sqrt(sum / (3.0 * one.getWidth() * one.getHeight()));
    }

    private static long step(BufferedImage picture, int x, int y, int channel) {
        double white = (1 << picture.getSampleModel().getSampleSize(channel)) - 1;
        return Math.round(255 * picture.getRaster().getSample(x, y, channel) / white);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
