package dev.singlet.imaging.run;

/** Hears how far a job has come. It may be called from any thread; an exception that it throws stops the job. */
@FunctionalInterface
public interface Progress {
    Progress NONE = fraction -> {};

    /** Reports the share of the job that is done, from 0 to 1. */
    void reached(double fraction);

    /** The progress of a step that fills this job from {@code from} to {@code to}. */
    default Progress part(double from, double to) {
        return fraction -> reached(from + (to - from) * fraction);
    }
}
