package dev.singlet.cli.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small pieces of HTML. */
final class Markup {
    private static final List<String> RGB_NAMES = List.of("red", "green", "blue");
    private static final List<String> RGB_COLOURS = List.of("#d7301f", "#1a9641", "#2166e0");

    private Markup() {}

    /** Text that stays text, in an element or in a quoted attribute. */
    static String text(String plain) {
        return plain.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;")
                .replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
    }

    static String heading(String title, String explanation) {
        return "<h3>" + text(title) + "</h3>\n<p>" + text(explanation) + "</p>\n";
    }

    /** The colour in which a channel is drawn; bands run from violet to red. */
    static String colourOf(int channel, int channels) {
        if (channels == 1 || channels == 3) {
            return channels == 1 ? "#1d232a" : RGB_COLOURS.get(channel);
        }
        return "hsl(" + 270 * (channels - 1 - channel) / (channels - 1) + ",75%,42%)";
    }

    /** Each channel's name in its colour. */
    static String key(int channels) {
        return IntStream.range(0, channels == 1 ? 0 : channels)
                .mapToObj(channel -> "<span class=\"key\" style=\"color:" + colourOf(channel, channels) + "\">"
                        + (channels == 3 ? RGB_NAMES.get(channel) : "band " + (channel + 1)) + "</span>")
                .collect(Collectors.joining(" ", "<p>", "</p>\n"));
    }
}
