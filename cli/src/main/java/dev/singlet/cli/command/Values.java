package dev.singlet.cli.command;

import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Aperture;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.TypeConversionException;

/**
 * Reads the values of options as people type them. The types in {@link #teach} need no {@code converter}; an enum's
 * constant {@code HYPER_LAPLACIAN} is typed {@code hyper-laplacian}.
 */
public final class Values {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9})\\s*[xX×*]\\s*(\\d{1,9})");
    private static final Pattern REGION =
            Pattern.compile("(\\d{1,9})\\s*,\\s*(\\d{1,9})\\s*,\\s*(\\d{1,9})\\s*[,xX]\\s*(\\d{1,9})");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,2})?");

    private Values() {}

    /** A whole number from 1 up. */
    public static final class Count implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("\\d{1,9}") || Integer.parseInt(text) == 0) {
                throw notA("whole number from 1 up", text);
            }
            return Integer.valueOf(text);
        }
    }

    /** A number above 0. */
    public static final class Positive implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            double number = number(text);
            if (number <= 0) {
                throw notA("number above 0", text);
            }
            return number;
        }
    }

    /** A length above 0, with or without its "mm". */
    public static final class Millimetres implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return new Positive().convert(text.replaceFirst("(?i)\\s*mm$", ""));
        }
    }

    /** Registers the converters with a command and all below it. */
    public static void teach(CommandLine commandLine) {
        commandLine
                .registerConverter(Path.class, Values::path)
                .registerConverter(Aperture.class, by(Aperture::parse))
                .registerConverter(Size.class, Values::size)
                .registerConverter(Region.class, Values::region)
                .registerConverter(Double.class, Values::number)
                .registerConverter(double.class, Values::number);
        teachChoices(commandLine);
    }

    /** A converter from a parser that throws a {@link Refusal}, whose line then counts as wrong usage. */
    public static <T> ITypeConverter<T> by(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (Refusal refusal) {
                throw new TypeConversionException(refusal.getMessage());
            }
        };
    }

    /** The enum's constant that is typed so. */
    public static <E> E choice(Class<E> enumType, String text) {
        int index =
                Words.wordsFor(enumType).indexOf(text.toLowerCase(Locale.ROOT).replace('_', '-'));
        if (index < 0) {
            throw new TypeConversionException(
                    "'" + text + "' is none of " + String.join(", ", Words.wordsFor(enumType)));
        }
        return enumType.getEnumConstants()[index];
    }

    private static void teachChoices(CommandLine commandLine) {
        for (ArgSpec argument : commandLine.getCommandSpec().args()) {
            for (Class<?> type : argument.auxiliaryTypes()) {
                if (type.isEnum()) {
                    teachChoice(commandLine, type);
                }
            }
        }
        commandLine.getSubcommands().values().forEach(Values::teachChoices);
    }

    private static <E> void teachChoice(CommandLine commandLine, Class<E> type) {
        commandLine.registerConverter(type, text -> choice(type, text));
    }

    private static String home() {
        String stated = System.getenv("HOME");
        return stated == null || stated.isEmpty() ? System.getProperty("user.home") : stated;
    }

    private static Path path(String text) {
        if (text.isEmpty()) {
            throw new TypeConversionException("the name is empty; write . for the current folder");
        }
        try {
            // A shell expands ~ only at the start of a word, and so not in --out=~/sharp.
            boolean home = text.equals("~") || text.startsWith("~/") || text.startsWith("~" + File.separator);
            return Path.of(home ? home() + text.substring(1) : text);
        } catch (InvalidPathException invalid) {
            throw new TypeConversionException(
                    "'" + text + "' cannot be a file's name here; if it has accents, set LC_ALL to a UTF-8 locale");
        }
    }

    private static Size size(String text) {
        Matcher size = SIZE.matcher(text.strip());
        if (!size.matches() || group(size, 1) == 0 || group(size, 2) == 0) {
            throw notA("size in pixels such as 6000x4000", text);
        }
        return new Size(group(size, 1), group(size, 2));
    }

    public static Region region(String text) {
        Matcher region = REGION.matcher(text.strip());
        if (!region.matches() || group(region, 3) == 0 || group(region, 4) == 0) {
            throw notA("region x,y,width,height in pixels such as 100,200,800,600", text);
        }
        return new Region(group(region, 1), group(region, 2), group(region, 3), group(region, 4));
    }

    /** A finite number, with a decimal point or a decimal comma. */
    private static double number(String text) {
        if (NUMBER.matcher(text.strip()).matches()) {
            double number = Double.parseDouble(text.replace(',', '.'));
            if (Double.isFinite(number)) {
                return number;
            }
        }
        throw notA("number", text);
    }

    private static int group(Matcher matcher, int index) {
        return Integer.parseInt(matcher.group(index));
    }

    private static TypeConversionException notA(String expected, String text) {
        return new TypeConversionException("'" + text + "' is not a " + expected);
    }
}
