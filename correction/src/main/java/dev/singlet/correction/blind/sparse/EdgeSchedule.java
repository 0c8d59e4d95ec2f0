package dev.singlet.correction.blind.sparse;

/**
 * How {@link SparseEdges} works on one level. The figures were chosen on the captures of Levin and of Köhler and others.
 *
 * @param first λ of the first round. Too low, and the sketch keeps the blur's own ghosts as edges
 * @param last λ of the last round
 * @param steps of one sketch
 * @param tightest the tie between gradients and their stand-ins that a sketch ends on; a loose one drops faint edges
 * @param ridge against the sketch's own energy; it keeps a faint trail from breaking up
 * @param floor weights below this share of a typical one are noise
 * @param tilt the kernel's fit weighs frequencies by the Laplacian to minus this power: 0 fits gradients, and 1 light.
 *     Above 0, the valleys of the kernel's own spectrum count more too
 */
public record EdgeSchedule(
        double first, double last, int rounds, int steps, double tightest, double ridge, double floor, double tilt) {
    /** For a photo at its own size, where edges are few and far apart. */
    public static final EdgeSchedule FINE = new EdgeSchedule(4e-3, 4e-4, 10, 10, 30, 0.025, 0.035, 0);

    /** For the last rounds, which add the kernel's fine detail. */
    public static final EdgeSchedule FAINTEST = new EdgeSchedule(1e-4, 1e-4, 10, 10, 30, 0.015, 0.035, 0);

    /** For the softness of a lens, which is too small to need many rounds. */
    public static final EdgeSchedule SOFT = new EdgeSchedule(2e-3, 4e-4, 4, 7, 30, 0.025, 0.035, 0);

    /** For the last rounds of a long shake. It leaves faint edges too little contrast, and they would thin its trail. */
    public static final EdgeSchedule LONG = new EdgeSchedule(4e-3, 2e-3, 8, 6, 5, 0.05, 0.02, 0.3);

    /** For a path that was fitted to the spectrum: bold at first, so that it can grow where it fell short. */
    public static final EdgeSchedule TRACED = new EdgeSchedule(4e-3, 1e-3, 10, 6, 7, 0.035, 0.03, 0.3);

    /** For fitting the frame's kernel to one part of it. */
    public static final EdgeSchedule LOCAL = new EdgeSchedule(2e-3, 5e-4, 12, 6, 10, 0.02, 0.02, 0.25);

    /** For a reduced photo, which is crowded with edges: unless most are dropped, the kernel shrinks to a point. */
    public static final EdgeSchedule PLAIN = new EdgeSchedule(2e-2, 6e-3, 12, 6, 1.5, 0.3, 0.05, 0);

    /** The same with still fewer edges. Busy scenes need it, and bare ones are left with too few. */
    public static final EdgeSchedule BOLD = new EdgeSchedule(4e-2, 8e-3, 12, 6, 2, 0.25, 0.1, 0);

    /** A looser tie, which keeps only the steepest edges, whatever their number. */
    public static final EdgeSchedule LOOSE = new EdgeSchedule(2e-2, 4e-3, 12, 6, 0.5, 0.4, 0.05, 0);

    /** The same with fewer edges, for a scene such as text, whose few details are far stronger than its average. */
    public EdgeSchedule bolder() {
        return new EdgeSchedule(4 * first, 6 * last, rounds, steps, tightest / 2, 3 * ridge, 1.5 * floor, tilt);
    }

    /** For refining a kernel that has its shape already, on the photo at this scale. */
    public static EdgeSchedule at(double scale) {
        double crowding = Math.min(4, 1 / scale);
        double square = crowding * crowding;
        return new EdgeSchedule(
                FINE.first * crowding,
                FINE.last * Math.pow(crowding, 1.5),
                7,
                7,
                FINE.tightest / square,
                FINE.ridge * crowding,
                PLAIN.floor,
                0);
    }
}
