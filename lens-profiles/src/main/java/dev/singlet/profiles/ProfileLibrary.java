package dev.singlet.profiles;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Profiles that are found by name: the user's own folder first, then the shared ones in order. */
public final class ProfileLibrary {
    /** Lists the shared folders, separated like those of {@code PATH}. */
    public static final String SHARED_VARIABLE = "SINGLET_PROFILES";

    private static final Pattern EXTENSION = Pattern.compile("(?i)\\.ya?ml$");

    private final Path own;
    private final List<Path> shared;
    private final Path home;

    /** The folders need not exist yet. */
    public ProfileLibrary(Path own, List<Path> shared) {
        this(own, shared, Path.of(System.getProperty("user.home")));
    }

    private ProfileLibrary(Path own, List<Path> shared, Path home) {
        this.home = home;
        this.own = own;
        this.shared = List.copyOf(shared);
    }

    /** The library in this platform's user data folder and in {@link #SHARED_VARIABLE}, given the environment. */
    public static ProfileLibrary of(Map<String, String> environment) {
        return of(environment, System.getProperty("os.name"));
    }

    static ProfileLibrary of(Map<String, String> environment, String system) {
        Function<String, Optional<Path>> folder = name -> pathOf(environment.getOrDefault(name, ""));
        Path home = folder.apply("HOME").orElseGet(() -> Path.of(System.getProperty("user.home")));
        Path usual = system.startsWith("Windows")
                ? folder.apply("APPDATA").orElse(home.resolve("AppData/Roaming"))
                : home.resolve(system.startsWith("Mac") ? "Library/Application Support" : ".local/share");
        return new ProfileLibrary(
                folder.apply("XDG_DATA_HOME").orElse(usual).resolve("singlet/profiles"),
                Arrays.stream(environment.getOrDefault(SHARED_VARIABLE, "").split(File.pathSeparator, -1))
                        .flatMap(name -> pathOf(name).stream())
                        .toList(),
                home);
    }

    public Path ownFolder() {
        return own;
    }

    public List<Path> sharedFolders() {
        return shared;
    }

    /** Every YAML file in the library, in the order in which names are looked up. None has been read. */
    public List<Path> files() {
        return Stream.concat(Stream.of(own), shared.stream())
                .distinct()
                .flatMap(folder -> filesIn(folder).stream())
                .toList();
    }

    /** The name by which a file in the library is found. */
    public static String nameOf(Path file) {
        return EXTENSION.matcher(String.valueOf(file.getFileName())).replaceFirst("");
    }

    /** The library's file of this name, in any case of letters. */
    public Optional<Path> find(String name) {
        return named(name, files());
    }

    /**
     * The file that a user means: the one with this path, else the current folder's of this name or lens name,
     * else the library's.
     *
     * @throws Refusal if there is none
     */
    public Path locate(String nameOrPath) {
        // A shell leaves ~ alone after an equals sign.
        String path = nameOrPath.startsWith("~/") ? home + nameOrPath.substring(1) : nameOrPath;
        return Stream.of(path, path + ".yaml", LensProfile.safeStem(nameOrPath) + ".yaml")
                .flatMap(name -> pathOf(name).stream())
                .filter(Files::isRegularFile)
                .findFirst()
                .or(() -> find(nameOrPath))
                .orElseThrow(
                        () -> new Refusal("no profile '" + nameOrPath + "' as a file or in the library" + known()));
    }

    /**
     * Adds a profile to one of the library's folders under its lens name, or its entries to the profile that is there.
     *
     * @return the library's file
     */
    public Path add(LensProfile profile, Path folder, boolean replace) {
        // Others will rely on it: a fault that shows only on unpacking should show now.
        profile.entries().forEach(ProfileEntry::psfs);
        String fileName = LensProfile.fileNameFor(profile.lens());
        Path file = named(fileName, filesIn(folder))
                .or(() -> pathOf(fileName).map(folder::resolve))
                .orElseThrow(() -> new Refusal("'" + fileName + "' cannot be a file's name here; set LC_ALL to a UTF-8"
                        + " locale, or give another name with " + Setting.LENS_NAME));
        ProfileFiles.addEntries(profile, file, replace);
        return file;
    }

    /** Deletes the profile of this name from one of the library's folders, and returns the file that it was. */
    public Path remove(String name, Path folder) {
        Path file = fileIn(folder, name);
        return ProfileFiles.locked(file, () -> {
            try {
                Files.delete(file);
                return file;
            } catch (IOException failure) {
                throw new Refusal(file, "cannot delete it (" + failure + "); check your permissions", failure);
            }
        });
    }

    /** Deletes one aperture from a profile in one of the library's folders, and returns the file. */
    public Path remove(String name, Aperture aperture, Path folder) {
        Path file = fileIn(folder, name);
        return ProfileFiles.locked(file, () -> {
            LensProfile profile = ProfileFiles.read(file);
            List<ProfileEntry> kept = new ArrayList<>(profile.entries());
            kept.remove(profile.requireEntry(aperture));
            if (kept.isEmpty()) {
                throw new Refusal(
                        file,
                        aperture + " is its only aperture; leave out " + Setting.APERTURE + " to remove the profile");
            }
            ProfileFiles.write(profile.withEntries(kept), file);
            return file;
        });
    }

    private Path fileIn(Path folder, String name) {
        return named(name, filesIn(folder))
                .orElseThrow(() -> find(name)
                        .map(elsewhere -> new Refusal(
                                elsewhere,
                                "it is not in " + folder + "; " + (folder.equals(own) ? "use " : "leave out ")
                                        + Setting.SHARED_FOLDER + " to remove it"))
                        .orElseGet(() -> new Refusal("no profile '" + name + "' in the library" + known())));
    }

    private String known() {
        List<String> names =
                files().stream().map(ProfileLibrary::nameOf).distinct().toList();
        if (names.isEmpty()) {
            return ", which is empty; check the name, or add the profile with 'singlet profile add'";
        }
        return names.size() > 8
                ? "; 'singlet profile list' shows the names"
                : ", which has " + String.join(", ", names);
    }

    /** Names are only ever compared with a folder's listing, so none can lead out of it. */
    private static Optional<Path> named(String name, List<Path> files) {
        String wanted = comparable(EXTENSION.matcher(name.strip()).replaceFirst(""));
        return files.stream()
                .filter(file -> comparable(nameOf(file)).equals(wanted))
                .findFirst();
    }

    private static String comparable(String name) {
        return LensProfile.safeStem(name).toLowerCase(Locale.ROOT);
    }

    private static List<Path> filesIn(Path folder) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.filter(Files::isRegularFile)
                    .filter(file -> EXTENSION.matcher(file.toString()).find()
                            && !nameOf(file).startsWith("."))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException failure) {
            throw new Refusal(folder, "cannot list this library folder; check your permissions", failure);
        }
    }

    private static Optional<Path> pathOf(String name) {
        try {
            return name.isBlank() ? Optional.empty() : Optional.of(Path.of(name));
        } catch (InvalidPathException unspellable) {
            return Optional.empty();
        }
    }
}
