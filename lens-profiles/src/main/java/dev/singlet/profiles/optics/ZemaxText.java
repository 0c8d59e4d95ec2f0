package dev.singlet.profiles.optics;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.text.Decimals;
import dev.singlet.profiles.text.YamlNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads a sequential Zemax file. What does not bend a ray is passed over; what bends it in another way is refused. */
final class ZemaxText {
    private static final Pattern SURFACE_LINE = Pattern.compile("^[ \\t]{0,80}(SURF \\d|MODE NSC)", Pattern.MULTILINE);
    private static final Map<String, Double> MILLIMETRES_IN =
            Map.of("MM", 1.0, "CM", 10.0, "IN", 25.4, "METER", 1000.0);

    /** An odd asphere counts as long as it has only even terms. */
    private static final Set<String> TYPES = Set.of("STANDARD", "EVENASPH", "ODDASPHE", "XASPHERE");

    /** More than the eight of an even asphere, or than anyone gives an extended one. */
    private static final int MOST_TERMS = 32;

    /** How a line GLAS gets its glass, if not by name: from its figures, from another surface, or by name with offsets. */
    private static final String MODEL = "1";

    private static final String PICKED_UP = "2";
    private static final String OFFSET = "4";

    private final Set<String> notes = new LinkedHashSet<>();
    private final ZemaxGlasses glasses;

    private final List<Draft> drafts = new ArrayList<>();
    private double unitMm = 1;
    private double pupilDiameter;
    private double fNumber;
    private int stop = 1;
    private int lineNumber;

    /** A surface while its lines are read. */
    private static final class Draft {
        String type = "STANDARD";
        double curvature;
        double thickness;
        Glass glass = Glass.AIR;
        Opening opening = Opening.BOUNDLESS;

        /** The size that the designer fixed, or 0. */
        double fixedRadius;

        double conic;

        /** Of (r / unitRadius)², its square, and so on. */
        final double[] even = new double[MOST_TERMS];

        double unitRadius = 1;

        Surface surface(double unitMm) {
            int terms = even.length;
            while (terms > 0 && even[terms - 1] == 0) {
                terms--;
            }
            double[] inMm = new double[terms];
            Arrays.setAll(inMm, i -> even[i] * unitMm / Math.pow(unitRadius * unitMm, 2 * (i + 1)));
            // The size of an obscuring surface is that of the obstacle, not of a rim round it.
            Opening whole = opening.obscuredTo() > 0 ? opening : opening.within(fixedRadius);
            return new Surface(
                    curvature / unitMm, thickness * unitMm, glass, whole.scaled(unitMm), new Asphere(conic, inMm));
        }
    }

    private ZemaxText(GlassCatalogue glasses) {
        this.glasses = new ZemaxGlasses(glasses, notes::add);
    }

    static boolean isZemax(String text) {
        return SURFACE_LINE.matcher(text).find();
    }

    /** The lens is named after its file: the NAME line of a catalogue's file is a whole sentence. */
    static Prescription parse(String text, String name, GlassCatalogue glasses) {
        ZemaxText reader = new ZemaxText(glasses);
        text.lines().forEach(line -> reader.read(List.of(line.strip().split("\\s+", -1))));
        return reader.prescription(name);
    }

    private void read(List<String> words) {
        lineNumber++;
        switch (words.get(0)) {
            case "MODE" -> require(word(words, 1).equals("SEQ"), "only sequential lenses are supported");
            case "UNIT" -> {
                unitMm = MILLIMETRES_IN.getOrDefault(word(words, 1), 0.0);
                require(unitMm > 0, "the unit " + word(words, 1) + " is unknown");
            }
            case "GCAT" -> glasses.lookIn(words.subList(1, words.size()));
            case "ENPD" -> pupilDiameter = number(words, 1);
            case "FNUM" -> fNumber = number(words, 1);
            case "MNUM" -> require(number(words, 1) <= 1, "several configurations are not supported; save one alone");
            case "SURF" -> {
                require(number(words, 1) == drafts.size(), "surface " + drafts.size() + " is missing");
                drafts.add(new Draft());
            }
            default -> {
                if (!drafts.isEmpty()) {
                    readSurface(drafts.get(drafts.size() - 1), words);
                }
            }
        }
    }

