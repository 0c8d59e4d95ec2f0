package dev.singlet.profiles.optics;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.text.Decimals;
import dev.singlet.profiles.text.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Reads a prescription in Singlet's YAML. Unknown keys are refused: passing over "tilt" would trace another lens. */
final class PrescriptionYaml {
    private static final Set<String> FLAT = Set.of("flat", "plane", "inf", ".inf", "infinity", "0", "0.0");

    private enum Answer {
        TRUE,
        FALSE,
        YES,
        NO
    }

    private PrescriptionYaml() {}

    static Prescription parse(String text, String fallbackName, GlassCatalogue glasses) {
        YamlNode root = YamlNode.parse(text);
        if (!root.isMapping() || root.find("surfaces").isEmpty()) {
            throw new Refusal("not a prescription: it is no Zemax file, and no YAML with a list of 'surfaces'");
        }
        root.allowOnly("name", "notes", "f_number", "surfaces");
        List<YamlNode> items = root.get("surfaces").items();
        List<Surface> surfaces = new ArrayList<>();
        int stop = -1;
        boolean backwards = false;
        for (YamlNode item : items) {
            item.allowOnly("radius", "thickness", "glass", "diameter", "obscuration", "stop", "conic", "asphere");
            if (item.find("stop").filter(PrescriptionYaml::isYes).isPresent()) {
                if (stop >= 0) {
                    throw item.get("stop").wrong("is set on a second surface; a lens has one iris");
                }
                stop = surfaces.size();
            }
            Glass glass = item.find("glass").map(name -> glass(name, glasses)).orElse(Glass.AIR);
            backwards ^= glass.equals(Glass.MIRROR);
            // The sensor goes where the lens focuses.
            surfaces.add(surface(item, surfaces.size() == items.size() - 1 ? 0 : thickness(item, backwards), glass));
        }
        return new Prescription(
                root.find("name").map(YamlNode::text).orElse(fallbackName),
                surfaces,
                Math.max(0, stop),
                root.find("f_number").stream()
                        .mapToDouble(PrescriptionYaml::fNumber)
                        .findFirst());
    }

    private static boolean isYes(YamlNode node) {
        return Set.of(Answer.TRUE, Answer.YES).contains(node.choice(Answer.class));
    }

    private static double fNumber(YamlNode node) {
        if (!Aperture.matches(node.text())) {
            throw node.isNot("an f-number such as 4.5");
        }
        return Aperture.parse(node.text()).fNumber();
    }

    private static double thickness(YamlNode item, boolean backwards) {
        YamlNode thickness = item.get("thickness");
        if (backwards && thickness.number(-Surface.LONGEST_MM, Surface.LONGEST_MM) > 0) {
            throw thickness.isNot("negative, since the light runs back from a mirror");
        }
        return thickness.number(backwards ? -Surface.LONGEST_MM : 0, Surface.LONGEST_MM);
    }

    private static double half(YamlNode item, String diameter) {
        return item.find(diameter)
                .map(node -> node.number(Surface.SHORTEST_MM, Surface.LONGEST_MM) / 2)
                .orElse(0.0);
    }

    private static Surface surface(YamlNode item, double thickness, Glass glass) {
        return new Surface(
                item.find("radius").map(PrescriptionYaml::curvature).orElse(0.0),
                thickness,
                glass,
                Opening.BOUNDLESS.within(half(item, "diameter")).obscured(0, half(item, "obscuration")),
                new Asphere(
                        item.find("conic").map(PrescriptionYaml::term).orElse(0.0),
                        item.find("asphere").stream()
                                .flatMap(terms -> terms.items().stream())
                                .mapToDouble(PrescriptionYaml::term)
                                .toArray()));
    }

    private static double term(YamlNode node) {
        return node.number(-Surface.LONGEST_MM, Surface.LONGEST_MM);
    }

    private static double curvature(YamlNode radius) {
        if (FLAT.contains(radius.text().strip().toLowerCase(Locale.ROOT))) {
            return 0;
        }
        double millimetres = Decimals.parse(radius.text().strip()).orElse(0);
        if (Math.abs(millimetres) < Surface.SHORTEST_MM) {
            throw radius.isNot("a length in millimetres, or flat");
        }
        return 1 / millimetres;
    }

    private static Glass glass(YamlNode glass, GlassCatalogue glasses) {
        if (glass.isMapping()) {
            glass.allowOnly("nd", "vd", "dpgf");
            return Glass.model(
                    glass.get("nd").number(1, 4),
                    glass.get("vd").number(5, 200),
                    glass.find("dpgf")
                            .map(node -> node.number(-Glass.MOST_DELTA_PGF, Glass.MOST_DELTA_PGF))
                            .orElse(0.0));
        }
        if (GlassCatalogue.key(glass.text()).equals("MIRROR")) {
            return Glass.MIRROR;
        }
        return glasses.named(glass.text())
                .orElseThrow(() -> glass.isNot(
                        "{nd: INDEX, vd: ABBE NUMBER} or a glass in Singlet's table or in a catalogue given with "
                                + Setting.GLASS_CATALOGUE));
    }
}
