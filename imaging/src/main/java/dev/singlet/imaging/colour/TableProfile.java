package dev.singlet.imaging.colour;

import dev.singlet.imaging.picture.Picture;
import java.awt.color.CMMException;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.ColorConvertOp;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.util.Optional;

/**
 * An RGB profile made of lookup tables, as scanners and some cameras have. No tone curve makes its values linear, so
 * the picture is converted to a space wide enough for all of it.
 */
public final class TableProfile {
    /** Where pictures end up. */
    public static final ColourSpace TARGET =
            new ColourSpace("ProPhoto primaries", Primaries.PRO_PHOTO, ToneCurve.gamma(461 / 256.0));

    /** The JDK sets up its colour engine on each call, so a call takes many rows. */
    private static final int PIXELS_AT_ONCE = 1 << 20;

    private final ColorConvertOp conversion;

    private TableProfile(ICC_Profile source) {
        ICC_Profile target = ICC_Profile.getInstance(IccWriter.profile(TARGET, false));
        conversion = new ColorConvertOp(new ICC_Profile[] {source, target}, null);
    }

    /** Empty if the profile is damaged or not for RGB. */
    public static Optional<TableProfile> read(byte[] profile) {
        try {
            ICC_Profile source = ICC_Profile.getInstance(profile);
            if (source.getColorSpaceType() != ColorSpace.TYPE_RGB) {
                return Optional.empty();
            }
            TableProfile table = new TableProfile(source);
            table.conversion.filter(raster(1), raster(1));
            return Optional.of(table);
        } catch (IllegalArgumentException | CMMException damaged) {
            return Optional.empty();
        }
    }

    /** Turns three planes of stored values into the linear light of {@link #TARGET}, in place. */
    public void linearise(Picture picture) {
        float[] light = TARGET.curve(0).table(16);
        int pixels = picture.width() * picture.height();
        for (int start = 0; start < pixels; start += PIXELS_AT_ONCE) {
            int count = Math.min(PIXELS_AT_ONCE, pixels - start);
            WritableRaster stored = raster(count);
            WritableRaster converted = raster(count);
            for (int i = 0; i < 3 * count; i++) {
                float value = picture.plane(i % 3).samples()[start + i / 3];
                stored.getDataBuffer().setElem(i, Math.round(65535 * Math.max(0, Math.min(1, value))));
            }
            conversion.filter(stored, converted);
            for (int i = 0; i < 3 * count; i++) {
                picture.plane(i % 3).samples()[start + i / 3] =
                        light[converted.getDataBuffer().getElem(i)];
            }
        }
    }

    private static WritableRaster raster(int pixels) {
        return Raster.createInterleavedRaster(DataBuffer.TYPE_USHORT, pixels, 1, 3, null);
    }
}
