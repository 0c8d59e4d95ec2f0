package dev.singlet.imaging.colour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_ColorSpace;
import java.awt.color.ICC_Profile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The JDK's colour engine, LittleCMS, is the reference. */
class IccTest {
    private static final float[] COLOUR = {0.8f, 0.45f, 0.03f};

    @Test
    void primariesMatchThePublishedProfiles() {
        assertThat(Primaries.SRGB.apply(1, 0, 0)).containsExactly(new double[] {0.4361, 0.2225, 0.0139}, within(2e-4));
        assertThat(Primaries.ADOBE_RGB.apply(0, 1, 0))
                .containsExactly(new double[] {0.2053, 0.6257, 0.0609}, within(2e-4));
    }

    @Test
    void writtenProfilesMeanTheSameToAnotherEngine() {
        for (ColourSpace space :
                List.of(ColourSpace.SRGB, ColourSpace.ADOBE_RGB, ColourSpace.ADOBE_RGB.linear(), TableProfile.TARGET)) {
            byte[] profile = IccWriter.profile(space, false);
            assertThat(xyz(space)).containsExactly(referenceXyz(profile), within(3e-4));
            assertThat(xyz(IccReader.read(profile).orElseThrow())).containsExactly(xyz(space), within(1e-4));
        }
    }

    @Test
    void anotherMakersSrgbIsRecognisedAndKeptAsItIs() {
        byte[] profile = ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData();
        ColourSpace space = IccReader.read(profile).orElseThrow();
        assertThat(space.isSrgb()).isTrue();
        assertThat(IccWriter.profile(space, false)).isEqualTo(profile);
        assertThat(IccReader.isGrey(IccWriter.profile(space, true))).isTrue();
    }

    @Test
    void everyKindOfFormulaIsRead() {
        double[][] formulas = {
            {2.2},
            {2, 1.1, -0.1},
            {2, 1, -0.1, 0.05},
            {2.2, 0.91, 0.09, 0.22, 0.08},
            {2, 0.9, 0.05, 0.2, 0.1, 0.01, 0.01}
        };
        for (int kind = 0; kind < formulas.length; kind++) {
            ByteBuffer curve = ByteBuffer.allocate(12 + 4 * formulas[kind].length);
            curve.put("para".getBytes(StandardCharsets.US_ASCII)).putInt(0).putInt(kind << 16);
            for (double parameter : formulas[kind]) {
                curve.putInt((int) Math.round(65536 * parameter));
            }
            ICC_Profile profile = ICC_Profile.getInstance(IccWriter.profile(ColourSpace.ADOBE_RGB, false));
            byte[] bytes = profile.getData();
            // The new curve goes at the end, and all three channels point to it.
            ByteBuffer longer = ByteBuffer.allocate(bytes.length + curve.limit());
            longer.put(bytes).put(curve.array()).putInt(0, longer.limit());
            String text = new String(bytes, StandardCharsets.ISO_8859_1);
            for (String tag : List.of("rTRC", "gTRC", "bTRC")) {
                longer.putInt(text.indexOf(tag) + 4, bytes.length).putInt(text.indexOf(tag) + 8, curve.limit());
            }
            assertThat(xyz(IccReader.read(longer.array()).orElseThrow()))
                    .as("kind %d", kind)
                    .containsExactly(referenceXyz(longer.array()), within(0.002));
        }
    }

    @Test
    void aProfileOfTablesIsConverted() {
        ByteBuffer table = ByteBuffer.allocate(52 + 2 * (6 + 24 + 6));
        table.put("mft2".getBytes(StandardCharsets.US_ASCII)).putInt(0).put(new byte[] {3, 3, 2, 0});
        for (double entry : Matrix3.IDENTITY.entries()) {
            table.putInt((int) (65536 * entry));
        }
        table.putShort((short) 2)
                .putShort((short) 2)
                .putInt(0xFFFF)
                .putInt(0xFFFF)
                .putInt(0xFFFF);
        for (int corner = 0; corner < 8; corner++) {
            for (double value : Primaries.ADOBE_RGB.apply(corner >> 2, corner >> 1 & 1, corner & 1)) {
                table.putShort((short) Math.round(32768 * value));
            }
        }
        table.putInt(0xFFFF).putInt(0xFFFF).putInt(0xFFFF);
        ByteBuffer profile = ByteBuffer.allocate(144 + table.limit());
        profile.put(IccWriter.profile(ColourSpace.SRGB, false), 0, 128).putInt(0, profile.limit());
        profile.putInt(1)
                .put("A2B0".getBytes(StandardCharsets.US_ASCII))
                .putInt(144)
                .putInt(table.limit());
        profile.put(table.array()).put(12, "scnr".getBytes(StandardCharsets.US_ASCII));
        assertThat(IccReader.read(profile.array())).isEmpty();

        Picture picture = Picture.of(pixel(COLOUR[0]), pixel(COLOUR[1]), pixel(COLOUR[2]));
        TableProfile.read(profile.array()).orElseThrow().linearise(picture);

        double[] light =
                picture.planes().stream().mapToDouble(plane -> plane.at(0, 0)).toArray();
        assertThat(TableProfile.TARGET.toXyz().apply(light))
                .containsExactly(xyz(ColourSpace.ADOBE_RGB.linear()), within(0.003));
    }

    @Property(seed = "2", tries = 300)
    void aDamagedProfileIsRejectedOrStillGivesFiniteLight(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] profile = IccWriter.profile(ColourSpace.ADOBE_RGB, false);
        for (int i = 0; i < 4; i++) {
            profile[random.nextInt(profile.length)] = (byte) random.nextInt();
        }
        IccReader.read(profile).ifPresent(space -> assertThat(xyz(space)[1]).isFinite());
    }

    private static Plane pixel(float value) {
        return new Plane(1, 1, new float[] {value});
    }

    private static double[] xyz(ColourSpace space) {
        return space.toXyz()
                .apply(
                        space.curve(0).toLight(COLOUR[0]),
                        space.curve(1).toLight(COLOUR[1]),
                        space.curve(2).toLight(COLOUR[2]));
    }

    private static double[] referenceXyz(byte[] profile) {
        float[] xyz = new ICC_ColorSpace(ICC_Profile.getInstance(profile)).toCIEXYZ(COLOUR);
        return new double[] {xyz[0], xyz[1], xyz[2]};
    }
}
