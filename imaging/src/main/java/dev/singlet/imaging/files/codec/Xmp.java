package dev.singlet.imaging.files.codec;

import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Metadata;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The XMP packet that holds the record of what was done to a photo, and its annotations. It is the same in every format. */
public final class Xmp {
    /** What comes before the packet in a JPEG segment, and in a PNG text chunk. */
    public static final String JPEG_LABEL = "http://ns.adobe.com/xap/1.0/\0";

    public static final String PNG_LABEL = "XML:com.adobe.xmp\0\0\0\0\0";

    public static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    public static final String SINGLET = "urn:singlet:xmp:1/";

    private static final String START = "<?xpacket begin=\"\uFEFF\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>"
            + "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"><rdf:RDF xmlns:rdf=\"" + RDF + "\">"
            + "<rdf:Description rdf:about=\"\" xmlns:singlet=\"" + SINGLET + "\">";
    private static final String END = "</rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end=\"w\"?>";

    /** Tells a file that has lost its {@link Seal} from one of the first release, which had none. */
    private static final String SEALED = "<singlet:Sealed>True</singlet:Sealed>";

    private static final Pattern RECORD = Pattern.compile("<singlet:Record>([^<]*)<|singlet:Record=\"([^\"]*)\"");

    private Xmp() {}

    /** The packet with the record and further properties, which come as RDF elements. */
    public static byte[] packet(String record, String properties) {
        return (START + element(record) + SEALED + properties + END).getBytes(StandardCharsets.UTF_8);
    }

    /** The properties that say which lens corrections a result has had. Writing it applies any shading map. */
    public static String corrections(Metadata metadata) {
        return Arrays.stream(LensCorrection.values())
                .filter(correction -> metadata.hasHad(correction)
                        || (correction == LensCorrection.VIGNETTING
                                && metadata.shading().isPresent()))
                .map(correction -> "<aux:%1$s xmlns:aux=\"%2$s\">True</aux:%1$s>"
                        .formatted(correction.property(), LensCorrection.SCHEMA))
                .collect(Collectors.joining());
    }

    /** Whether this is a packet of the first release to the letter, so that no program has written to it since. */
    public static boolean isFirstReleases(byte[] packet) {
        String text = new String(packet, StandardCharsets.UTF_8);
        return record(packet)
                .filter(record -> text.endsWith(START + element(record) + END))
                .isPresent();
    }

    private static String element(String record) {
        return "<singlet:Record>" + escaped(record) + "</singlet:Record>";
    }

    public static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    /** The record, also after a tool such as exiftool has added keywords and escaped the quotes. */
    static Optional<String> record(byte[] packet) {
        Matcher match = RECORD.matcher(new String(packet, StandardCharsets.UTF_8));
        return match.find()
                ? Optional.of(Objects.requireNonNullElse(match.group(1), match.group(2))
                        .replace("&quot;", "\"")
                        .replace("&#39;", "'")
                        .replace("&lt;", "<")
                        .replace("&gt;", ">")
                        .replace("&amp;", "&"))
                : Optional.empty();
    }
}
