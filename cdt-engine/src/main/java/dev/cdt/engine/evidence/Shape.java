package dev.cdt.engine.evidence;

import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One way in which the effect could vary over some cells, with its share of their level. Every shape that is added costs
 * power, so most of the level goes to trends, which also see most of any step.
 *
 * @param kind what it is evidence of
 * @param parts for a pair, each covariate's factor in it, by group
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Shape(double[] values, double weight, Kind kind, double[]... parts) {
    enum Kind {
        /** Of its one covariate, or of both of a pair. */
        ALL,

        /** Of one category, which also counts in the test of all categories together. */
        CATEGORY,

        /** Of a pair's first covariate, among some of the second's values. The second need not matter. */
        FIRST,

        SECOND,

        /** That the effect differs in a corner of a pair. Either covariate could give that alone, so neither is credited. */
        CORNER;

        /** Whether a shape of this kind counts towards a claim of that kind. */
        boolean serves(Kind claim) {
            return this == claim || (claim != CORNER && (this == ALL || this == CATEGORY));
        }
    }

    private static final double BY_RANK = 0.36;
    private static final double BY_VALUE = 0.14;
    private static final double STEPS = 0.35;
    private static final double BEND = 0.15;
    private static final double MISSING = 0.25;
    private static final double CROSSING = 0.2;
    private static final double WITHIN = 0.1;
    private static final double CORNERS = 0.6;
    private static final int SWEEPS = 6;

    /** Over one covariate's cells. */
    static List<Shape> of(Factor factor) {
        int present = factor.presentCells();
        List<Shape> shapes = new ArrayList<>();
        if (factor.column().isCategorical()) {
            IntStream.rangeClosed(0, present)
                    .forEach(own -> shapes.add(
                            new Shape(Vectors.of(present + 1, cell -> cell == own ? 1 : 0), 1, Kind.CATEGORY)));
            return shapes;
        }
        shapes.add(byRank(factor, BY_RANK));
        shapes.add(byValue(factor, BY_VALUE));
        shapes.add(ordered(factor, cell -> Math.abs(factor.ranks[cell] - 0.5), present > 2 ? BEND : 0));
        IntStream.range(1, present)
                .forEach(cut -> shapes.add(ordered(factor, cell -> cell < cut ? 0 : 1, STEPS / (present - 1))));
        shapes.add(new Shape(Vectors.of(present + 1, cell -> cell == present ? 1 : 0), MISSING, Kind.ALL));
        return shapes;
    }

    /** The trend in a number's rank. */
    static Shape byRank(Factor factor, double weight) {
        return ordered(factor, cell -> factor.ranks[cell], weight);
    }

    /** The trend in a number's value. */
    static Shape byValue(Factor factor, double weight) {
        double largest = Arrays.stream(factor.means).map(Math::abs).max().orElse(0);
        return ordered(factor, cell -> largest > 0 ? factor.means[cell] / largest : 0, weight);
    }

    /** Over two covariates' groups: their trends or halves crossed, each one within a side of the other, and their corners. */
    static List<Shape> of(Parts first, Parts second) {
        return Stream.of(
                        products(first.trends(), second.trends(), CROSSING / 2, Kind.ALL),
                        products(first.halves(), second.halves(), CROSSING / 2, Kind.ALL),
                        products(first.contrasts(), second.sides(), WITHIN, Kind.FIRST),
                        products(first.sides(), second.contrasts(), WITHIN, Kind.SECOND),
                        products(first.sides(), second.sides(), CORNERS, Kind.CORNER))
                .flatMap(shapes -> shapes)
                .toList();
    }

    /**
     * A pair's shape, less all that the partner could explain alone: less its mean in each of the partner's groups. One
     * that has next to nothing left gets no weight.
     */
    Shape beyondMargins(double[] mass) {
        if (parts.length == 0 || kind == Kind.CORNER) {
            return this;
        }
        double[] rest = values.clone();
        for (int sweep = 0; sweep < (kind == Kind.ALL ? SWEEPS : 1); sweep++) {
            for (int group = 0; kind != Kind.SECOND && group < Factor.GROUPS; group++) {
                centre(rest, mass, group, Factor.GROUPS);
            }
            for (int group = 0; kind != Kind.FIRST && group < Factor.GROUPS; group++) {
                centre(rest, mass, group * Factor.GROUPS, 1);
            }
        }
        return new Shape(
                rest,
                CellSums.moment(rest, 2, mass) > 0.01 * CellSums.moment(values, 2, mass) ? weight : 0,
                kind,
                parts);
    }

    /** Centres one line of a pair's cells. */
    private static void centre(double[] values, double[] mass, int start, int stride) {
        double sum = 0;
        double total = 0;
        for (int k = 0; k < Factor.GROUPS; k++) {
            sum += mass[start + k * stride] * values[start + k * stride];
            total += mass[start + k * stride];
        }
        for (int k = 0; total > 0 && k < Factor.GROUPS; k++) {
            values[start + k * stride] -= sum / total;
        }
    }

    private static Stream<Shape> products(List<double[]> first, List<double[]> second, double weight, Kind kind) {
        return first.stream()
                .flatMap(a -> second.stream()
                        .map(b -> new Shape(
                                Vectors.of(
                                        Factor.GROUPS * Factor.GROUPS,
                                        cell -> a[cell / Factor.GROUPS] * b[cell % Factor.GROUPS]),
                                weight / first.size() / second.size(),
                                kind,
                                a,
                                b)));
    }

    /** Missing values get the mean of the others. */
    private static Shape ordered(Factor factor, IntToDoubleFunction value, double weight) {
        int present = factor.presentCells();
        double mean = mean(factor, present, value);
        return new Shape(
                Vectors.of(present + 1, cell -> cell < present ? value.applyAsDouble(cell) : mean), weight, Kind.ALL);
    }

    static double mean(Factor factor, int cells, IntToDoubleFunction value) {
        return cells == 0 ? 0 : Vectors.mean(Vectors.of(cells, value), Vectors.of(cells, cell -> factor.sizes[cell]));
    }
}
