package dev.singlet.imaging.tiff;

/**
 * The tags that describe a photo and go on into its corrected copy. None of them describes the layout of a file or
 * points into one.
 *
 * @param main from the first directory: camera, orientation, author, and a DNG file's colour data
 * @param shot the EXIF directory proper: exposure, lens, date
 */
public record Exif(Directory main, Directory shot, Directory gps) {
    public static final Exif NONE = new Exif(Directory.EMPTY, Directory.EMPTY, Directory.EMPTY);

    public Exif withMain(int tag, Field field) {
        return new Exif(main.with(tag, field), shot, gps);
    }

    public Exif withShot(int tag, Field field) {
        return new Exif(main, shot.with(tag, field), gps);
    }

    /** The tags of both; where both have one, the other's wins. */
    public Exif with(Exif other) {
        return new Exif(main.with(other.main), shot.with(other.shot), gps.with(other.gps));
    }
}
