package dev.singlet.imaging.files.annotations;

import dev.singlet.imaging.files.codec.Xmp;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSSerializer;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The top-level properties of XMP packets. Of two with one name, the one added later stands. */
final class XmpProperties {
    static final String DUBLIN_CORE = "http://purl.org/dc/elements/1.1/";
    static final String PHOTOSHOP = "http://ns.adobe.com/photoshop/1.0/";

    static final String BASIC = "http://ns.adobe.com/xap/1.0/";

    /** The schemas that say what a photo shows and whose it is. Others hold an editor's settings or a file's layout. */
    private static final List<String> DESCRIBING = List.of(
            DUBLIN_CORE,
            PHOTOSHOP,
            BASIC,
            "http://ns.adobe.com/xap/1.0/rights/",
            "http://ns.adobe.com/xmp/1.0/DynamicMedia/",
            "http://ns.adobe.com/lightroom/1.0/",
            "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/",
            "http://iptc.org/std/Iptc4xmpExt/2008-02-29/",
            "http://ns.useplus.org/ldf/xmp/1.0/",
            "http://creativecommons.org/ns#",
            "http://www.digikam.org/ns/1.0/",
            "http://ns.microsoft.com/photo/1.0/",
            "http://ns.microsoft.com/photo/1.0",
            "http://ns.camerabits.com/photomechanic/1.0/",
            "http://www.metadataworkinggroup.com/schemas/keywords/");

    /** What those schemas say of the file itself, which is untrue of a result. */
    private static final Set<String> OF_THE_FILE = Set.of(
            "format",
            "CreatorTool",
            "ModifyDate",
            "MetadataDate",
            "Thumbnails",
            "ColorMode",
            "ICCProfile",
            "History",
            "DocumentAncestors",
            "TextLayers",
            "LegacyIPTCDigest",
            "EmbeddedXMPDigest",
            "SidecarForExtension",
            "ImageRegion");

    private final Map<String, Element> byName = new LinkedHashMap<>();

    /** Adds a packet's properties, or returns false if it is not sound XML. */
    boolean add(byte[] packet) {
        // Padding, labels and zero bytes surround the XML in many files.
        String text = new String(packet, StandardCharsets.ISO_8859_1);
        int start = text.indexOf('<');
        int end = text.lastIndexOf('>') + 1;
        if (start < 0 || end <= start) {
            return text.replace('\0', ' ').isBlank();
        }
        try {
            NodeList roots = parser().parse(new ByteArrayInputStream(packet, start, end - start))
                    .getElementsByTagNameNS(Xmp.RDF, "RDF");
            if (roots.getLength() > 0) {
                children(roots.item(0)).forEach(this::addDescription);
            }
            return true;
        } catch (SAXException | IOException broken) {
            return false;
        }
    }

    void addAll(XmpProperties later) {
        byName.putAll(later.byName);
    }

    private void addDescription(Element description) {
        NamedNodeMap attributes = description.getAttributes();
        for (int i = 0; i < attributes.getLength(); i++) {
            Node attribute = attributes.item(i);
            String schema = attribute.getNamespaceURI();
            if (schema != null && !schema.equals(XMLConstants.XMLNS_ATTRIBUTE_NS_URI)) {
                Element property = description.getOwnerDocument().createElementNS(schema, attribute.getNodeName());
                property.setTextContent(attribute.getNodeValue());
                put(property);
            }
        }
        children(description).forEach(this::put);
    }

    private void put(Element property) {
        if (property.getNamespaceURI() != null) {
            byName.put(property.getNamespaceURI() + property.getLocalName(), property);
        }
    }

    Optional<String> text(String schema, String name) {
        return Optional.ofNullable(byName.get(schema + name))
                .map(property -> property.getTextContent().strip());
    }

    /** The properties that hold for a corrected copy too, as elements that each declare their own namespaces. */
    String describing() {
        return byName.values().stream()
                .filter(property -> DESCRIBING.contains(property.getNamespaceURI())
                        && !OF_THE_FILE.contains(property.getLocalName()))
                .map(XmpProperties::written)
                .collect(Collectors.joining());
    }

    private static String written(Element property) {
        LSSerializer writer =
                ((DOMImplementationLS) property.getOwnerDocument().getImplementation()).createLSSerializer();
        writer.getDomConfig().setParameter("xml-declaration", false);
        return writer.writeToString(property);
    }

    private static List<Element> children(Node parent) {
        List<Element> children = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element) {
                children.add(element);
            }
        }
        return children;
    }

    private static DocumentBuilder parser() {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            // Without a document type, a packet cannot make the parser open anything else.
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", "100");
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            return parser;
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException("the JDK's own parser has these features", impossible);
        }
    }
}
