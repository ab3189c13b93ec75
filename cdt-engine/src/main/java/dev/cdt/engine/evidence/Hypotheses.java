package dev.cdt.engine.evidence;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Every way tried in which the effect could still differ, given some subgroups. Their shares of the level add up to 1. */
public final class Hypotheses {
    /** In place of a subgroup: all rows together. In place of a covariate: there is no second one. */
    public static final int NONE = -1;

    private static final int MOST_PAIRED = 60;

    /**
     * That a covariate matters: alone or beside a partner, in one subgroup or in all rows.
     *
     * @param either whether it claims only that the covariate or its partner does
     */
    public record Claim(int subgroup, int covariate, int partner, boolean either) {
        private Shape.Kind kind() {
            return either
                    ? Shape.Kind.CORNER
                    : partner != NONE && partner < covariate ? Shape.Kind.SECOND : Shape.Kind.FIRST;
        }
    }

    /**
     * How a part of the level is spent.
     *
     * @param alphaWeights each covariate's share of it
     * @param forPairs the part of it that goes to pairs instead
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Scope(int subgroup, double share, double[] alphaWeights, double forPairs) {}

    /** A pair's family, and its share, serve three claims. */
    private record Test(Claim claim, double share, int family) {}

    private final List<Family> families = new ArrayList<>();
    private final List<Test> tests = new ArrayList<>();
    private final Workers workers;
    private double total;

    /** Pairs times rows stay within {@code mostCells}: only the covariates with the largest shares are paired. */
    public Hypotheses(
            List<Factor> factors, List<Scope> scopes, Residuals residuals, double mostCells, Workers workers) {
        this.workers = workers;
        int count = residuals.rows().count();
        for (Scope scope : scopes) {
            int[] rows = grouped(
                    scope.subgroup() == NONE
                            ? Vectors.allRows(count)
                            : residuals.subgroups().get(scope.subgroup()),
                    residuals.rows());
            double pooling = Math.min(1, residuals.designEffect(rows));
            double[] alphaWeights = scope.alphaWeights();
            List<Family> singles = workers.map(
                    factors.size(),
                    j -> new Family(factors.get(j).cells, null, Shape.of(factors.get(j)), residuals, rows, pooling));
            IntStream.range(0, alphaWeights.length)
                    .forEach(j -> add(
                            singles.get(j),
                            scope.share() * (1 - scope.forPairs()) * alphaWeights[j],
                            new Claim(scope.subgroup(), j, NONE, false)));

            List<int[]> pairs = pairs(
                    alphaWeights,
                    scope.forPairs() > 0 ? (int) Math.min(MOST_PAIRED, Math.sqrt(2 * mostCells / count)) : 0);
            double pairTotal = pairs.stream()
                    .mapToDouble(pair -> Math.sqrt(alphaWeights[pair[0]] * alphaWeights[pair[1]]))
                    .sum();
            List<Family> paired = workers.map(pairs.size(), k -> {
                Factor first = factors.get(pairs.get(k)[0]);
                Factor second = factors.get(pairs.get(k)[1]);
                return new Family(
                        first.groups, second.groups, Shape.of(first.parts, second.parts), residuals, rows, pooling);
            });
            for (int k = 0; k < pairs.size(); k++) {
                int[] pair = pairs.get(k);
                add(
                        paired.get(k),
                        scope.share()
                                * scope.forPairs()
                                * Math.sqrt(alphaWeights[pair[0]] * alphaWeights[pair[1]])
                                / pairTotal,
                        new Claim(scope.subgroup(), pair[0], pair[1], false),
                        new Claim(scope.subgroup(), pair[1], pair[0], false),
                        new Claim(scope.subgroup(), pair[0], pair[1], true));
            }
        }
    }

    public int count() {
        return tests.size();
    }

    public Claim claim(int test) {
        return tests.get(test).claim();
    }

    double share(int test) {
        return tests.get(test).share() / total;
    }

    /** Each test's deviates, for the rows' own terms. */
    public List<double[]> observed() {
        List<double[]> byFamily = families.stream().map(Family::observed).toList();
        return tests.stream().map(test -> byFamily.get(test.family())).toList();
    }

    /** Each test's deviates. They are linear in the terms. */
    public List<double[]> deviates(double[] terms) {
        List<double[]> byFamily =
                workers.map(families.size(), k -> families.get(k).deviates(terms));
        return tests.stream().map(test -> byFamily.get(test.family())).toList();
    }

    /** The logarithm of a test's p-value over its share: Bonferroni's correction, with weights. */
    public double logP(int test, double[] deviates) {
        Test own = tests.get(test);
        return families.get(own.family()).logP(deviates, own.claim().kind()) - StrictMath.log(share(test));
    }

    /** For a pair, each row's value in the covariate's part of the strongest shape. */
    public double[] part(int test, double[] deviates) {
        return families.get(tests.get(test).family()).part(deviates, claim(test).kind());
    }

    /** A family with nothing to test leaves its share to the others. */
    private void add(Family family, double share, Claim... claims) {
        if (!family.isEmpty()) {
            Arrays.stream(claims).forEach(claim -> tests.add(new Test(claim, share, families.size())));
            families.add(family);
            total += share;
        }
    }

    private static List<int[]> pairs(double[] alphaWeights, int most) {
        List<Integer> paired = IntStream.range(0, alphaWeights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -alphaWeights[j]))
                .limit(most)
                .sorted()
                .toList();
        return paired.stream()
                .flatMap(j -> paired.stream().filter(k -> k > j).map(k -> new int[] {j, k}))
                .toList();
    }

    /** The rows with each cluster's next to each other. */
    static int[] grouped(int[] rows, Residuals.Rows all) {
        return !all.isClustered()
                ? rows
                : Arrays.stream(rows)
                        .mapToLong(row -> (long) all.clusters()[row] << 32 | row)
                        .sorted()
                        .mapToInt(key -> (int) key)
                        .toArray();
    }
}
