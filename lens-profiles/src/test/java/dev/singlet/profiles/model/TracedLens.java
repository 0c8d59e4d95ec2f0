package dev.singlet.profiles.model;

import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** A shipped design on full frame, calibrated on a sheet that fills the frame. */
final class TracedLens {
    static final Sensor SENSOR = Sensor.of(3000, 2000, 1).withWidthMm(36);

    final Prescription design;
    final double fNumber;
    final double sheetMm;
    final ProfileEntry entry;

    TracedLens(String name) {
        design = Prescription.shipped(name);
        fNumber = design.fullAperture().fNumber();
        sheetMm = 13 * design.focalLengthMm();
        ProfileEntry bare = calibratedAt(sheetMm);
        entry = bare.withModel(LensFit.of(SENSOR, bare).orElseThrow());
    }

    ProfileEntry calibratedAt(double distanceMm) {
        ProfileEntry traced = new LensSimulator(design, SENSOR, distanceMm).trace(new Aperture(fNumber), Progress.NONE);
        return ProfileEntry.of(traced.aperture(), ProfileEntry.Source.PATTERN, traced.psfs(), FitQuality.EXACT)
                .withSetting(traced.setting())
                .withDistortion(traced.distortion().orElseThrow());
    }

    FittedLens fitted() {
        return entry.model().orElseThrow();
    }

    LensGeometry geometry() {
        return LensGeometry.of(SENSOR, entry);
    }

    static KnownLens known(ProfileEntry entry) {
        return KnownLens.of(SENSOR, List.of(entry), OptionalDouble.empty());
    }

    LensModel model() {
        return known(entry).model().orElseThrow();
    }

    /** On a coarse grid, whose nodes are among those of a calibration or near them. */
    PsfField traced(double distanceMm, double stop, double defocusMm) {
        return new LensSimulator(design, SENSOR, distanceMm).psfs(new Aperture(stop), defocusMm, 8, Progress.NONE);
    }

    double extension(double fromMm, double toMm) {
        return toMm / (toMm - design.focalLengthMm()) * (fromMm - design.focalLengthMm()) / fromMm;
    }

    double pixels(double defocusMm) {
        return defocusMm / known(entry).millimetres(1).orElseThrow();
    }

    /** On average over the axis and three places beside it, at the best of some further amounts of defocus. */
    static double error(PsfField truth, LensModel model, LensState state, double... refocusing) {
        PsfField grid = model.measured();
        return DoubleStream.concat(DoubleStream.of(0), DoubleStream.of(refocusing))
                .map(more -> DoubleStream.of(0.5, 0.375, 0.25, 0.125)
                        .map(share -> {
                            int column = (int) Math.round(share * (grid.columns() - 1));
                            int row = grid.rows() / 2;
                            return BlurDifference.between(
                                    truth.at(grid.nodeX(column), grid.nodeY(row), 0),
                                    model.psfs(state, new double[] {more}, column, row, 0)
                                            .get(0));
                        })
                        .average()
                        .orElseThrow())
                .min()
                .orElseThrow();
    }
}
