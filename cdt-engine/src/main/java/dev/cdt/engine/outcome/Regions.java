package dev.cdt.engine.outcome;

import com.google.common.collect.Lists;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Looks among some rows for a region that censoring empties before a time. */
final class Regions {
    private static final int FEWEST_ROWS = 10;

    /** A smaller region cannot move the estimate by enough to decide the horizon for all. */
    private static final double LEAST_SHARE = 0.05;

    /** A region counts as emptied if no more than this share of it remains. */
    private static final double STRAGGLERS = 0.01;

    /** Where a smaller share outlives the follow-up, little is left to guess. */
    private static final double LEAST_SURVIVAL = 0.15;

    /** The deviance of five standard errors, which chance does not give however many regions are tried. */
    private static final double LEAST_DEVIANCE = 25;

    /** Dropout that is only somewhat faster empties no region unless the others are all but empty too. */
    private static final double LEAST_RATE_RATIO = 2.5;

    private static final double DEVIATE = 3.5;
    private static final double LEAST_LOG_RATIO = 0.3;

    private final Times all;
    private final String name;
    private final int[] rows;
    private final double until;
    private final double[] times;
    private final boolean[] member;

    /** Each row's chance of being censored in the time that it stayed, were all rows alike: Nelson and Aalen's. */
    private final double[] exposure;

    private final long lost;

    Regions(Times all, String name, int[] rows, double until) {
        this.all = all;
        this.name = name;
        this.until = until;
        times = all.study().outcome();
        this.rows = byTime(times, rows);
        member = new boolean[times.length];
        exposure = new double[times.length];
        double hazard = 0;
        for (int from = 0, to = 0; from < rows.length; from = to) {
            for (; to < rows.length && times[this.rows[to]] == times[this.rows[from]]; to++) {
                hazard += isLost(this.rows[to]) ? 1.0 / (rows.length - from) : 0;
            }
            for (int i = from; i < to; i++) {
                member[this.rows[i]] = true;
                exposure[this.rows[i]] = hazard;
            }
        }
        lost = Arrays.stream(rows).filter(this::isLost).count();
    }

    /** A column's categories, or an end of its range. */
    Stream<Reach.Shortfall> cutShort(Column column, RankedColumn ranked) {
        List<int[]> runs = runs(
                column, Arrays.stream(ranked.order).filter(row -> member[row]).toArray());
        Stream.Builder<Reach.Shortfall> found = Stream.builder();
        List<int[]> levels = runs.stream().filter(this::isCutShort).toList();
        int[] union = levels.stream().flatMapToInt(Arrays::stream).toArray();
        if (matters(column, union)) {
            List<String> values = levels.stream()
                    .map(run -> column.isMissing(run[0]) ? "blank" : Words.quoted(column.text(run[0])))
                    .toList();
            found.add(shortfall(column, (values.size() > 1 ? "one of " : "") + Words.list(values), union));
        }
        if (!column.isCategorical()) {
            List<int[]> rising =
                    runs.stream().filter(run -> !column.isMissing(run[0])).toList();
            for (boolean high : new boolean[] {false, true}) {
                int[] end = emptiedEnd(high ? Lists.reverse(rising) : rising);
                if (isCutShort(end) && matters(column, end)) {
                    found.add(shortfall(
                            column, border(column, end[end.length - 1]) + (high ? " or more" : " or less"), end));
                }
            }
        }
        return found.build();
    }

    /** Whether the Kaplan-Meier curve is still well above 0 when the last few rows are reached. */
    static boolean leavesSurvivors(Times all, int[] rows) {
        int[] order = byTime(all.study().outcome(), rows);
        double survival = 1;
        for (int i = 0; i < order.length - 2; i++) {
            survival *= 1 - all.events()[order[i]] / (order.length - i);
        }
        return survival >= LEAST_SURVIVAL;
    }

    private Reach.Shortfall shortfall(Column column, String values, int[] region) {
        int[] order = byTime(times, region);
        double tenth = times[order[order.length - (order.length + 9) / 10]];
        return new Reach.Shortfall(
                name + " where " + Words.quoted(column.name()) + " is " + values + " are seldom followed past "
                        + Words.rounded(tenth),
                Horizon.roundDown(tenth),
                false);
    }

    private static String border(Column column, int row) {
        double value = column.get(row);
        return column.kind() == Column.Kind.NUMERIC && value != Math.rint(value)
                ? "about " + Words.rounded(value)
                : column.text(row);
    }

