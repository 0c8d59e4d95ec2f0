package dev.singlet.cli.console;

import dev.singlet.imaging.run.Setting;
import java.util.List;

/** Puts the command line's options into the library's messages, which know only a {@link Setting}. */
public final class Flags {
    private Flags() {}

    public static String named(String message) {
        String worded = message;
        for (Setting setting : Setting.values()) {
            worded = worded.replace(setting.toString(), of(setting));
        }
        return worded;
    }

    public static List<String> named(List<String> messages) {
        return messages.stream().map(Flags::named).toList();
    }

    private static String of(Setting setting) {
        return switch (setting) {
            case APERTURE -> "--aperture";
            case BAYER_PATTERN -> "--bayer";
            case BLACK_LEVEL -> "--black";
            case WHITE_LEVEL -> "--white";
            case ENCODING -> "--encoding";
            case CROP_FRAME -> "--cropped-from";
            case CROP_POSITION -> "--cropped-at";
            case DISTORTION_CORRECTION -> "--distortion";
            case KERNEL_SIZE -> "--kernel-size";
            case FOCAL_LENGTH -> "--focal-length";
            case GLASS_CATALOGUE -> "--glass";
            case LENS_NAME -> "--lens";
            case REPLACE -> "--force";
            case SENSOR_PIXELS -> "--sensor";
            case SENSOR_WIDTH -> "--sensor-width";
            case PREVIEW_REGION -> "--crop";
            case VIGNETTING_CORRECTION -> "--vignetting";
            case FLAT_FIELD -> "--flat";
            case SAVE_KERNEL -> "--save-kernel";
            case SUB_FOLDERS -> "--recursive";
            case OUTPUT_FOLDER -> "--out";
            case OUTPUT_FORMAT -> "--format";
            case SHARED_FOLDER -> "--shared";
        };
    }
}
