package dev.singlet.pipeline.deblur;

import dev.singlet.correction.blind.DeblurSettings;
import dev.singlet.correction.blind.Deblurred;
import dev.singlet.correction.blind.Deblurrer;
import dev.singlet.correction.blind.kernels.KernelFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.batch.Treated;
import dev.singlet.pipeline.batch.Treatment;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@code deblur} does to each photo of a batch. */
public final class Deblurring implements Treatment {
    /** The photo, the result and the solver's own copies, with room for the collector. */
    private static final long BYTES_PER_SAMPLE = 36;

    /** The mask and the planes from which regions are chosen, whatever the number of channels. */
    private static final long BYTES_PER_PIXEL = 16;

    private final DeblurRequest request;
    private DeblurSettings settings;
    private List<String> kernelNotes = List.of();
    private @Nullable MaskFile mask;

    public Deblurring(DeblurRequest request, DeblurSettings settings) {
        this.request = request;
        this.settings = settings;
    }

    @Override
    public String command() {
        return "deblur";
    }

    @Override
    public Map<String, String> prepare() {
        if (request.kernel() != null) {
            KernelFiles.Contents contents = KernelFiles.read(request.kernel());
            settings = settings.withKernels(contents.kernels());
            kernelNotes = contents.notes();
        }
        if (request.mask() != null) {
            mask = MaskFile.read(request.mask());
        }
        return request.record();
    }

    @Override
    public long bytesNeeded(PhotoSize size) {
        return (long) size.width() * size.height() * (BYTES_PER_PIXEL + BYTES_PER_SAMPLE * size.channels());
    }

    @Override
    public List<String> companions() {
        return request.saveKernel() ? List.of("-kernel.png") : List.of();
    }

    @Override
    public Treated apply(Photo photo, Progress progress) {
        int channels = photo.picture().channels();
        if (request.saveKernel() && request.chromatic() && channels != 1 && channels != 3) {
            throw new Refusal(
                    "a PNG cannot hold the kernels of " + channels + " bands; leave out " + Setting.SAVE_KERNEL);
        }
        Deblurred result =
                Deblurrer.deblur(photo, mask == null ? settings : settings.withMask(mask.on(photo)), progress);
        List<Kernel> kernels = result.kernels();
        int radius = kernels.stream().mapToInt(Kernel::radius).max().orElseThrow();
        Treated.Companion saved = (file, record) -> KernelFiles.write(kernels, file, record);
        return new Treated(
                result.photo(),
                Stream.concat(kernelNotes.stream(), result.notes().stream()).toList(),
                Map.of("kernel-side", String.valueOf(2 * radius + 1)),
                request.saveKernel() ? List.of(saved) : List.of(),
                result.unchanged() && mask == null);
    }
}
