package dev.cdt.engine.evidence;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One source of the evidence test: whether the effect differs with any covariate, on all the rows that it is given. It draws nothing at
 * random, and no teacher has a say in it.
 */
public final class CovariateTest {
    private static final double MOST_PAIRED_CELLS = 1e9;
    private static final double PAIRS = 0.35;

    /** A step pays for the other shapes of its covariate: about one test for each pair of cells, and at most so many. */
    private static final double MOST_TESTS = 13;

    /** A covariate, by its place in the table, with a p-value that allows for everything that was tried. */
    public record Ranked(int covariate, double p) {}

    private final List<Factor> factors;
    private final double[] alphaWeights;
    private final Residuals residuals;
    private final Hypotheses hypotheses;
    private final double[] logP;

    /** Takes a way to share the level among the covariates, and the residuals to test. */
    CovariateTest(Table covariates, Function<List<Factor>, double[]> sharing, Residuals.Rows rows, Workers workers) {
        List<Column> columns = covariates.columns();
        factors = workers.map(columns.size(), j -> new Factor(columns.get(j)));
        alphaWeights = sharing.apply(factors);
        residuals = new Residuals(rows, List.of(Vectors.allRows(rows.count())));
        hypotheses = new Hypotheses(
                factors,
                List.of(new Hypotheses.Scope(Hypotheses.NONE, 1, alphaWeights, PAIRS)),
                residuals,
                MOST_PAIRED_CELLS,
                workers);
        List<double[]> deviates = hypotheses.observed();
        logP = Vectors.of(deviates.size(), test -> hypotheses.logP(test, deviates.get(test)));
    }

    public List<Factor> factors() {
        return factors;
    }

    public double[] alphaWeights() {
        return alphaWeights.clone();
    }

    public Residuals residuals() {
        return residuals;
    }

    public Hypotheses hypotheses() {
        return hypotheses;
    }

    /** The strongest first. Each is judged by its best test, alone or in a pair, stepping down as Holm does. */
    public List<Ranked> ranking() {
        return ranking(true);
    }

    List<Ranked> ranking(boolean inPairs) {
        Map<Integer, Double> ranked = new LinkedHashMap<>();
        double left = 1;
        double running = 0;
        for (int test : strongestFirst()) {
            running = Math.max(running, p(logP[test] + StrictMath.log(Math.max(left, hypotheses.share(test)))));
            Hypotheses.Claim claim = hypotheses.claim(test);
            if (!claim.either() && (inPairs || claim.partner() == Hypotheses.NONE)) {
                ranked.putIfAbsent(claim.covariate(), running);
            }
            left -= claim.partner() == Hypotheses.NONE ? hypotheses.share(test) : 0;
        }
        IntStream.range(0, factors.size()).forEach(covariate -> ranked.putIfAbsent(covariate, 1.0));
        return ranked.entrySet().stream()
                .map(entry -> new Ranked(entry.getKey(), entry.getValue()))
                .toList();
    }

    /** The p-value of the hypothesis that the effect is the same for everyone. No covariate's is less. */
    public double p() {
        return p(Arrays.stream(logP).min().orElse(Double.POSITIVE_INFINITY));
    }

    /** None unless the test passes. Then the better ranked covariate of its strongest claim, and the other if it passes. */
    public List<String> leaders(double level) {
        if (p() > level) {
            return List.of();
        }
        Hypotheses.Claim claim = hypotheses.claim(strongestFirst().get(0));
        List<Ranked> named = ranking().stream()
                .filter(ranked -> ranked.covariate() == claim.covariate() || ranked.covariate() == claim.partner())
                .toList();
        return named.stream()
                .filter(ranked -> ranked.covariate() == named.get(0).covariate() || ranked.p() <= level)
                .map(ranked -> factors.get(ranked.covariate()).column().name())
                .toList();
    }

    /** A p-value from its logarithm as Bonferroni corrects it, on Šidák's scale, which never passes 1. */
    public static double p(double logP) {
        return -StrictMath.expm1(-StrictMath.exp(logP));
    }

    /**
     * The step that is found four times in five, across the most even cut of a covariate with an average share. It is the
     * median over the covariates, and NaN without noise.
     */
    public double detectable(double level) {
        Residuals.Rows rows = residuals.rows();
        double error = Math.sqrt(Vectors.dot(residuals.terms, residuals.terms)
                        * residuals.designEffect(residuals.subgroups().get(0)))
                / (Arrays.stream(rows.weights()).sum() / 2);
        List<Factor> varying =
                factors.stream().filter(factor -> factor.heldCells() > 1).toList();
        double share = (varying.size() > 1 ? 1 - PAIRS : 1) / varying.size();
        double[] steps = varying.stream()
                .mapToDouble(factor -> {
                    double tests = Math.min(MOST_TESTS, factor.heldCells() * (factor.heldCells() - 1) / 2.0);
                    double critical = Normal.withLogTail(StrictMath.log(level / 2 * share / tests));
                    return (critical + Normal.quantile(0.8)) * error / Math.sqrt(factor.bestBalance());
                })
                .sorted()
                .toArray();
        return error > rows.resolution() && steps.length > 0 ? steps[(steps.length - 1) / 2] : Double.NaN;
    }

    private List<Integer> strongestFirst() {
        return IntStream.range(0, logP.length)
                .boxed()
                .sorted(Comparator.comparingDouble(test -> (float) logP[test]))
                .toList();
    }
}
