package dev.singlet.profiles;

import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.format.StoredPsfs;
import dev.singlet.profiles.model.FittedLens;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.profiles.psf.PsfField;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** A lens at one aperture. It is immutable; an entry from a file unpacks its PSFs when they are first asked for. */
public final class ProfileEntry {
    /** What the blur was found from. */
    public enum Source {
        /** Shots of Singlet's target, against its known pattern. */
        PATTERN,
        /** A wide-open shot against a stopped-down one. */
        SHARP_SHOT,
        /** Rays traced through a prescription: no real lens was measured. */
        SIMULATED
    }

    private record Label(
            Aperture aperture,
            Source source,
            LocalDate date,
            FitQuality quality,
            LensSetting setting,
            PictureStyle style) {}

    private record Survey(Region measured, List<PatchRecord> patches, boolean fromScenes, Optional<FittedLens> model) {}

    private final Label label;
    private final StoredPsfs psfs;
    private final Survey survey;
    private final Optional<Distortion> distortion;
    private final Optional<Vignetting> vignetting;

    private ProfileEntry(
            Label label,
            StoredPsfs psfs,
            Survey survey,
            Optional<Distortion> distortion,
            Optional<Vignetting> vignetting) {
        this.label = label;
        this.psfs = psfs;
        this.survey = survey;
        this.distortion = distortion;
        this.vignetting = vignetting;
    }

    /** An entry dated today, measured over the whole frame, with no patches, distortion or vignetting. */
    public static ProfileEntry of(Aperture aperture, Source source, PsfField psfs, FitQuality quality) {
        return of(aperture, source, StoredPsfs.of(psfs), quality);
    }

    @Internal
    public static ProfileEntry of(Aperture aperture, Source source, StoredPsfs psfs, FitQuality quality) {
        return new ProfileEntry(
                new Label(
                        aperture,
                        source,
                        LocalDate.now(ZoneId.systemDefault()),
                        quality,
                        LensSetting.UNKNOWN,
                        PictureStyle.NEUTRAL),
                psfs,
                new Survey(psfs.frame(), List.of(), false, Optional.empty()),
                Optional.empty(),
                Optional.empty());
    }

    public Aperture aperture() {
        return label.aperture();
    }

    public Source source() {
        return label.source();
    }

    public boolean isSimulated() {
        return source() == Source.SIMULATED;
    }

    public LocalDate date() {
        return label.date();
    }

    public FitQuality quality() {
        return label.quality();
    }

    /**
     * The blur, in the pixels and channels of the profile's {@link Sensor}.
     *
     * @throws Refusal if the entry came from a file whose packed PSFs make no sense
     */
    public PsfField psfs() {
        return psfs.field();
    }

    /** SHA-256 of the packed PSFs, in hexadecimal. It stays the same however often the entry is copied or merged. */
    public String checksum() {
        return psfs.checksum();
    }

    /** The part of the frame that the target covered; outside it the PSFs are carried on from within. */
    public Region measured() {
        return survey.measured();
    }

    public List<PatchRecord> patches() {
        return survey.patches();
    }

    public Optional<Distortion> distortion() {
        return distortion;
    }

    public Optional<Vignetting> vignetting() {
        return vignetting;
    }

    public ProfileEntry withDate(LocalDate date) {
        return with(new Label(aperture(), source(), date, quality(), setting(), style()));
    }

    /** The lens's name, focal length and focus during the calibration. */
    @Internal
    public LensSetting setting() {
        return label.setting();
    }

    @Internal
    public ProfileEntry withSetting(LensSetting setting) {
        return with(new Label(aperture(), source(), date(), quality(), setting, style()));
    }

    /** What was undone in the shots before the blur was measured. */
    @Internal
    public PictureStyle style() {
        return label.style();
    }

    @Internal
    public ProfileEntry withStyle(PictureStyle style) {
        return with(new Label(aperture(), source(), date(), quality(), setting(), style));
    }

    private ProfileEntry with(Label other) {
        return new ProfileEntry(other, psfs, survey, distortion, vignetting);
    }

    /** This entry with a measured region, which is cut to the frame. */
    public ProfileEntry withMeasured(Region measured) {
        Region inside = measured.within(psfs.frame());
        if (inside.isEmpty()) {
            throw new IllegalArgumentException("the measured region lies outside the frame");
        }
        return new ProfileEntry(
                label, psfs, new Survey(inside, patches(), isFromScenes(), model()), distortion, vignetting);
    }

    public ProfileEntry withPatches(List<PatchRecord> patches) {
        return new ProfileEntry(
                label,
                psfs,
                new Survey(measured(), List.copyOf(patches), isFromScenes(), model()),
                distortion,
                vignetting);
    }

    /** Whether the blur was found from far scenes, and not from a sheet. */
    @Internal
    public boolean isFromScenes() {
        return survey.fromScenes();
    }

    @Internal
    public ProfileEntry withScenes() {
        return new ProfileEntry(label, psfs, new Survey(measured(), patches(), true, model()), distortion, vignetting);
    }

    /** The rays that were fitted to these very PSFs. Without them, they are fitted when a photo needs them. */
    @Internal
    public Optional<FittedLens> model() {
        return survey.model();
    }

    @Internal
    public ProfileEntry withModel(FittedLens fitted) {
        if (fitted.channels() != psfs.channels()) {
            throw new IllegalArgumentException("the model is for other channels than the PSFs");
        }
        return new ProfileEntry(
                label,
                psfs,
                new Survey(measured(), patches(), isFromScenes(), Optional.of(fitted)),
                distortion,
                vignetting);
    }

    public ProfileEntry withDistortion(Distortion measured) {
        return new ProfileEntry(label, psfs, survey, Optional.of(measured), vignetting);
    }

    public ProfileEntry withVignetting(Vignetting measured) {
        if (measured.falloffs().size() != 1 && measured.falloffs().size() != psfs.channels()) {
            throw new IllegalArgumentException("vignetting needs one falloff, or one for each channel");
        }
        return new ProfileEntry(label, psfs, survey, distortion, Optional.of(measured));
    }

    @Internal
    public StoredPsfs stored() {
        return psfs;
    }
}
