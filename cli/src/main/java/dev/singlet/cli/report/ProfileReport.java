package dev.singlet.cli.report;

import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.NamedAberrations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A profile as one HTML page that needs nothing else: no script, and no file or address beside it. Every word that
 * comes from the profile goes through {@link Markup#text}.
 */
public final class ProfileReport {
    private static final String OPENING = "<!DOCTYPE html>\n<!-- A Singlet report -->\n";

    private static final String HEAD = """
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; color: #1d232a; background: #fff; max-width: 1100px;
                   margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
            h1 { margin-bottom: .3em } h2 { border-top: 2px solid #1d232a; padding-top: .6em; margin-top: 1.6em }
            h3 { margin: 1.6em 0 .1em } p { margin: .1em 0 .7em; color: #525c66 }
            dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.5em }
            dt { color: #525c66 } dd { margin: 0; white-space: pre-wrap }
            .simulated { background: #ffe9a8; color: #5c4400; border-radius: .3em; padding: .15em .5em; font-size: 15px;
                         vertical-align: middle }
            img, svg { display: block; width: 100%; height: auto; max-height: 90vh; object-fit: contain }
            svg text { font: 13px system-ui, sans-serif; text-anchor: middle; dominant-baseline: central }
            .curves { display: grid; grid-template-columns: repeat(auto-fit, minmax(280px, 1fr)); gap: 1em }
            .steps { display: flex } .steps span { flex: 1; text-align: center }
            .key { margin-right: 1em; font-weight: 600; white-space: nowrap }
            </style>
            """;

    private ProfileReport() {}

    /** Refuses a file that exists and is not an earlier report, unless it is to be replaced by force. */
    public static void checkCanWrite(Path file, boolean force) {
        if (!force && Files.exists(file) && !isReport(file)) {
            throw new Refusal(
                    file, "it exists and is not a Singlet report; pass --force to replace it, or another name");
        }
    }

    private static boolean isReport(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream stream = Files.newInputStream(file)) {
            return new String(stream.readNBytes(OPENING.length()), StandardCharsets.UTF_8).equals(OPENING);
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Writes the page whole or not at all, in place of any file that is there. */
    public static void write(LensProfile profile, Path file) {
        byte[] bytes = html(profile).getBytes(StandardCharsets.UTF_8);
        WholeFile.write(file, stream -> stream.write(bytes));
    }

    /** The page itself. */
    public static String html(LensProfile profile) {
        StringBuilder page = new StringBuilder(OPENING + HEAD);
        String lens = Markup.text(profile.lens());
        page.append("<title>" + lens + (profile.isSimulated() ? " (simulated)" : "") + ": lens profile</title>\n")
                .append("<h1>" + lens + badge(profile.isSimulated()) + "</h1>\n")
                .append(list(Facts.of(profile)));
        for (ProfileEntry entry : profile.entries()) {
            page.append(section(entry, profile.sensor()));
        }
        page.append(lensSection(profile));
        return page.append("</html>\n").toString();
    }

    private static String section(ProfileEntry entry, Sensor sensor) {
        return "<h2>" + entry.aperture() + badge(entry.isSimulated()) + "</h2>\n"
                + list(Facts.of(entry, sensor))
                + PsfMosaic.html(entry.psfs())
                + MtfCurves.html(entry.psfs(), sensor)
                + FrameMaps.mtf50(entry.psfs())
                + (sensor.channels() > 1 ? FrameMaps.lateralColour(entry.psfs()) : "")
                + (entry.patches().isEmpty() ? "" : FrameMaps.patches(entry, sensor));
    }

    /** What {@code correct} makes of the profile as a whole. */
    private static String lensSection(LensProfile profile) {
        KnownLens lens = ProfileTransfer.fit(profile, new Capture(profile.sensor(), Optional.empty(), true))
                .blur()
                .equipment()
                .lens()
                .orElseThrow();
        return "<h2>The lens at " + profile.apertures().get(0) + badge(profile.isSimulated()) + "</h2>\n"
                + lens.model()
                        .map(model -> Markup.heading(
                                        "Aberrations",
                                        "Fitted to the PSFs above. Near and far are told apart by the rule that a simple"
                                                + " lens focuses blue before red, and curves its field towards itself.")
                                + list(NamedAberrations.of(model, lens.millimetres(1)))
                                + ThroughFocus.html(model, lens.millimetres(1)))
                        .orElse("<p>These PSFs are not those of a simple lens, so its aberrations cannot be named, and"
                                + " its blur is known only at the calibrated focus.</p>\n");
    }

    private static String badge(boolean simulated) {
        return simulated ? " <span class=\"simulated\">simulated</span>" : "";
    }

    private static String list(Map<String, String> facts) {
        return facts.entrySet().stream()
                .map(fact -> "<dt>" + fact.getKey() + "</dt><dd>" + Markup.text(fact.getValue()) + "</dd>\n")
                .collect(Collectors.joining("", "<dl>\n", "</dl>\n"));
    }
}
