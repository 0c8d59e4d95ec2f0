package dev.singlet.targets.print;

import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.sheet.TargetLayout;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;

/**
 * The line of instructions, set in its box in the font that comes with PDFBox, since a server may have no other.
 * Lengths are in cells.
 *
 * @param size the font's size
 */
record Caption(TrueTypeFont font, double left, double baseline, double size) implements AutoCloseable {
    static final String TEXT =
            "Singlet target: mount flat, light evenly, fill the frame. Use a tripod, RAW, lowest ISO."
                    + " Focus, shoot at your aperture, then at f/16 without moving.";

    /** Liberation Sans reaches this share of its size below the baseline, and the rest above it. */
    private static final double DESCENT = 0.23;

    private static final double SHARE_OF_BOX = 0.96;

    static Caption of(TargetLayout layout) throws IOException {
        try (InputStream file = Objects.requireNonNull(
                PDDocument.class.getResourceAsStream("/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf"))) {
            TrueTypeFont font = new TTFParser().parse(new RandomAccessReadBuffer(file));
            double ems = 0;
            for (int i = 0; i < TEXT.length(); i++) {
                ems += advance(font, glyph(font, i));
            }
            Region box = layout.caption();
            double size = SHARE_OF_BOX * Math.min(box.height(), box.width() / ems);
            double baseline = box.y() + (box.height() + size) / 2 - DESCENT * size;
            return new Caption(font, box.x() + (box.width() - ems * size) / 2, baseline, size);
        }
    }

    /** The letters' outlines. */
    Shape outline() throws IOException {
        Path2D outline = new Path2D.Double();
        double scale = size / font.getUnitsPerEm();
        double x = left;
        for (int i = 0; i < TEXT.length(); i++) {
            Path2D letter = font.getGlyph().getGlyph(glyph(font, i)).getPath();
            outline.append(letter.getPathIterator(new AffineTransform(scale, 0, 0, -scale, x, baseline)), false);
            x += size * advance(font, glyph(font, i));
        }
        return outline;
    }

    private static int glyph(TrueTypeFont font, int index) throws IOException {
        return font.getUnicodeCmapLookup().getGlyphId(TEXT.charAt(index));
    }

    private static double advance(TrueTypeFont font, int glyph) throws IOException {
        return (double) font.getAdvanceWidth(glyph) / font.getUnitsPerEm();
    }

    @Override
    public void close() throws IOException {
        font.close();
    }
}
