package dev.singlet.pipeline.batch;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.text.Release;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a result was made from. It is stored in the result itself, so there is no list of finished work to lose or to
 * lock. docs/batches.md describes the JSON.
 */
public record Provenance(Source source, Map<String, String> settings) {
    /** The detail that lists the commands which the input had been through already. */
    private static final String AFTER = "after";

    /** The detail that marks a photo which was left as it was, and so does not count as corrected. */
    private static final String UNCHANGED = "unchanged";

    /** The detail that holds the warnings, one a line. */
    private static final String WARNINGS = "warnings";

    /** Jackson's streaming half alone: a mapper would add a tenth of a second to each start. */
    private static final JsonFactory JSON =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    /**
     * The input.
     *
     * @param place a checksum of the way from the result to the input, which shows no folder's name to those who get
     *     the picture
     * @param taken the camera's date and time; empty if there is none, or the photo has not been read yet
     */
    public record Source(String name, String sha256, String place, String taken) {
        private static final int PLACE_DIGITS = 16;

        static Source of(Job job, String sha256) {
            Path from = Names.folder(job.output());
            Path to = Names.real(job.input());
            Path way = Objects.equals(from.getRoot(), to.getRoot()) ? from.relativize(to) : to;
            return new Source(
                    Names.of(job.input()),
                    sha256,
                    Checksum.ofText(way.toString().replace('\\', '/')).substring(0, PLACE_DIGITS),
                    "");
        }

        Source takenAt(String time) {
            return new Source(name, sha256, place, time);
        }

        /** Whether this is the other file, perhaps moved or edited, and not the next card's photo of that name. */
        boolean isSamePhotoAs(Source other) {
            boolean sameMoment = taken.isEmpty() || other.taken.isEmpty() || taken.equals(other.taken);
            return sha256.equals(other.sha256) || (place.equals(other.place) && sameMoment);
        }

        private Map<String, String> fields() {
            return Map.of("name", name, "sha256", sha256, "place", place, "taken", taken);
        }
    }

    /**
     * What came of treating a photo. It is for people, and does not decide what is redone.
     *
     * @param after the commands that the input had been through already
     */
    record Findings(Map<String, String> details, List<String> notes, boolean unchanged, List<String> after) {}

    /** The findings in a result; none if it cannot be read. */
    static Findings findingsIn(Path file) {
        return findings(groups(PhotoFiles.recordOf(file).orElse("")));
    }

    private static Findings findings(Map<String, Map<String, String>> groups) {
        Map<String, String> details = new HashMap<>(groups.getOrDefault("details", Map.of()));
        boolean unchanged = details.remove(UNCHANGED) != null;
        List<String> after = Arrays.stream(
                        Objects.requireNonNullElse(details.remove(AFTER), "").split(" ", -1))
                .filter(command -> !command.isEmpty())
                .toList();
        String notes = Objects.requireNonNullElse(details.remove(WARNINGS), "");
        return new Findings(details, notes.lines().toList(), unchanged, after);
    }

    boolean isPreview() {
        return settings.containsKey(Treatment.PREVIEW);
    }

    /** The commands that a picture with this record has been through, in order. */
    static List<String> commandsIn(String record) {
        Map<String, Map<String, String>> groups = groups(record);
        Findings findings = findings(groups);
        String last = groups.getOrDefault("settings", Map.of()).getOrDefault("command", "");
        return findings.unchanged() || last.isEmpty()
                ? findings.after()
                : Stream.concat(findings.after().stream(), Stream.of(last)).toList();
    }

    /** The record in a file; empty for one that Singlet did not write, or that cannot be read. */
    static Optional<Provenance> storedIn(Path file) {
        try {
            return PhotoFiles.recordOf(file).flatMap(Provenance::parse);
        } catch (Refusal unreadable) {
            return Optional.empty();
        }
    }

    /** The record's objects by name; none if it is not JSON. */
    private static Map<String, Map<String, String>> groups(String record) {
        Map<String, Map<String, String>> groups = new HashMap<>();
        try (JsonParser parser = JSON.createParser(record)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                return Map.of();
            }
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                if (parser.nextToken() == JsonToken.START_OBJECT) {
                    groups.put(name, group(parser));
                } else {
                    parser.skipChildren();
                }
            }
        } catch (IOException notJson) {
            return Map.of();
        }
        return groups;
    }

    public static Optional<Provenance> parse(String record) {
        Map<String, Map<String, String>> groups = groups(record);
        Map<String, String> input = groups.getOrDefault("input", Map.of());
        Source source = new Source(
                input.getOrDefault("name", ""),
                input.getOrDefault("sha256", ""),
                input.getOrDefault("place", ""),
                input.getOrDefault("taken", ""));
        return source.sha256().isEmpty()
                ? Optional.empty()
                : Optional.of(new Provenance(source, groups.getOrDefault("settings", Map.of())));
    }

    /** One line of ASCII. The version is for people: it does not decide what is redone. */
    String record(Findings findings) {
        Map<String, String> details = new HashMap<>(findings.details());
        if (!findings.after().isEmpty()) {
            details.put(AFTER, String.join(" ", findings.after()));
        }
        if (!findings.notes().isEmpty()) {
            details.put(WARNINGS, String.join("\n", findings.notes()));
        }
        if (findings.unchanged()) {
            details.put(UNCHANGED, "true");
        }
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            json.writeStringField("singlet", Release.number());
            write("input", source.fields(), json);
            write("settings", settings, json);
            write("details", details, json);
            json.writeEndObject();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    private static Map<String, String> group(JsonParser parser) throws IOException {
        Map<String, String> group = new HashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            parser.nextToken();
            group.put(name, parser.getValueAsString(""));
            parser.skipChildren();
        }
        return group;
    }

    private static void write(String name, Map<String, String> group, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart(name);
        for (Map.Entry<String, String> entry : new TreeMap<>(group).entrySet()) {
            json.writeStringField(entry.getKey(), entry.getValue());
        }
        json.writeEndObject();
    }
}
