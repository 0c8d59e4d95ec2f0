package dev.singlet.cli.profile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.singlet.cli.report.Facts;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileLibrary;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.analysis.BlurFigures;

/** What the profile commands print under {@code --json}. Scripts rely on the keys. What is unknown is null. */
final class ProfileJson {
    private ProfileJson() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** All that is known without unpacking a PSF. */
    static ObjectNode header(NamedProfile named) {
        LensProfile profile = named.profile();
        Sensor sensor = profile.sensor();
        ObjectNode header = object().put("name", ProfileLibrary.nameOf(named.file()))
                .put("file", named.file().toString())
                .put("lens", profile.lens())
                .put("notes", profile.notes())
                .put("simulated", profile.isSimulated());
        header.putObject("sensor")
                .put("camera", sensor.camera().orElse(null))
                .put("width", sensor.width())
                .put("height", sensor.height())
                .put(
                        "widthMm",
                        sensor.widthMm().isEmpty()
                                ? null
                                : rounded(sensor.widthMm().getAsDouble()))
                .put("channels", sensor.channels())
                .put("channelKind", Words.wordFor(sensor.kind()));
        ArrayNode apertures = header.putArray("apertures");
        profile.apertures().forEach(aperture -> apertures.add(aperture.fNumber()));
        return header;
    }

    static ObjectNode full(NamedProfile named) {
        ObjectNode full = header(named);
        ArrayNode entries = full.putArray("entries");
        Sensor sensor = named.profile().sensor();
        for (ProfileEntry entry : named.profile().entries()) {
            ObjectNode node = entries.addObject()
                    .put("aperture", entry.aperture().fNumber())
                    .put("source", Words.wordFor(entry.source()))
                    .put("date", entry.date().toString())
                    .put("heldOutResidual", rounded(entry.quality().heldOutResidual()))
                    .put("modelError", rounded(entry.quality().modelError()))
                    .put("measuredShare", rounded(Facts.measuredShare(entry, sensor)))
                    .put("patches", entry.patches().size())
                    .put(
                            "patchesUsed",
                            entry.patches().stream().filter(PatchRecord::isUsed).count())
                    .put(
                            "cornerDistortion",
                            entry.distortion()
                                    .map(d -> rounded(Facts.cornerDistortion(d, sensor)))
                                    .orElse(null))
                    .put(
                            "cornerLight",
                            entry.vignetting()
                                    .map(v -> rounded(Facts.cornerLight(v, sensor)))
                                    .orElse(null))
                    .put("sha256", entry.checksum());
            node.set("centre", of(BlurFigures.atCentre(entry.psfs())));
            node.set("corners", of(BlurFigures.atCorners(entry.psfs())));
        }
        return full;
    }

    static ObjectNode of(BlurFigures sharpness) {
        return object().put("blurPixels", rounded(sharpness.blurPixels()))
                .put("mtf50", rounded(sharpness.mtf50()))
                .put("lateralColourPixels", rounded(sharpness.lateralColourPixels()));
    }

    static Double rounded(double figure) {
        return Math.rint(figure * 1e5) / 1e5;
    }
}
