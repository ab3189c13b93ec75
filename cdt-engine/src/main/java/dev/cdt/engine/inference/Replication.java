package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.Welch;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.Sidak;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Whether new rows bear out the differences among some groups that earlier rows showed. The earlier estimates only say
 * what to look for, so the test holds however those rows chose the groups.
 *
 * @param p two-sided, of no difference among the groups in the new rows; NaN if none could be tested
 */
public record Replication(Verdict verdict, double p) {
    public enum Verdict {
        AGREES,
        UNCLEAR,
        CONTRADICTS
    }

    public static final Replication UNTESTED = new Replication(Verdict.UNCLEAR, Double.NaN);

    /** That of the intervals, whatever the level of the search. */
    private static final double LEVEL = 0.05;

    /**
     * For groups that share no rows. It tests the slope of the new estimates on the earlier ones. A slope that holds
     * cannot make up for two groups that the earlier rows clearly ordered and the new rows clearly reverse.
     *
     * @param later in the same order; each has a standard error
     * @param correlation of the later estimates
     */
    public static Replication ofPartition(List<Estimate> earlier, List<Estimate> later, double[][] correlation) {
        int[] known = Vectors.rowsWhere(earlier.size(), g -> Reported.hasError(earlier.get(g)));
        if (known.length < 2) {
            return UNTESTED;
        }
        Replication slope = of(1, slope(earlier, later, correlation, known));
        List<Replication> pairs = new ArrayList<>();
        for (int high : known) {
            for (int low : known) {
                Estimate before = Reported.difference(earlier.get(high), earlier.get(low), 0);
                if (Bounds.of(before).lower() > 0) {
                    pairs.add(of(1, Reported.difference(later.get(high), later.get(low), correlation[high][low])));
                }
            }
        }
        Replication reversal = jointly(pairs);
        return slope.verdict != Verdict.CONTRADICTS && reversal.verdict == Verdict.CONTRADICTS ? reversal : slope;
    }

    /** For rules that may overlap, each given by its effect less that of all other rows. */
    public static Replication ofContrasts(List<Estimate> earlier, List<Estimate> later) {
        return jointly(IntStream.range(0, earlier.size())
                .mapToObj(rule -> of(earlier.get(rule).effect(), later.get(rule)))
                .toList());
    }

    /** Of several tests, corrected for their number: the clearest contradiction, or else the least p-value. */
    public static Replication jointly(List<Replication> tests) {
        List<Replication> made =
                tests.stream().filter(test -> !Double.isNaN(test.p)).toList();
        return made.stream()
                .map(test -> judged(test.verdict, Sidak.p(test.p, made.size())))
                .min(Comparator.comparing((Replication test) -> test.verdict != Verdict.CONTRADICTS)
                        .thenComparingDouble(Replication::p))
                .orElse(UNTESTED);
    }

    private static Replication of(double expected, Estimate difference) {
        if (!Reported.hasError(difference) || !(Math.abs(expected) > 0)) {
            return UNTESTED;
        }
        return judged(
                (expected > 0) == (difference.effect() > 0) ? Verdict.AGREES : Verdict.CONTRADICTS,
                StudentT.twoSidedP(difference.effect() / difference.standardError(), difference.degreesOfFreedom()));
    }

    private static Replication judged(Verdict ifSignificant, double p) {
        return new Replication(p <= LEVEL ? ifSignificant : Verdict.UNCLEAR, p);
    }

    /**
     * The contrast c'τ, with c the earlier estimates' deviations over their variances. The new rows' own errors would be
     * poor weights: with a skewed outcome they go with the estimates.
     */
    static Estimate slope(List<Estimate> earlier, List<Estimate> later, double[][] correlation, int[] known) {
        double unit = earlier.get(known[0]).standardError();
        double[] effects = Vectors.of(known.length, k -> earlier.get(known[k]).effect() / unit);
        double[] precisions = Vectors.of(
                known.length, k -> Math.pow(unit / earlier.get(known[k]).standardError(), 2));
        double mean = Vectors.mean(effects, precisions);
        double[] c = Vectors.of(known.length, k -> precisions[k] * (effects[k] - mean));
        double[] errors =
                Vectors.of(known.length, k -> c[k] * later.get(known[k]).standardError());
        double[] degrees = Vectors.of(known.length, k -> later.get(known[k]).degreesOfFreedom());
        double[] own = Vectors.product(errors, errors);
        double variance = Vectors.dot(
                errors,
                Vectors.of(known.length, k -> Vectors.dot(Vectors.select(correlation[known[k]], known), errors)));
        boolean shareClusters = Arrays.stream(correlation)
                        .flatMapToDouble(Arrays::stream)
                        .filter(r -> r != 0)
                        .count()
                > correlation.length;
        return Estimate.of(
                        Vectors.dot(
                                c,
                                Vectors.of(
                                        known.length, k -> later.get(known[k]).effect())),
                        Math.sqrt(Math.max(0, variance)))
                .withDegreesOfFreedom(Math.min(
                        Welch.degrees(own, degrees),
                        shareClusters ? Arrays.stream(degrees).max().orElseThrow() : Double.POSITIVE_INFINITY));
    }
}
