package dev.singlet.cli.correct;

import dev.singlet.cli.command.StrengthOption;
import dev.singlet.cli.command.Values;
import dev.singlet.correction.Background;
import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Focus;
import dev.singlet.correction.Method;
import dev.singlet.correction.Quality;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.profiles.Aperture;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to correct, which {@code correct} and {@code view} share. */
public final class CorrectOptions {
    @Option(
            names = "--aperture",
            paramLabel = "F",
            description = "The aperture that the photos were taken at, such as f5.6 (default: from each photo's"
                    + " EXIF, or else from its blur).")
    private @Nullable Aperture aperture;

    @Option(
            names = "--sensor-width",
            paramLabel = "MM",
            converter = Values.Millimetres.class,
            description = "The width of the sensor, for photos from another body or crop mode than the profile's"
                    + " (default: from each photo).")
    private @Nullable Double sensorWidthMm;

    @Mixin
    private StrengthOption strength = new StrengthOption();

    @Option(
            names = "--focus",
            paramLabel = "FOCUS",
            description =
                    "auto (the default) finds each photo's focus and depth, and checks the result; profile takes the blur exactly as calibrated, for a fixed rig.")
    private Focus focus = CorrectionSettings.DEFAULT.focus();

    @Option(
            names = "--background",
            paramLabel = "LOOK",
            description =
                    "clean (the default) takes fringes and halos off what is out of focus; keep leaves it exactly as the lens drew it.")
    private Background background = CorrectionSettings.DEFAULT.background();

    @Option(names = "--quality", paramLabel = "QUALITY", description = "fast, normal (the default) or best.")
    private Quality quality = CorrectionSettings.DEFAULT.quality();

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "cross-channel (the default), hyper-laplacian, mptv or stochastic.")
    private Method method = CorrectionSettings.DEFAULT.method();

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the stochastic method (default: 0).")
    private long seed = CorrectionSettings.DEFAULT.seed();

    @Option(names = "--distortion", description = "Straighten lines too.")
    private boolean distortion;

    @Option(names = "--vignetting", description = "Brighten the corners too; needs a profile calibrated with --flat.")
    private boolean vignetting;

    @Mixin
    private CroppedOptions cropped = new CroppedOptions();

    /** Throws a {@link Refusal} if the options make no sense, whatever is in the files. */
    public CorrectRequest request() {
        if (cropped.lacksPlace()) {
            throw new Refusal("--cropped-from gives only the frame; say where in it the photo lay with --cropped-at");
        }
        return new CorrectRequest(
                CorrectionSettings.DEFAULT
                        .withMethod(method)
                        .withQuality(quality)
                        .withFocus(focus)
                        .withBackground(background)
                        .withStrength(strength.value())
                        .withSeed(seed),
                Optional.ofNullable(aperture),
                sensorWidthMm == null ? OptionalDouble.empty() : OptionalDouble.of(sensorWidthMm),
                distortion,
                vignetting,
                cropped.crop());
    }
}
