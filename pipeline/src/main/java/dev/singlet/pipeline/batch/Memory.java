package dev.singlet.pipeline.batch;

import java.util.Locale;

/** How much memory Java may use, and what to say when that is too little. */
public final class Memory {
    private static final double GIGABYTE = 1L << 30;

    private Memory() {}

    public static long availableBytes() {
        return Runtime.getRuntime().maxMemory();
    }

    /** For work that is known beforehand not to fit. */
    public static String tooLittleFor(long neededBytes) {
        return "needs about %s of memory, and Singlet may use %s; %s"
                .formatted(inGigabytes(neededBytes), inGigabytes(availableBytes()), wayOut(neededBytes * 1.2));
    }

    public static String ranOut() {
        return "needs more memory than the %s that Singlet may use; %s"
                .formatted(inGigabytes(availableBytes()), wayOut(availableBytes() * 2.0));
    }

    private static String wayOut(double bytes) {
        return "if the machine has more, set SINGLET_JAVA_OPTS=-Xmx" + (long) Math.ceil(bytes / GIGABYTE) + "g";
    }

    private static String inGigabytes(long bytes) {
        return String.format(Locale.ROOT, bytes < GIGABYTE ? "%.2f GB" : "%.1f GB", bytes / GIGABYTE);
    }
}
