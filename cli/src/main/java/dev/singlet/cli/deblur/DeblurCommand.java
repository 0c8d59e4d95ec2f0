package dev.singlet.cli.deblur;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.cli.batch.ConsoleBatch;
import dev.singlet.cli.batch.ConsoleStream;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.StrengthOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.blind.DeblurSettings;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.deblur.DeblurRequest;
import dev.singlet.pipeline.deblur.DeblurRequest.Noise;
import dev.singlet.pipeline.deblur.DeblurRequest.Way;
import dev.singlet.pipeline.deblur.Deblurring;
import dev.singlet.pipeline.stream.FrameTreatment;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code singlet deblur}. */
@Command(
        name = "deblur",
        header = {
            "Examples:",
            "  singlet deblur photo.jpg",
            "  singlet deblur --kernel psf.png photo.tif",
            "  singlet deblur --save-kernel shaken/",
            "  singlet deblur --chromatic fringed.jpg",
            ""
        },
        customSynopsis = "singlet deblur [OPTIONS] PHOTO...",
        description = {
            "Removes shake or another even blur from photos that have no profile.",
            "Estimates each photo's blur unless --kernel gives it, and writes corrected/<name>.tif."
        })
public final class DeblurCommand extends Subcommand {
    @Option(
            names = {"-k", "--kernel"},
            paramLabel = "FILE",
            description = "The known blur: a picture of a point of light, or a text matrix.")
    private @Nullable Path kernel;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = "cross-channel (the default), hyper-laplacian (quickest) or mptv (text and drawings) remove"
                    + " the blur; prida estimates it another way; stochastic does both.")
    private @Nullable Way method;

    @Option(
            names = "--kernel-size",
            paramLabel = "N",
            converter = Values.Count.class,
            description = "The most pixels that the blur may span, 3 to 255 (default: found from the photo).")
    private @Nullable Integer kernelSize;

    @Option(names = "--save-kernel", description = "Also write <name>-kernel.png, which --kernel takes back.")
    private boolean saveKernel;

    @Option(
            names = "--mask",
            paramLabel = "FILE",
            description = "A picture of the photo's size, black or transparent at missing pixels. They are filled in.")
    private @Nullable Path mask;

    @Mixin
    private StrengthOption strength = new StrengthOption();

    @Option(
            names = "--chromatic",
            description = "Also remove colour fringes: align and sharpen each channel, in each part of the frame.")
    private boolean chromatic;

    @Option(
            names = "--noise",
            paramLabel = "KIND",
            description = "gaussian (the default), or poisson for few photons, which implies --method stochastic.")
    private Noise noise = Noise.GAUSSIAN;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the stochastic method (default: 0).")
    private long seed = CorrectionSettings.DEFAULT.seed();

    @Mixin
    private BatchOptions batch = new BatchOptions();

    @Override
    protected ExitCode run(Console console) {
        DeblurRequest request = new DeblurRequest(
                way(), kernel, kernelSize, mask, saveKernel, strength.value(), chromatic, noise, seed);
        DeblurSettings settings;
        try {
            settings = request.settings();
        } catch (Refusal outOfRange) {
            throw wrongUsage(String.valueOf(outOfRange.getMessage()));
        }
        Deblurring deblurring = new Deblurring(request, settings);
        return ConsoleStream.isAskedBy(batch.request(), typed())
                ? ConsoleStream.run(batch.request(), FrameTreatment.eachAlone(deblurring), console)
                : ConsoleBatch.run(batch, deblurring, console);
    }

    private Way way() {
        boolean needsWalk = noise == Noise.POISSON;
        if (needsWalk && method != null && method != Way.STOCHASTIC) {
            throw wrongUsage("--noise poisson needs the stochastic method; leave out --method");
        }
        if (chromatic && method != null && method != Way.CROSS_CHANNEL && method != Way.STOCHASTIC) {
            throw wrongUsage("--chromatic needs the cross-channel or the stochastic method; leave out --method");
        }
        if (kernel != null && (chromatic || kernelSize != null || method == Way.PRIDA)) {
            String option = chromatic ? "--chromatic" : kernelSize != null ? "--kernel-size" : "--method prida";
            throw wrongUsage(option + " is for estimating a blur, and --kernel gives one; leave out one of them");
        }
        return method != null ? method : needsWalk ? Way.STOCHASTIC : Way.CROSS_CHANNEL;
    }
}
