package dev.singlet.cli.console;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.singlet.imaging.run.Refusal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A command's surroundings. Results go to standard output; progress, warnings and errors go to standard error. Any
 * thread may print. Names come from files that others made, so control characters never reach the terminal.
 */
public final class Console {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal;
    private final Map<String, String> environment;
    private final InputStream bytesIn;
    private final WatchedOutput bytesOut;
    private boolean quiet;
    private boolean json;
    private boolean closed;
    private String statusLine = "";

    /** A console on any streams; on a {@code terminal}, progress is one line that is redrawn in place. */
    public Console(PrintWriter out, PrintWriter err, boolean terminal, Map<String, String> environment) {
        this(
                InputStream.nullInputStream(),
                new WatchedOutput(OutputStream.nullOutputStream()),
                out,
                err,
                terminal,
                environment);
    }

    private Console(
            InputStream bytesIn,
            WatchedOutput bytesOut,
            PrintWriter out,
            PrintWriter err,
            boolean terminal,
            Map<String, String> environment) {
        this.bytesIn = bytesIn;
        this.bytesOut = bytesOut;
        this.out = out;
        this.err = err;
        this.terminal = terminal;
        this.environment = environment;
    }

    /** A console whose input and results are bytes, so that pictures can pass too. */
    public static Console onBytes(
            InputStream in,
            OutputStream out,
            Charset charset,
            PrintWriter err,
            boolean terminal,
            Map<String, String> environment) {
        WatchedOutput watched = new WatchedOutput(out);
        return new Console(in, watched, new PrintWriter(watched, true, charset), err, terminal, environment);
    }

    /** The console of this process. */
    @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to ask, and the launcher answers where it can.
    public static Console system() {
        String launcherSays = System.getProperty("singlet.terminal");
        boolean terminal = launcherSays == null ? System.console() != null : Boolean.parseBoolean(launcherSays);
        Charset charset = System.console() == null
                ? Charset.defaultCharset()
                : System.console().charset();
        return onBytes(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                charset,
                new PrintWriter(System.err, true, charset),
                terminal && !"dumb".equals(System.getenv("TERM")),
                System.getenv());
    }

    /** A variable of the environment, unless it is unset or empty. */
    public Optional<String> environment(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
    }

    /** The whole environment. */
    public Map<String, String> environment() {
        return environment;
    }

    public boolean isTerminal() {
        return terminal;
    }

    /** Standard output as it is, for help texts. */
    public PrintWriter out() {
        return out;
    }

    /** Standard input. */
    public InputStream bytesIn() {
        return bytesIn;
    }

    /** Standard output, for a command that prints no text there. */
    public OutputStream bytesOut() {
        return bytesOut;
    }

    /** Refuses if anything that was printed on standard output has been lost. */
    public void requireDelivered() {
        out.flush();
        bytesOut.failure().ifPresent(reason -> {
            throw new Refusal("standard output cannot be written (" + reason
                    + "), so what was printed there is incomplete; free some space or send it elsewhere");
        });
    }

    /** From now on, prints no progress and no results for people. */
    public synchronized void beQuiet() {
        quiet = true;
    }

    /** From now on, prints {@link #json} results and not those for people. */
    public synchronized void speakJson() {
        json = true;
    }

    /** A result for people, of one line or more; left out under {@code --quiet} and {@code --json}. */
    public synchronized void say(String text) {
        if (!quiet && !json) {
            print(out, text);
        }
    }

    /** A result for programs (a record, map, list or tree) on one line; printed only under {@code --json}. */
    public synchronized void json(Object value) {
        if (json) {
            try {
                print(out, Json.MAPPER.writeValueAsString(value));
            } catch (JsonProcessingException unwritable) {
                throw new IllegalArgumentException(unwritable);
            }
        }
    }

    /** Something that the user should know although the work goes on; always printed. */
    public void warn(String line) {
        explain("warning: " + oneLine(Flags.named(line)));
    }

    /** Why some work was not done; always printed. */
    public void error(String line) {
        explain("error: " + oneLine(Flags.named(line)));
    }

    /** More about an error; always printed. */
    public synchronized void explain(String text) {
        print(err, text);
    }

    /** Shows a job's progress until the display is closed. */
    public ProgressDisplay progress(String label) {
        return new ProgressDisplay(this, label, System::nanoTime);
    }

    /** Prints nothing more: after Ctrl-C, work that is torn down has no errors worth telling. */
    public synchronized void close() {
        showStatus("");
        closed = true;
    }

    /** A line of progress that stays, for logs. */
    public synchronized void logProgress(String line) {
        if (!quiet) {
            print(err, line);
        }
    }

    /** Replaces the terminal's last line; an empty one removes it. */
    synchronized void showStatus(String line) {
        if (!quiet && !closed && !line.equals(statusLine)) {
            err.print("\r" + line + " ".repeat(Math.max(0, statusLine.length() - line.length())));
            err.print(line.isEmpty() ? "\r" : "");
            err.flush();
            statusLine = line;
        }
    }

    private void print(PrintWriter stream, String text) {
        if (!closed) {
            String status = statusLine;
            showStatus("");
            text.lines().forEach(line -> stream.println(CONTROL.matcher(line).replaceAll("?")));
            if (text.isEmpty()) {
                stream.println();
            }
            stream.flush();
            showStatus(status);
        }
    }

    static String oneLine(String text) {
        return CONTROL.matcher(text.strip().replaceAll("\\s*\\R\\s*", " ")).replaceAll("?");
    }

    /** Held apart so that Jackson is loaded only for {@code --json}. Plain ASCII reads the same in every locale. */
    private static final class Json {
        static final ObjectMapper MAPPER =
                JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
    }
}
