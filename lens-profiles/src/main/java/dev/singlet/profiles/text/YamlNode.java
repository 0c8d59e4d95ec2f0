package dev.singlet.profiles.text;

import dev.singlet.imaging.run.Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A value in a YAML file. Each accessor throws a {@link Refusal} that names the line and the key when the value is not
 * what was asked for; the caller adds the file and the way out.
 */
public final class YamlNode {
    private final String name;
    private final int line;
    private final @Nullable Object content;

    record Fields(Map<String, YamlNode> byKey) {}

    /** The content is a string, an array of nodes, {@link Fields}, or null where the file has no value. */
    YamlNode(String name, int line, @Nullable Object content) {
        this.name = name;
        this.line = line;
        this.content = content;
    }

    /** The one document in this text. Anchors and aliases are refused. */
    public static YamlNode parse(String text) {
        return YamlParser.parse(text);
    }

    /** Text from a file, cut and cleaned to fit into a one-line message. */
    public static String shown(String text, int longest) {
        String start = text.length() > longest ? text.substring(0, longest) + "..." : text;
        return start.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }

    public boolean isMapping() {
        return content instanceof Fields;
    }

    boolean isEmpty() {
        return content == null;
    }

    public boolean isList() {
        return content instanceof YamlNode[];
    }

    /** The value of a key, unless the key is absent or left empty. */
    public Optional<YamlNode> find(String key) {
        return Optional.ofNullable(fields().get(key)).filter(node -> node.content != null);
    }

    public YamlNode get(String key) {
        return find(key).orElseThrow(() -> wrong("lacks '" + key + "'"));
    }

    /** Refuses any key but these, so that a slip of the pen is not passed over. */
    public void allowOnly(String... keys) {
        fields().forEach((key, value) -> {
            if (!List.of(keys).contains(key)) {
                throw value.wrong("is none of " + String.join(", ", keys));
            }
        });
    }

    public List<YamlNode> items() {
        if (content instanceof YamlNode[] items) {
            return List.of(items);
        }
        throw wrong("must be a list");
    }

    public String text() {
        if (content instanceof String text) {
            return text;
        }
        throw wrong("must be a plain value");
    }

    /** A number within these bounds, both included. */
    public double number(double least, double most) {
        double number = Decimals.parse(text().strip()).orElse(Double.NaN);
        if (!(number >= least && number <= most)) {
            throw isNot("a number from " + Decimals.significant(least, 10) + " to " + Decimals.significant(most, 10));
        }
        return number;
    }

    /** A whole number within these bounds, both included. */
    public int integer(int least, int most) {
        double number = number(least, most);
        if (number != Math.rint(number)) {
            throw isNot("a whole number");
        }
        return (int) number;
    }

    /** A list of exactly this many values. */
    public List<YamlNode> tuple(int count) {
        if (items().size() != count) {
            throw wrong("must list " + count + " values");
        }
        return items();
    }

    /** One of an enum's constants, spelled as {@link #wordFor} does. */
    public <E extends Enum<E>> E choice(Class<E> type) {
        List<String> words =
                Arrays.stream(type.getEnumConstants()).map(YamlNode::wordFor).toList();
        int index = words.indexOf(text().strip().toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw isNot("one of " + String.join(", ", words));
        }
        return type.getEnumConstants()[index];
    }

    /** How a constant is spelled in a file: {@code SHARP_SHOT} as {@code sharp-shot}. */
    public static String wordFor(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A refusal of this plain value that says what was expected. */
    public Refusal isNot(String expected) {
        return wrong("must be " + expected + ", not '" + shown(text(), 40) + "'");
    }

    /** A refusal of this value; the complaint goes on from the key's name. */
    public Refusal wrong(String complaint) {
        return new Refusal("line " + line + ": " + name + " " + complaint);
    }

    private Map<String, YamlNode> fields() {
        if (content instanceof Fields fields) {
            return fields.byKey();
        }
        throw wrong("must hold keys and values");
    }
}
