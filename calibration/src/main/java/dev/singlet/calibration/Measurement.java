package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Brightness;
import dev.singlet.calibration.estimation.ChannelFit;
import dev.singlet.calibration.estimation.ChannelSurvey;
import dev.singlet.calibration.estimation.ChannelView;
import dev.singlet.calibration.estimation.NodeGrid;
import dev.singlet.calibration.estimation.NodeKernels;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.estimation.Tally;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.PatchRecord;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Measures the PSFs of a sheet, one channel after another. */
final class Measurement {
    /** With fewer, nothing can be said about how the blur changes, nor which of them is wrong. */
    private static final int LEAST_PATCHES = 2;

    /** PSFs that leave this share of the pattern's contrast unexplained would do harm. */
    static final double USELESS_RESIDUAL = 0.9;

    /** Nodes stand this many kernel radii apart: a small blur can be told from fewer pixels, and changes faster. */
    private static final double SPACING_IN_RADII = 6;

    /** At full size; most fits settle in three. */
    private static final int MOST_SWEEPS = 6;

    /** Pure noise correlates with the pattern by a tenth of this, and a shot under the heaviest blur by several times. */
    private static final double LEAST_CORRELATION = 0.04;

    private final SheetShots sheet;
    private final Picture light;
    private final Map<Integer, NodeKernels> kernels = new TreeMap<>();
    private final Tally[] tallies;
    private PatchFates fates;
    private double nodeSpacing;
    private long badSamples;
    private boolean banded;
    private Optional<Brightness> brightness = Optional.empty();

    private Measurement(SheetShots sheet) {
        this.sheet = sheet;
        light = sheet.positions().get(0).stack().light();
        tallies = new Tally[sheet.patches().size()];
        Arrays.fill(tallies, Tally.NONE);
        fates = PatchFates.of(sheet);
        badSamples = sheet.positions().stream()
                .flatMap(position -> position.stack().bad().samples().stream())
                .map(bad -> List.of(bad.x(), bad.y(), bad.channel()))
                .distinct()
                .count();
    }

    static Measurement of(SheetShots sheet, List<String> notes, Progress progress) {
        Measurement measurement = new Measurement(sheet);
        int channels = measurement.light.channels();
        // The reference channel goes first, and decides for all which patches to drop.
        for (int done = 0; done < channels; done++) {
            measurement.measure(
                    (measurement.light.referenceChannel() + done) % channels,
                    progress.part((double) done / channels, (done + 1.0) / channels));
        }
        measurement
                .fates
                .describeDropped()
                .ifPresent(counts -> notes.add("patches were dropped and filled in from their neighbours: " + counts));
        if (measurement.badSamples > 0) {
            notes.add("hot, dead or stuck pixels were left out of the wide-open shots: " + measurement.badSamples);
        }
        if (measurement.banded) {
            notes.add(
                    "the shots have bands from a flickering lamp or screen, which were divided out; daylight or a longer exposure avoids them");
        }
        return measurement;
    }

    /** The light wide open over that stopped down, if both were shot. */
    Optional<Brightness> openOverStopped() {
        return sheet.stoppedDown().flatMap(stopped -> brightness.map(open -> open.over(stopped.brightness())));
    }

    private void measure(int channel, Progress progress) {
        checkEnoughPatches();
        List<ChannelView> views = sheet.views(channel);
        if (!(views.get(0).correlationIn(fates.used()) > LEAST_CORRELATION)) {
            throw refused("channel " + (channel + 1) + " does not show the target; light it with a lamp that reaches"
                    + " every channel, use black toner, and expose longer");
        }
        ChannelSurvey survey = survey(views);
        if (channel == light.referenceChannel()) {
            PatchFates screened = fates.screenedBy(survey);
            if (!screened.equals(fates)) {
                fates = screened;
                checkEnoughPatches();
                survey = survey(views);
            }
            brightness = Optional.of(survey.brightness());
            nodeSpacing = Math.max(
                    sheet.closestNodes(), Math.min(sheet.farthestNodes(), SPACING_IN_RADII * survey.usualRadius()));
        }
        ChannelFit fit = survey.fit(grid(), MOST_SWEEPS, progress);
        fit.smooth();
        badSamples += fit.badSamples();
        banded |= survey.isBanded();
        kernels.put(channel, fit.nodeKernels());
        progress.reached(1);
        Parallel.forEach(
                tallies.length,
                i -> tallies[i] =
                        tallies[i].plus(fit.tally(sheet.patches().get(i).region())));
    }

    private ChannelSurvey survey(List<ChannelView> views) {
        Pixels kept = Pixels.outside(fates.dropped());
        return new ChannelSurvey(views, (x, y) -> sheet.allowed().has(x, y) && kept.has(x, y));
    }

    private NodeGrid grid() {
        return NodeGrid.of(light.width(), light.height(), nodeSpacing);
    }

    private void checkEnoughPatches() {
        if (fates.used().size() < Math.min(LEAST_PATCHES, sheet.patches().size())) {
            throw refused("too few of the target's patches can be used"
                    + fates.describeDropped().map(counts -> " (" + counts + ")").orElse("")
                    + "; shoot it again, uncovered, evenly lit and with the paper below white");
        }
    }

    private Refusal refused(String causeAndWayOut) {
        return sheet.shots().wideOpen().get(0).shot().refused(causeAndWayOut);
    }

    ProfileEntry entry(Aperture aperture) {
        List<PatchRecord> records = new ArrayList<>();
        Tally total = Tally.NONE;
        for (int i = 0; i < tallies.length; i++) {
            boolean used = fates.fates().get(i) == PatchRecord.Fate.USED && !tallies[i].isEmpty();
            total = used ? total.plus(tallies[i]) : total;
            records.add(new PatchRecord(
                    sheet.patches().get(i).region(),
                    fates.fates().get(i),
                    used ? OptionalDouble.of(tallies[i].residual()) : OptionalDouble.empty()));
        }
        if (!(total.residual() < USELESS_RESIDUAL)) {
            throw refused("no blur explains this shot of the target; shoot it again from a tripod, in focus, in good"
                    + " light and at the lowest ISO");
        }
        PsfField field = NodeKernels.fieldOf(List.copyOf(kernels.values()));
        return ProfileEntry.of(aperture, sheet.source(), field, new FitQuality(total.residual(), total.modelError()))
                .withMeasured(boxRound(fates.used()))
                .withPatches(records);
    }

    private static Region boxRound(List<Region> regions) {
        int left = regions.stream().mapToInt(Region::x).min().orElseThrow();
        int top = regions.stream().mapToInt(Region::y).min().orElseThrow();
        int right = regions.stream().mapToInt(Region::right).max().orElseThrow();
        int bottom = regions.stream().mapToInt(Region::bottom).max().orElseThrow();
        return new Region(left, top, right - left, bottom - top);
    }
}
