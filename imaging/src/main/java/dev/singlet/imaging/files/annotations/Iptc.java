package dev.singlet.imaging.files.annotations;

import dev.singlet.imaging.files.TextFile;
import dev.singlet.imaging.files.codec.Xmp;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The IPTC block that came before XMP. Its words are also put into XMP, which every format has and most programs read. */
public final class Iptc {
    /** What comes before Photoshop's resources, one of which is this block, in a JPEG segment. */
    public static final String JPEG_LABEL = "Photoshop 3.0\0";

    /** A resource's signature and the number of this one. */
    private static final String RESOURCE = "8BIM\4\4";

    /** What each dataset starts with. */
    public static final int MARKER = 0x1C;

    private static final int APPLICATION_RECORD = 2;

    /** A dataset's counterpart in XMP, with the kind of list that it is there, if any. */
    private record Counterpart(int dataset, String name, String list) {}

    private static final List<Counterpart> COUNTERPARTS = List.of(
            new Counterpart(5, "dc:title", "Alt"),
            new Counterpart(25, "dc:subject", "Bag"),
            new Counterpart(40, "photoshop:Instructions", ""),
            new Counterpart(80, "dc:creator", "Seq"),
            new Counterpart(90, "photoshop:City", ""),
            new Counterpart(95, "photoshop:State", ""),
            new Counterpart(101, "photoshop:Country", ""),
            new Counterpart(105, "photoshop:Headline", ""),
            new Counterpart(110, "photoshop:Credit", ""),
            new Counterpart(115, "photoshop:Source", ""),
            new Counterpart(116, "dc:rights", "Alt"),
            new Counterpart(120, "dc:description", "Alt"));

    private Iptc() {}

    /** The block among Photoshop's resources; empty if there is none. */
    public static byte[] among(byte[] resources) {
        int at = new String(resources, StandardCharsets.ISO_8859_1).indexOf(RESOURCE);
        int name = at + RESOURCE.length();
        if (at < 0 || name >= resources.length) {
            return new byte[0];
        }
        // The name has its length before it, and is padded to an even number of bytes.
        int start = name + ((Byte.toUnsignedInt(resources[name]) + 2) & ~1) + Integer.BYTES;
        int length = start > resources.length ? -1 : ByteBuffer.wrap(resources).getInt(start - Integer.BYTES);
        return length < 0 || length > resources.length - start
                ? new byte[0]
                : Arrays.copyOfRange(resources, start, start + length);
    }

    /** The block as a resource without a name. */
    public static ByteBuffer asResource(byte[] block) {
        return ByteBuffer.allocate(RESOURCE.length() + Short.BYTES + Integer.BYTES + block.length + block.length % 2)
                .put(RESOURCE.getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) 0)
                .putInt(block.length)
                .put(block)
                .clear();
    }

    static byte[] asXmp(byte[] block) {
        Map<Integer, List<String>> datasets = datasets(block);
        StringBuilder xml = new StringBuilder("<rdf:RDF xmlns:rdf=\"" + Xmp.RDF + "\"><rdf:Description xmlns:dc=\""
                + XmpProperties.DUBLIN_CORE + "\" xmlns:photoshop=\"" + XmpProperties.PHOTOSHOP + "\">");
        for (Counterpart property : COUNTERPARTS) {
            List<String> values = datasets.get(property.dataset());
            if (values != null) {
                xml.append("<%1$s>%2$s</%1$s>".formatted(property.name(), content(property.list(), values)));
            }
        }
        return (xml + "</rdf:Description></rdf:RDF>").getBytes(StandardCharsets.UTF_8);
    }

    private static String content(String list, List<String> values) {
        if (list.isEmpty()) {
            return values.get(0);
        }
        String items = list.equals("Alt")
                ? "<rdf:li xml:lang=\"x-default\">" + values.get(0) + "</rdf:li>"
                : values.stream().map(value -> "<rdf:li>" + value + "</rdf:li>").collect(Collectors.joining());
        return "<rdf:%1$s>%2$s</rdf:%1$s>".formatted(list, items);
    }

    /** The texts by their dataset's number, ready for XML. Each has a marker, a record, a number and a length first. */
    private static Map<Integer, List<String>> datasets(byte[] block) {
        Map<Integer, List<String>> datasets = new HashMap<>();
        ByteBuffer rest = ByteBuffer.wrap(block);
        while (rest.remaining() >= 5 && rest.get() == MARKER) {
            int record = rest.get();
            int number = Byte.toUnsignedInt(rest.get());
            int length = rest.getShort();
            if (length < 0 || length > rest.remaining()) {
                break;
            }
            byte[] value = new byte[length];
            rest.get(value);
            if (record == APPLICATION_RECORD) {
                String text = TextFile.utf8OrWestern(value).replaceAll("[\\p{Cc}&&[^\\n\\t]]", "");
                datasets.computeIfAbsent(number, first -> new ArrayList<>()).add(Xmp.escaped(text));
            }
        }
        return datasets;
    }
}