    private void readSurface(Draft draft, List<String> words) {
        switch (words.get(0)) {
            case "STOP" -> stop = drafts.size() - 1;
            case "TYPE" -> {
                draft.type = word(words, 1);
                requireTraceable(TYPES.contains(draft.type), "is of type " + draft.type);
            }
            case "CONI" -> draft.conic = number(words, 1);
            case "PARM" -> {
                if (draft.type.equals("EVENASPH") || draft.type.equals("ODDASPHE")) {
                    term(draft, number(words, 1) / (draft.type.equals("ODDASPHE") ? 2 : 1), number(words, 2));
                }
            }
            // An extended asphere's data are the number of its terms, their unit of radius, and the terms.
            case "XDAT" -> {
                if (draft.type.equals("XASPHERE") && number(words, 1) == 2) {
                    draft.unitRadius = number(words, 2);
                } else if (draft.type.equals("XASPHERE") && number(words, 1) > 2) {
                    term(draft, number(words, 1) - 2, number(words, 2));
                }
            }
            case "SCBD" ->
                requireTraceable(
                        IntStream.range(4, Math.min(9, words.size())).allMatch(i -> number(words, i) == 0),
                        "is tilted or decentred");
            case "CURV" -> draft.curvature = number(words, 1);
            // The subject's distance is no part of the lens.
            case "DISZ" -> draft.thickness = drafts.size() == 1 ? 0 : number(words, 1);
            case "GLAS" -> draft.glass = glass(words);
            // Only a size that the designer fixed is a rim; the others follow the rays.
            case "DIAM" -> draft.fixedRadius = words.size() > 2 && words.get(2).equals("1") ? number(words, 1) : 0;
            default -> draft.opening = opening(draft.opening, words);
        }
    }

    /** The opening after a line that may give an aperture. Those that are not round are traced as circles. */
    private Opening opening(Opening before, List<String> words) {
        String surface = "surface " + (drafts.size() - 1);
        switch (words.get(0)) {
            case "CLAP", "FLAP" -> {
                return before.within(number(words, 2)).obscured(0, Math.max(0, number(words, 1)));
            }
            case "OBSC" -> {
                require(
                        number(words, 1) >= 0 && number(words, 2) >= number(words, 1),
                        "OBSC takes an inner and an outer radius");
                return before.obscured(number(words, 1), number(words, 2));
            }
            case "SQAP", "ELAP", "SQOB", "ELOB" -> {
                boolean oval = words.get(0).startsWith("EL");
                boolean obscures = words.get(0).endsWith("OB");
                double radius = Math.sqrt(Math.abs(number(words, 1) * number(words, 2)) * (oval ? 1 : 4 / Math.PI));
                if (!oval || number(words, 1) != number(words, 2)) {
                    notes.add("the " + (obscures ? "obscuration" : "aperture") + " of " + surface
                            + " is not round, and is traced as a circle of its area");
                }
                return obscures ? before.obscured(0, radius) : before.within(radius);
            }
            case "SPID" -> notes.add("the obscuration by the spider on " + surface + " is not traced");
            case "OBDC" -> requireTraceable(number(words, 1) == 0 && number(words, 2) == 0, "has a decentred aperture");
            case "UDAD", "UDAP", "UDOB" -> requireTraceable(false, "has an aperture or obscuration of a free shape");
            default -> {}
        }
        return before;
    }

    /** Sets the term of r² to this power. */
    private void term(Draft draft, double power, double value) {
        if (value != 0) {
            requireTraceable(
                    power == Math.rint(power) && power >= 1 && power <= MOST_TERMS,
                    "is an asphere with a term that is odd or too high");
            draft.even[(int) power - 1] = value;
        }
    }