    /** The most of the first runs that together are emptied. */
    private int[] emptiedEnd(List<int[]> runs) {
        int taken = 0;
        long size = 0;
        long remaining = 0;
        for (int k = 0; k < runs.size() && remaining <= STRAGGLERS * rows.length; k++) {
            size += runs.get(k).length;
            remaining += remaining(runs.get(k));
            taken = remaining <= STRAGGLERS * size ? k + 1 : taken;
        }
        return runs.stream().limit(taken).flatMapToInt(Arrays::stream).toArray();
    }

    /** Emptied, and censored far faster than the other rows, by a likelihood ratio like the log-rank test. */
    private boolean isCutShort(int[] region) {
        if (region.length < FEWEST_ROWS || remaining(region) > STRAGGLERS * region.length) {
            return false;
        }
        double observed = (double) Arrays.stream(region).filter(this::isLost).count();
        double expected =
                Arrays.stream(region).mapToDouble(row -> exposure[row]).sum();
        double rest = lost - observed;
        return observed * (lost - expected) > LEAST_RATE_RATIO * rest * expected
                && 2
                                * (observed * StrictMath.log(observed / expected)
                                        + (rest > 0 ? rest * StrictMath.log(rest / (lost - expected)) : 0))
                        > LEAST_DEVIANCE;
    }

    /**
     * Where follow-up shortens steadily along a column, entry was staggered. Every analysis of times lets earlier
     * entrants stand for later ones, and so does this one, unless the treatment is seen to work differently in them.
     */
    private boolean matters(Column column, int[] region) {
        if (region.length < Math.max(FEWEST_ROWS, LEAST_SHARE * rows.length) || !leavesSurvivors(all, region)) {
            return false;
        }
        BitSet inside = new BitSet();
        Arrays.stream(region).forEach(inside::set);
        int[] rest = Arrays.stream(rows).filter(row -> !inside.get(row)).toArray();
        return !isStaggered(column, region) || effectsDiffer(region, rest);
    }

    /** A date, or a number along which censored times trend on either side of the region's border, in both arms together. */
    private boolean isStaggered(Column column, int[] region) {
        if (column.isCategorical() || column.kind() == Column.Kind.DATE) {
            return !column.isCategorical();
        }
        DoubleSummaryStatistics range =
                Arrays.stream(region).mapToDouble(column::get).summaryStatistics();
        IntPredicate inside = row -> column.get(row) >= range.getMin() && column.get(row) <= range.getMax();
        double within = trend(column, inside);
        double beyond = trend(column, inside.negate());
        return DoubleStream.of(within, beyond, (within + beyond) / Math.sqrt(2))
                .anyMatch(deviate -> Math.abs(deviate) > DEVIATE);
    }

    /** Dropouts blur the trend, so the longer half of the censored times is asked too. */
    private double trend(Column column, IntPredicate side) {
        int[] censored = byTime(times, Vectors.rowsWhere(times.length, side.and(row -> all.events()[row] == 0)));
        return Stream.of(censored, Arrays.copyOfRange(censored, censored.length / 2, censored.length))
                .map(some -> Trend.of(some, column::get, row -> times[row]).deviate())
                .max(Comparator.comparingDouble(Math::abs))
                .orElseThrow();
    }

    /** Compares hazard ratios over the early time that both see, so that one which changes with time is no difference. */
    private boolean effectsDiffer(int[] region, int[] rest) {
        double early = times[byTime(times, region)[3 * region.length / 4]];
        HazardRatio inside = HazardRatio.of(all.select(region).until(early));
        HazardRatio outside = HazardRatio.of(all.select(rest).until(early));
        return Math.abs(inside.log() - outside.log())
                > Math.max(LEAST_LOG_RATIO, DEVIATE * Math.hypot(inside.error(), outside.error()));
    }

    private boolean isLost(int row) {
        return all.events()[row] == 0 && times[row] < until;
    }

    private long remaining(int[] region) {
        long count = 0;
        for (int row : region) {
            count += times[row] >= until ? 1 : 0;
        }
        return count;
    }

    private static List<int[]> runs(Column column, int[] order) {
        List<int[]> runs = new ArrayList<>();
        for (int from = 0, to = 0; from < order.length; from = to) {
            while (to < order.length
                    && Double.compare(column.get(order[to]) + 0.0, column.get(order[from]) + 0.0) == 0) {
                to++;
            }
            runs.add(Arrays.copyOfRange(order, from, to));
        }
        return runs;
    }

    private static int[] byTime(double[] times, int[] rows) {
        return Arrays.stream(new RankedColumn(Column.numeric("time", Vectors.select(times, rows))).order)
                .map(i -> rows[i])
                .toArray();
    }
}
