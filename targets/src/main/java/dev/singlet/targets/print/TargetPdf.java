package dev.singlet.targets.print;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;

/** A sheet as one page of vector PDF. */
public final class TargetPdf {
    private static final double POINTS_PER_MM = 72 / 25.4;

    private TargetPdf() {}

    /** Writes the sheet as large as the paper takes it. The same arguments give the same bytes. */
    public static void write(TargetLayout layout, Paper paper, OutputStream stream) throws IOException {
        boolean wide = layout.columns() >= layout.rows();
        float width = (float) (POINTS_PER_MM * (wide ? paper.longMm() : paper.shortMm()));
        float height = (float) (POINTS_PER_MM * (wide ? paper.shortMm() : paper.longMm()));
        float cell = (float) (POINTS_PER_MM * paper.cellMm(layout));
        float left = (width - cell * layout.widthCells()) / 2;
        float top = (height + cell * layout.heightCells()) / 2;
        try (PDDocument document = new PDDocument();
                Caption caption = Caption.of(layout)) {
            PDPage page = new PDPage(new PDRectangle(width, height));
            document.addPage(page);
            try (PDPageContentStream content = new PDPageContentStream(document, page)) {
                content.transform(new Matrix(cell, 0, 0, -cell, left, top));
                content.setNonStrokingColor(0f);
                drawInk(content, layout);
                content.beginText();
                content.setFont(PDType0Font.load(document, caption.font(), true), (float) caption.size());
                content.setTextMatrix(new Matrix(1, 0, 0, -1, (float) caption.left(), (float) caption.baseline()));
                content.showText(Caption.TEXT);
                content.endText();
            }
            document.getDocumentInformation().setTitle(Signature.of(layout));
            document.setDocumentId((long) layout.seed());
            // The drawing is compressed anyway; this leaves the title where Signature can see it.
            document.save(stream, CompressParameters.NO_COMPRESSION);
        }
    }

    /** One path a patch: rectangles filled apart would show seams, and a path for the whole sheet stalls printers. */
    private static void drawInk(PDPageContentStream content, TargetLayout layout) throws IOException {
        Plane sheet = TargetSheet.render(layout);
        for (int index = 0; index < layout.columns() * layout.rows(); index++) {
            Region patch = layout.patch(index % layout.columns(), index / layout.columns());
            for (int y = patch.y(); y < patch.bottom(); y++) {
                int run = 0;
                for (int x = patch.x(); x <= patch.right(); x++) {
                    if (x < patch.right() && sheet.at(x, y) == 0) {
                        run++;
                    } else if (run > 0) {
                        content.addRect(x - run, y, run, 1);
                        run = 0;
                    }
                }
            }
            content.fill();
        }
    }
}
