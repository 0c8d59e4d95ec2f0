package dev.singlet.profiles.text;

import dev.singlet.imaging.run.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/** Turns untrusted YAML into {@link YamlNode}s. Nothing is constructed from tags, and nothing expands. */
final class YamlParser {
    /** Singlet's own files nest five deep. */
    private static final int DEEPEST = 12;

    /** Room for 100 000 patches. */
    private static final int MOST_NODES = 1_500_000;

    /** SnakeYAML's time grows with the square of a word's length. */
    private static final int LONGEST_LINE = 65_536;

    /** A few seconds of parsing. */
    private static final int LONGEST_TEXT = 40_000_000;

    private final Parser events;
    private int nodes;

    /** The plain value that was read last, unless something else has been read since. */
    private @Nullable ScalarEvent last;

    private YamlParser(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(LONGEST_TEXT);
        events = new ParserImpl(new StreamReader(text), options);
    }

    static YamlNode parse(String text) {
        if (text.length() > LONGEST_TEXT) {
            throw new Refusal("it holds more than " + LONGEST_TEXT / 1_000_000 + " million characters of plain YAML");
        }
        checkLineLengths(text);
        try {
            return new YamlParser(text).document();
        } catch (MarkedYAMLException broken) {
            String where = broken.getProblemMark() == null
                    ? ""
                    : "line " + (broken.getProblemMark().getLine() + 1) + ": ";
            throw new Refusal(where + "not valid YAML (" + YamlNode.shown(broken.getProblem(), 100) + ")");
        } catch (YAMLException | IllegalArgumentException | IndexOutOfBoundsException broken) {
            // SnakeYAML lets the last two out for escapes and surrogates that are out of range.
            throw new Refusal("it holds characters that YAML text cannot have");
        }
    }

    private static void checkLineLengths(String text) {
        for (int start = 0, line = 1; start < text.length(); line++) {
            int lineFeed = text.indexOf('\n', start);
            int end = lineFeed < 0 ? text.length() : lineFeed;
            if (end - start > LONGEST_LINE) {
                throw new Refusal("line " + line + " is longer than " + LONGEST_LINE + " characters");
            }
            start = end + 1;
        }
    }

    private YamlNode document() {
        events.getEvent();
        if (events.getEvent().is(Event.ID.StreamEnd)) {
            throw new Refusal("it is empty");
        }
        YamlNode root = node("the file", 0);
        events.getEvent();
        if (!events.checkEvent(Event.ID.StreamEnd)) {
            throw new Refusal("it holds more than one YAML document");
        }
        return root;
    }

    private YamlNode node(String name, int depth) {
        Event event = events.getEvent();
        last = event instanceof ScalarEvent value && value.isPlain() ? value : null;
        int line = event.getStartMark().getLine() + 1;
        if (event instanceof NodeEvent node && node.getAnchor() != null) {
            throw new Refusal("line " + line + ": YAML anchors and aliases are not allowed");
        }
        if (depth > DEEPEST || ++nodes > MOST_NODES) {
            throw new Refusal("line " + line + ": too many values, or nested too deeply");
        }
        if (event instanceof ScalarEvent scalar) {
            boolean nothing = scalar.isPlain() && List.of("", "~", "null").contains(scalar.getValue());
            return new YamlNode(name, line, nothing ? null : scalar.getValue());
        }
        Object content = event.is(Event.ID.SequenceStart) ? sequence(name, depth) : mapping(depth);
        events.getEvent();
        last = null;
        return new YamlNode(name, line, content);
    }

    private YamlNode[] sequence(String name, int depth) {
        List<YamlNode> items = new ArrayList<>();
        Optional<Refusal> comma = Optional.empty();
        boolean spaced = false;
        while (!events.checkEvent(Event.ID.SequenceEnd)) {
            comma = comma.or(this::decimalComma);
            spaced |= last != null && gap(last) > 1;
            items.add(node(name, depth + 1));
        }
        // [1,5] is two numbers, but [0, 1,5] hardly three.
        if (spaced && comma.isPresent()) {
            throw comma.get();
        }
        return items.toArray(YamlNode[]::new);
    }

    /** Between brackets a comma ends a value, so 67,2 is read as 67 and then 2. */
    private Optional<Refusal> decimalComma() {
        ScalarEvent whole = last;
        if (whole == null || gap(whole) != 1 || !(events.peekEvent() instanceof ScalarEvent fraction)) {
            return Optional.empty();
        }
        String number = whole.getValue() + "," + fraction.getValue();
        return Decimals.parse(number).stream()
                .mapToObj(value -> new Refusal("line " + (whole.getStartMark().getLine() + 1) + ": " + number
                        + " has a decimal comma, which between brackets parts two values; write "
                        + number.replace(',', '.')))
                .findFirst();
    }

    /** The characters between a value and what comes next. */
    private int gap(ScalarEvent value) {
        return events.peekEvent().getStartMark().getIndex() - value.getEndMark().getIndex();
    }

    private YamlNode.Fields mapping(int depth) {
        Map<String, YamlNode> fields = new LinkedHashMap<>();
        while (!events.checkEvent(Event.ID.MappingEnd)) {
            Optional<Refusal> comma = decimalComma();
            String key = node("a key", depth + 1).text();
            YamlNode value = node("'" + YamlNode.shown(key, 40) + "'", depth + 1);
            if (comma.isPresent() && value.isEmpty()) {
                throw comma.get();
            }
            if (fields.put(key, value) != null) {
                throw value.wrong("is given twice");
            }
        }
        return new YamlNode.Fields(fields);
    }
}
