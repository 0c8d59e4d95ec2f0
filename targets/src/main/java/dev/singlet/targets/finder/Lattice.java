package dev.singlet.targets.finder;

import dev.singlet.targets.finder.Dots.Dot;
import dev.singlet.targets.registration.Point;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Dots that stand in rows and columns. It grows from one dot to the next with steps measured nearby, so it follows
 * keystone and distortion and goes round whatever covers the sheet.
 */
final class Lattice {
    /** Dots from which growing is tried; clutter round the sheet may hold the strongest. */
    private static final int SEEDS = 60;

    /** A first step is this many times the pitch that the dots were looked for at. */
    private static final double SHORTEST_STEP = 0.65;

    private static final double LONGEST_STEP = 1.6;

    /** The sine of the least angle between rows and columns. */
    private static final double LEAST_SINE = 0.8;

    /** A dot may lie this share of a step from where it is expected. */
    private static final double REACH = 0.15;

    /** The darkest mark is about half as strong as a dot, and blur changes slowly from one dot to the next. */
    private static final double FIRST_NEIGHBOUR_STRENGTH = 0.65;

    private static final double NEIGHBOUR_STRENGTH = 0.4;

    /** Fewer dots hardly ever hold all four quarters of the message. */
    private static final int LEAST_DOTS = 6;

    private final Map<Index, Dot> dots = new LinkedHashMap<>();

    private record Index(int i, int j) {}

    /** A dot with its place in the lattice, and the steps from it to the next column and the next row. */
    record Node(int i, int j, Point place, Point alongI, Point alongJ) {}

    private Lattice() {}

    /** The lattices among dots that come strongest first; the largest lattice comes first. */
    static List<List<Node>> among(List<Dot> dots) {
        List<List<Node>> lattices = new ArrayList<>();
        Set<Dot> used = new HashSet<>();
        int seeds = 0;
        for (Dot seed : dots) {
            if (!used.contains(seed) && seeds++ < SEEDS) {
                Lattice lattice = new Lattice();
                List<Node> nodes = firstNode(seed, dots)
                        .map(first -> lattice.grow(seed, first, dots))
                        .orElse(List.of());
                if (nodes.size() >= LEAST_DOTS) {
                    lattices.add(nodes);
                    used.addAll(lattice.dots.values());
                }
            }
        }
        lattices.sort(Comparator.comparingInt(nodes -> -nodes.size()));
        return lattices;
    }

    private static Optional<Node> firstNode(Dot seed, List<Dot> all) {
        List<Point> steps = all.stream()
                .filter(dot -> dot.strength() >= FIRST_NEIGHBOUR_STRENGTH * seed.strength())
                .map(dot -> dot.place().minus(seed.place()))
                .filter(step -> step.length() > SHORTEST_STEP * Dots.PITCH && step.length() < LONGEST_STEP * Dots.PITCH)
                .sorted(Comparator.comparingDouble(Point::length))
                .toList();
        return steps.stream()
                .filter(step -> Math.abs(step.cross(steps.get(0)))
                        > LEAST_SINE * step.length() * steps.get(0).length())
                .findFirst()
                .map(second -> new Node(0, 0, seed.place(), steps.get(0), second));
    }

    private List<Node> grow(Dot seed, Node first, List<Dot> all) {
        List<Node> nodes = new ArrayList<>();
        Set<Dot> taken = new HashSet<>(Set.of(seed));
        Deque<Node> open = new ArrayDeque<>(List.of(first));
        dots.put(new Index(0, 0), seed);
        while (!open.isEmpty()) {
            Node node = measured(open.remove());
            nodes.add(node);
            double strength =
                    dots.getOrDefault(new Index(node.i(), node.j()), seed).strength();
            double reach = REACH * Math.sqrt(Math.abs(node.alongI().cross(node.alongJ())));
            for (int[] way : new int[][] {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
                Index index = new Index(node.i() + way[0], node.j() + way[1]);
                Point expected = node.place()
                        .plus(node.alongI().times(way[0]))
                        .plus(node.alongJ().times(way[1]));
                for (int k = 0; k < all.size() && !dots.containsKey(index); k++) {
                    Dot dot = all.get(k);
                    if (dot.place().minus(expected).length() < reach
                            && dot.strength() >= NEIGHBOUR_STRENGTH * strength
                            && taken.add(dot)) {
                        dots.put(index, dot);
                        open.add(new Node(index.i(), index.j(), dot.place(), node.alongI(), node.alongJ()));
                    }
                }
            }
        }
        return nodes.stream().map(this::measured).toList();
    }

    /** The node with its steps taken from the dots round it, where there are any. */
    private Node measured(Node node) {
        return new Node(
                node.i(),
                node.j(),
                node.place(),
                meanStep(node, 1, 0).orElse(node.alongI()),
                meanStep(node, 0, 1).orElse(node.alongJ()));
    }

    private Optional<Point> meanStep(Node node, int di, int dj) {
        Point sum = new Point(0, 0);
        int count = 0;
        for (int j = node.j() - 1; j + dj <= node.j() + 1; j++) {
            for (int i = node.i() - 1; i + di <= node.i() + 1; i++) {
                Dot from = dots.get(new Index(i, j));
                Dot to = dots.get(new Index(i + di, j + dj));
                if (from != null && to != null) {
                    sum = sum.plus(to.place().minus(from.place()));
                    count++;
                }
            }
        }
        return count == 0 ? Optional.empty() : Optional.of(sum.times(1.0 / count));
    }
}
