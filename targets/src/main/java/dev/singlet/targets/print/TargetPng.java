package dev.singlet.targets.print;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A sheet as a black-and-white PNG. */
public final class TargetPng {
    private static final String PNG_METADATA = "javax_imageio_png_1.0";

    private TargetPng() {}

    /** Writes the sheet with cells of so many pixels, in the middle of a white picture that is large enough. */
    public static void write(TargetLayout layout, int cellPixels, int width, int height, OutputStream stream)
            throws IOException {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_BINARY);
        Plane sheet = TargetSheet.render(layout);
        int left = (width - cellPixels * sheet.width()) / 2;
        int top = (height - cellPixels * sheet.height()) / 2;
        int[] line = new int[width];
        for (int y = 0; y < height; y++) {
            Arrays.fill(line, 1);
            int row = Math.floorDiv(y - top, cellPixels);
            for (int x = 0; x < cellPixels * sheet.width() && row >= 0 && row < sheet.height(); x++) {
                line[left + x] = (int) sheet.at(x / cellPixels, row);
            }
            image.getRaster().setSamples(0, y, width, 1, 0, line);
        }
        Graphics2D graphics = image.createGraphics();
        try (Caption caption = Caption.of(layout)) {
            graphics.translate(left, top);
            graphics.scale(cellPixels, cellPixels);
            graphics.setColor(Color.BLACK);
            graphics.fill(caption.outline());
        } finally {
            graphics.dispose();
        }
        encode(image, Signature.of(layout), stream);
    }

    private static void encode(BufferedImage image, String title, OutputStream stream) throws IOException {
        IIOMetadataNode entry = new IIOMetadataNode("tEXtEntry");
        entry.setAttribute("keyword", "Title");
        entry.setAttribute("value", title);
        IIOMetadataNode tree = new IIOMetadataNode(PNG_METADATA);
        tree.appendChild(new IIOMetadataNode("tEXt")).appendChild(entry);
        ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
        try (ImageOutputStream output = new MemoryCacheImageOutputStream(stream)) {
            IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
            metadata.mergeTree(PNG_METADATA, tree);
            writer.setOutput(output);
            writer.write(new IIOImage(image, null, metadata));
        } finally {
            writer.dispose();
        }
    }
}
