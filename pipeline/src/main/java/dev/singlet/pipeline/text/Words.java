package dev.singlet.pipeline.text;

import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The spelling of values, which options, records and the page share. */
public final class Words {
    private Words() {}

    /** How an enum's constant is typed and shown. */
    public static String wordFor(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** How a region is typed and shown. */
    public static String wordFor(Region region) {
        return region.x() + "," + region.y() + "," + region.width() + "," + region.height();
    }

    /** The words for all of an enum's constants. */
    public static List<String> wordsFor(Class<?> enumType) {
        return Arrays.stream(enumType.getEnumConstants())
                .map(constant -> wordFor((Enum<?>) constant))
                .toList();
    }
}
