package dev.cdt.learn.curves;

import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shortlists the terms that are likeliest to explain some residuals. Its gains are rough, since they come from bins. */
final class Screen {
    private static final int MOST_COLUMNS = 60;
    private static final int MOST_PER_COLUMN = 10;
    private static final int MOST_PER_PAIR = 5;
    private static final int MOST_TERMS = 50;

    /** A term is worth an exact look if its rough gain is this share of its price. */
    private static final double LEAST_PROMISE = 0.5;

    /** Nothing but a line is so cheap that a smaller gain could be promising. */
    private static final double LEAST_GAIN = 3;

    private record Candidate(Term term, double promise) {}

    private record Ranked(Bins bins, double deviate) {}

    private final List<Bins> coarse;
    private final Map<Integer, Bins> fine = new LinkedHashMap<>();
    private final Prices prices;
    private final boolean corners;

    /**
     * Takes the columns that say most of some residuals, if there are too many to take all.
     *
     * @param scores weighted residuals, scaled so that their sum has variance 1
     * @param corners whether to offer the rows beyond two thresholds as one term
     */
    Screen(Table table, double[] scores, boolean corners) {
        this.corners = corners;
        coarse = IntStream.range(0, table.columns().size())
                .mapToObj(column -> Bins.coarse(table, column))
                .filter(bins -> !bins.shapes.isEmpty())
                .map(bins -> new Ranked(bins, largestDeviate(bins, scores)))
                .sorted(Comparator.comparingDouble(ranked -> -ranked.deviate()))
                .limit(MOST_COLUMNS)
                .map(Ranked::bins)
                .sorted(Comparator.comparingInt(Bins::column))
                .toList();
        coarse.forEach(bins -> fine.put(bins.column(), bins.fine()));
        prices = new Prices(table.columns().size(), coarse.size() * (coarse.size() - 1) / 2);
    }

    Prices prices() {
        return prices;
    }

    /** The terms to try beside those already kept, each with the line of its first column. */
    Stream<Term> shortlist(double[] scores, List<Term> kept) {
        Set<Long> families = kept.stream().map(Term::family).collect(Collectors.toSet());
        List<Candidate> candidates = new ArrayList<>();
        for (Bins bins : fine.values()) {
            candidates.addAll(best(bends(bins, scores, kept, families), MOST_PER_COLUMN));
        }
        for (int a = 0; a < coarse.size(); a++) {
            for (int b = a + 1; b < coarse.size(); b++) {
                candidates.addAll(best(products(coarse.get(a), coarse.get(b), scores, families), MOST_PER_PAIR));
            }
        }
        return best(candidates, MOST_TERMS).stream()
                .map(Candidate::term)
                .flatMap(term -> Stream.of(line(term.first().column()), term));
    }

    private Term line(int column) {
        return Term.of(Objects.requireNonNull(fine.get(column)).shapes.get(0));
    }

    private static double largestDeviate(Bins bins, double[] scores) {
        double[] sums = bins.sums(scores);
        return bins.heights.stream()
                .mapToDouble(height -> Math.abs(Vectors.dot(height, sums)))
                .max()
                .orElse(0);
    }

    private static List<Candidate> best(List<Candidate> candidates, int most) {
        return candidates.stream()
                .filter(candidate -> candidate.promise() > LEAST_PROMISE)
                // In float precision, so that equivalent terms tie despite rounding, and the first is taken.
                .sorted(Comparator.comparingDouble(candidate -> (float) -candidate.promise()))
                .limit(most)
                .toList();
    }

    private Candidate candidate(Term term, double z, Set<Long> families) {
        return new Candidate(term, z * z / prices.of(term, !families.contains(term.family())));
    }

    /** Each shape is scored by what it adds to the column's line and to its shapes that are already kept. */
    private List<Candidate> bends(Bins bins, double[] scores, List<Term> kept, Set<Long> families) {
        List<double[]> basis = new ArrayList<>(List.of(bins.heights.get(0)));
        for (Term term : kept) {
            if (!term.isProduct() && term.first().column() == bins.column()) {
                basis.add(bins.novelPart(bins.shapes.indexOf(term.first()), basis));
            }
        }
        double[] sums = bins.sums(scores);
        double[] known = Vectors.of(basis.size(), k -> Vectors.dot(basis.get(k), sums));
        List<Candidate> candidates = new ArrayList<>();
        for (int k = 0; k < bins.shapes.size(); k++) {
            double z = k == 0 ? known[0] : bins.novelProduct(k, basis, known, sums);
            if (k == 0 || z * z > LEAST_GAIN) {
                candidates.add(candidate(Term.of(bins.shapes.get(k)), z, families));
            }
        }
        return candidates;
    }

    private List<Candidate> products(Bins first, Bins second, double[] scores, Set<Long> families) {
        double[][] sums = new double[second.shares.length][first.shares.length];
        for (int row = 0; row < scores.length; row++) {
            sums[second.ofRow[row]][first.ofRow[row]] += scores[row];
        }
        List<Candidate> candidates = new ArrayList<>();
        double[] margins = new double[sums.length];
        double[][] ownSums = {
            Arrays.stream(sums).reduce(Vectors::plus).orElseThrow(),
            Vectors.of(sums.length, bin -> Vectors.sum(sums[bin], 0, sums[bin].length))
        };
        for (int a = 0; a < first.shapes.size(); a++) {
            double[] height = first.heights.get(a);
            for (int bin = 0; bin < margins.length; bin++) {
                margins[bin] = Vectors.dot(height, sums[bin]);
            }
            for (int b = 0; b < second.shapes.size(); b++) {
                double z = Vectors.dot(margins, second.heights.get(b));
                if (z * z > LEAST_GAIN) {
                    candidates.add(candidate(Term.of(first.shapes.get(a), second.shapes.get(b)), z, families));
                }
                if (corners
                        && first.shapes.get(a).kind() == Shape.Kind.STEP
                        && second.shapes.get(b).kind() == Shape.Kind.STEP) {
                    addCorners(
                            new Step(first, a, ownSums[0]), new Step(second, b, ownSums[1]), z, families, candidates);
                }
            }
        }
        return candidates;
    }

    /**
     * A column's step, with its own deviate.
     *
     * @param above the share of the rows that are above it
     */
    private record Step(Shape shape, double above, double z) {
        Step(Bins bins, int place, double[] sums) {
            this(bins.shapes.get(place), bins.shapes.get(place).centre(), Vectors.dot(bins.heights.get(place), sums));
        }

        double share(boolean upper) {
            return upper ? above : 1 - above;
        }

        /** The standard deviation of one side's indicator, with the sign by which that follows the step. */
        double spread(boolean upper) {
            return (upper ? 1 : -1) * Math.sqrt(above * (1 - above));
        }
    }

    /** A corner is the sum of two steps and their product, none of which may be worth its price alone. */
    private void addCorners(Step first, Step second, double product, Set<Long> families, List<Candidate> into) {
        for (int corner = 0; corner < 4; corner++) {
            boolean a = corner % 2 == 1;
            boolean b = corner >= 2;
            double share = first.share(a) * second.share(b);
            double z = (first.spread(a) * second.spread(b) * product
                            + first.spread(a) * second.share(b) * first.z()
                            + first.share(a) * second.spread(b) * second.z())
                    / Math.sqrt(share * (1 - share));
            if (z * z > LEAST_GAIN && product * product > LEAST_GAIN) {
                into.add(candidate(Term.of(first.shape().side(a), second.shape().side(b)), z, families));
            }
        }
    }
}
