package dev.singlet.cli.view;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;

/** A headless Chromium, driven with a mouse and a keyboard through the few commands of W3C WebDriver that this takes. */
final class Chromium implements AutoCloseable {
    static final String SHIFT = "\uE008";
    static final String RIGHT = "\uE014";
    static final String END = "\uE010";
    static final String ENTER = "\uE007";
    static final String ESCAPE = "\uE00C";

    static final String READY = "$('#loupe').dataset.state === 'ready'";
    static final String SOLVED = "$('#summary').textContent.includes('held back') && " + READY;

    private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");

    private final Process driver;
    private final String session;

    Chromium(Path folder, int width, int height) throws IOException {
        List<String> flags = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("chromium"),
                "--window-size=" + width + "," + height));
        if (System.getProperty("user.name").equals("root")) {
            // Chromium does not start as root otherwise.
            flags.add("--no-sandbox");
        }
        driver = new ProcessBuilder("chromedriver", "--port=0")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            BufferedReader out = driver.inputReader(StandardCharsets.UTF_8);
            String sessions = "http://127.0.0.1:"
                    + out.lines()
                            .flatMap(line -> STARTED.matcher(line).results())
                            .findFirst()
                            .orElseThrow()
                            .group(1)
                    + "/session";
            Map<String, Object> wanted = Map.of(
                    "goog:chromeOptions", Map.of("args", flags), "goog:loggingPrefs", Map.of("browser", "SEVERE"));
            session = sessions + "/"
                    + send("POST", sessions, Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                            .get("sessionId")
                            .asText();
        } catch (RuntimeException | AssertionError failure) {
            stop();
            throw failure;
        }
    }

    /** Opens the page as a window that has never shown it. */
    void open(URI address) {
        leave();
        command("url", Map.of("url", address.toString()));
    }

    /** Leaves the page, which then leaves no note of its controls. */
    void leave() {
        value("""
                (() => {
                  const send = navigator.sendBeacon.bind(navigator);
                  navigator.sendBeacon = (to) => to.startsWith('remember') || send(to);
                  window.fetch = () => new Promise(() => {});
                  addEventListener('pagehide', () => location.protocol === 'http:' && sessionStorage.clear());
                })()""");
        command("url", Map.of("url", "about:blank"));
    }

    void reload() {
        command("refresh", Map.of());
    }

    /** The window that is driven now. */
    String window() {
        return send("GET", session + "/window", Map.of()).asText();
    }

    /** Opens another window, and drives that. */
    void newWindow() {
        switchTo(command("window/new", Map.of("type", "window")).get("handle").asText());
    }

    void switchTo(String window) {
        command("window", Map.of("handle", window));
    }

    void closeWindow() {
        send("DELETE", session + "/window", Map.of());
    }

    /** Gives the page this many CSS pixels; none stands for the window's own. */
    void resize(int width, int height) {
        devTools(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 0, "mobile", false));
    }

    void downloadTo(Path folder) {
        devTools("Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
    }

    /** Keeps the page's requests that match from being sent, until {@link #release}; {@code held} counts them. */
    void hold(String pattern) {
        value("""
                (() => {
                  const send = fetch, gate = new Promise((open) => (window.release = open));
                  window.held = 0;
                  window.fetch = (to, how) => /%s/.test(to) ? (held++, gate.then(() => send(to, how))) : send(to, how);
                })()""".formatted(pattern));
    }

    void release() {
        value("release()");
    }

    private void devTools(String name, Map<String, ?> parameters) {
        command("goog/cdp/execute", Map.of("cmd", name, "params", parameters));
    }

    /** The value of an expression, in which {@code $} finds an element by its selector. */
    JsonNode value(String expression) {
        return command(
                "execute/sync",
                Map.of(
                        "script",
                        "const $ = (s) => document.querySelector(s); return " + expression,
                        "args",
                        List.of()));
    }

    String text(String selector) {
        return value("$('" + selector + "').textContent").asText();
    }

    void await(String expression) {
        try {
            RunningView.await(
                    expression, () -> value("Boolean(" + expression + ")").asBoolean());
        } catch (AssertionError never) {
            throw new AssertionError("the page says: " + value("document.body.innerText") + errors(), never);
        }
    }

    BufferedImage canvas(String selector) throws IOException {
        String data = value("$('" + selector + "').toDataURL()").asText();
        return ImageIO.read(
                new ByteArrayInputStream(Base64.getDecoder().decode(data.substring(data.indexOf(',') + 1))));
    }

    void click(String selector) {
        drag(selector, 0.5, 0.5, 0, 0);
    }

    /** Two clicks at one place, whatever has come to lie there after the first. */
    void doubleClick(String selector) {
        JsonNode box = box(selector);
        Map<String, Object> down = Map.of("type", "pointerDown", "button", 0);
        Map<String, Object> up = Map.of("type", "pointerUp", "button", 0);
        // Near its right end.
        int x = box.get("right").asInt() - 10;
        int y = box.get("y").asInt() + 10;
        act(
                "pointer",
                List.of(
                        Map.of("type", "pointerMove", "x", x, "y", y),
                        down,
                        up,
                        Map.of("type", "pause", "duration", 100),
                        down,
                        up));
    }

    /** Replaces a field's text. */
    void type(String selector, String text) {
        value("($('" + selector + "').focus(), $('" + selector + "').select())");
        command("element/" + element(selector) + "/value", Map.of("text", text));
    }

    private JsonNode box(String selector) {
        value("$('" + selector + "').scrollIntoView({ block: 'nearest', inline: 'nearest' })");
        return value("$('" + selector + "').getBoundingClientRect().toJSON()");
    }

    private String element(String selector) {
        return command("element", Map.of("using", "css selector", "value", selector))
                .elements()
                .next()
                .asText();
    }

    /** Presses at shares of an element's width and height, moves by some pixels, and lets go. */
    void drag(String selector, double across, double down, int right, int lower) {
        JsonNode box = box(selector);
        int x = (int) (box.get("x").asDouble() + across * box.get("width").asDouble());
        int y = (int) (box.get("y").asDouble() + down * box.get("height").asDouble());
        act(
                "pointer",
                List.of(
                        Map.of("type", "pointerMove", "x", x, "y", y),
                        Map.of("type", "pointerDown", "button", 0),
                        Map.of("type", "pointerMove", "x", x + right, "y", y + lower),
                        Map.of("type", "pointerUp", "button", 0)));
    }

    /** Holds these keys down together, and lets go. */
    void press(String... keys) {
        act(
                "key",
                Stream.of("keyDown", "keyUp")
                        .flatMap(type -> Stream.of(keys).map(key -> Map.of("type", type, "value", key)))
                        .toList());
    }

    /** Chooses in a list as a user would. */
    void choose(String selector, String value) {
        command("element/" + element(selector + " [value='" + value + "']") + "/click", Map.of());
    }

    /** The errors in the page's console since the last call, but for requests that the server has refused. */
    List<String> errors() {
        return command("se/log", Map.of("type", "browser")).findValuesAsText("message").stream()
                .filter(message -> !message.matches(".*responded with a status of (409|410|422|423).*"))
                .toList();
    }

    private void act(String device, List<?> actions) {
        command("actions", Map.of("actions", List.of(Map.of("type", device, "id", device, "actions", actions))));
    }

    private JsonNode command(String name, Map<String, ?> arguments) {
        return send("POST", session + "/" + name, arguments);
    }

    private static JsonNode send(String method, String address, Map<String, ?> arguments) {
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(address))
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(Reply.JSON.writeValueAsBytes(arguments)))
                    .build();
            HttpResponse<String> response = RunningView.HTTP
                    .sendAsync(request, HttpResponse.BodyHandlers.ofString())
                    .join();
            assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
            return Reply.JSON.readTree(response.body()).get("value");
        } catch (JsonProcessingException notJson) {
            throw new AssertionError(notJson);
        }
    }

    @Override
    public void close() {
        try {
            send("DELETE", session, Map.of());
        } finally {
            stop();
        }
    }

    private void stop() {
        driver.descendants().forEach(ProcessHandle::destroyForcibly);
        driver.destroyForcibly().onExit().join();
    }
}