    /** The line holds a name, how the glass is got, a surface, nd, vd, ΔPgF, three flags, and offsets of nd and vd. */
    private Glass glass(List<String> words) {
        String name = word(words, 1);
        String solve = words.size() > 2 ? words.get(2) : "";
        if (name.equals("MIRROR")) {
            return Glass.MIRROR;
        }
        if (solve.equals(PICKED_UP) && number(words, 3) >= 1 && number(words, 3) < drafts.size() - 1) {
            return drafts.get((int) number(words, 3)).glass;
        }
        Optional<Glass> stated = stated(words);
        if (name.equals("___BLANK") || solve.equals(MODEL)) {
            return stated.orElseThrow(() -> wrong("no glass has this index, Abbe number and partial dispersion"));
        }
        // Zemax writes 1.5 and 40 beside a glass that has never been a model.
        Glass glass = glasses.named(name, stated.filter(model -> number(words, 4) > 1 && number(words, 4) != 1.5))
                .orElseThrow(() -> wrong("the glass " + name + " of surface " + (drafts.size() - 1) + " is not in the"
                        + " table; give its maker's .agf catalogue" + glasses.wanted() + " with "
                        + Setting.GLASS_CATALOGUE
                        + ", or make it a model glass (index and Abbe number)"));
        return solve.equals(OFFSET) ? glass.offset(numberOrZero(words, 10), numberOrZero(words, 11)) : glass;
    }

    private Optional<Glass> stated(List<String> words) {
        double index = numberOrZero(words, 4);
        double abbe = numberOrZero(words, 5);
        double deltaPgF = numberOrZero(words, 6);
        return index >= 1 && index <= 4 && (abbe == 0 || abbe >= 5) && Math.abs(deltaPgF) <= Glass.MOST_DELTA_PGF
                ? Optional.of(Glass.model(index, abbe == 0 ? Double.POSITIVE_INFINITY : abbe, deltaPgF))
                : Optional.empty();
    }

    private double numberOrZero(List<String> words, int index) {
        return index < words.size() ? number(words, index) : 0;
    }

    private Prescription prescription(String name) {
        if (drafts.size() < 4 && drafts.stream().noneMatch(draft -> draft.glass.equals(Glass.MIRROR))) {
            throw new Refusal("it has no lens between its object and image surfaces; it may be cut off");
        }
        List<Surface> surfaces = drafts.subList(1, Math.max(1, drafts.size() - 1)).stream()
                .map(draft -> draft.surface(unitMm))
                .toList();
        if (drafts.subList(Math.max(0, drafts.size() - 2), drafts.size()).stream()
                .anyMatch(draft -> draft.glass.index(Glass.D_LINE) != 1)) {
            throw new Refusal("its last surface, the image, does not stand in air; it may be cut off");
        }
        int iris = Math.max(0, Math.min(surfaces.size() - 1, stop - 1));
        double focalLengthMm = new Prescription(name, surfaces, iris, OptionalDouble.empty()).focalLengthMm();
        double designed = pupilDiameter > 0 ? focalLengthMm / (pupilDiameter * unitMm) : fNumber;
        return new Prescription(
                name,
                surfaces,
                iris,
                DoubleStream.of(designed)
                        .filter(f -> f > 0 && f < Surface.LONGEST_MM)
                        .findFirst(),
                List.copyOf(notes));
    }

    private String word(List<String> words, int index) {
        require(index < words.size(), words.get(0) + " lacks a value");
        return YamlNode.shown(words.get(index), 60);
    }

    private double number(List<String> words, int index) {
        double number = Decimals.parse(word(words, index)).orElse(Double.NaN);
        require(
                Math.abs(number) <= 1e15,
                "'" + word(words, index) + "' is not a number that " + words.get(0) + " takes");
        return number;
    }

    private void requireTraceable(boolean holds, String otherwise) {
        require(
                holds,
                "surface " + (drafts.size() - 1) + " " + otherwise
                        + "; only centred spheres, conics and even aspheres are supported");
    }

    private void require(boolean holds, String otherwise) {
        if (!holds) {
            throw wrong(otherwise);
        }
    }

    private Refusal wrong(String cause) {
        return new Refusal("line " + lineNumber + ": " + cause);
    }
}
