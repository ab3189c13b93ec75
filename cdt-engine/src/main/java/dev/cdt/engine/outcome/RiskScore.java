package dev.cdt.engine.outcome;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.curves.Curve;
import dev.cdt.learn.curves.CurveSearch;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * How covariates multiply a hazard: a Cox model with a baseline for each arm, whose terms are chosen one at a time by
 * their score tests. A term is a covariate, or the curve that the residuals show, in both arms alike or in opposite ways.
 */
final class RiskScore {
    private static final int MOST_TERMS = 25;
    private static final int EVENTS_PER_TERM = 8;
    private static final int FEWEST_EVENTS_FOR_A_CURVE = 40;

    /** Keeps a coefficient finite where a covariate all but decides who leaves, as the date of entry does. */
    private static final double RIDGE = 0.1;

    /** A function of the covariates, standardised; if opposed, with its sign turned in the control arm. */
    private record Term(Function<Table, double[]> source, double mean, double deviation, boolean opposed) {
        double[] at(Study rows) {
            double[] values = source.apply(rows.covariates());
            double[] arms = rows.treatment();
            return Vectors.of(arms.length, row -> (values[row] - mean) / deviation * (opposed ? 2 * arms[row] - 1 : 1));
        }
    }

    /** A term that may enter, with its values in the rows that are fitted. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Candidate(Term term, double[] values) {}

    private final List<Term> terms;
    private final double[] coefficients;
    private final DoubleSummaryStatistics range;

    private RiskScore(List<Term> terms, Cox.Fit fit) {
        this.terms = terms;
        this.coefficients = fit.coefficients;
        this.range = Arrays.stream(fit.predictor).summaryStatistics();
    }

    /** Fits rows whose covariates are numeric and complete. */
    static RiskScore fit(Times rows, Context context) {
        return fit(rows, new Search(rows, context, List.of(false, true)), context);
    }

    /** The same, with no term that acts in opposite ways. */
    static RiskScore alikeInBothArms(Times rows, Context context) {
        return fit(rows, new Search(rows, context, List.of(false)), context);
    }

    private static RiskScore fit(Times rows, Search search, Context context) {
        for (Column column : rows.study().covariates().columns()) {
            String name = column.name();
            search.offer(table -> table.column(name).toArray());
        }
        search.select();
        if (search.events >= FEWEST_EVENTS_FOR_A_CURVE) {
            double[] residuals = Vectors.minus(rows.events(), search.fit.expected);
            Curve curve = CurveSearch.of(rows.study().sample(residuals), new double[residuals.length], context)
                    .curve();
            search.offer(curve::at);
            search.select();
        }
        return new RiskScore(search.chosen.stream().map(Candidate::term).toList(), search.fit);
    }

    /** Each row's multiple of its arm's baseline, within the range of the rows that were fitted. */
    double[] at(Study rows) {
        return Arrays.stream(logAt(rows)).map(StrictMath::exp).toArray();
    }

    double[] logAt(Study rows) {
        double[] sums = new double[rows.rowCount()];
        for (int j = 0; j < coefficients.length; j++) {
            Vectors.addMultiple(sums, coefficients[j], terms.get(j).at(rows), 0, sums.length);
        }
        return Vectors.of(sums.length, row -> Math.max(range.getMin(), Math.min(range.getMax(), sums[row])));
    }

    private static final class Search {
        private final Times rows;
        private final Context context;
        private final double[] weights;
        private final double events;
        private final List<Boolean> ways;
        private final Cox cox;
        private final List<Candidate> offered = new ArrayList<>();
        private final List<Candidate> chosen = new ArrayList<>();
        private Cox.Fit fit;

        Search(Times rows, Context context, List<Boolean> ways) {
            this.ways = ways;
            this.rows = rows;
            this.context = context;
            double[] given = rows.study().weights();
            // Scaled to add up to the effective number of rows, so that the likelihood is on its usual scale.
            double scale = Arrays.stream(given).sum() / Vectors.dot(given, given);
            weights = Vectors.of(given.length, row -> given[row] * scale);
            events = Vectors.dot(weights, rows.events());
            cox = new Cox(rows.with(rows.study().withWeights(weights)));
            fit = cox.fit(List.of(), new double[0], RIDGE, 0);
        }

        void offer(Function<Table, double[]> source) {
            double[] values = source.apply(rows.study().covariates());
            double deviation = Math.sqrt(Vectors.variance(values, weights));
            if (deviation > Vectors.resolution(values) && Double.isFinite(deviation)) {
                ways.stream()
                        .map(opposed -> new Term(source, Vectors.mean(values, weights), deviation, opposed))
                        .forEach(term -> offered.add(new Candidate(term, term.at(rows.study()))));
            }
        }

        void select() {
            while (chosen.size() < Math.min(MOST_TERMS, Math.floor(events / EVENTS_PER_TERM))) {
                context.workers().checkCancelled();
                Optional<Integer> best = strongest();
                if (best.isEmpty()) {
                    return;
                }
                chosen.add(offered.remove((int) best.get()));
                fit = cox.fit(chosen.stream().map(Candidate::values).toList(), fit.coefficients, RIDGE, 0.1);
            }
        }

        /** The best score test, if it passes what the best of so many idle terms would reach. */
        private Optional<Integer> strongest() {
            double[] mass = Vectors.product(weights, fit.expected);
            double[] residuals = Vectors.minus(Vectors.product(weights, rows.events()), mass);
            double total = Arrays.stream(mass).sum();
            double[] tests = Vectors.of(offered.size(), j -> {
                double[] values = offered.get(j).values();
                double score = Vectors.dot(values, residuals, 0, mass.length);
                double sum = Vectors.dot(values, mass, 0, mass.length);
                double squares = Vectors.dot(Vectors.product(values, values), mass, 0, mass.length);
                double mean = sum / total;
                // Two or three exits from a rare category would pass on the model's variance, and not on their own.
                double scatter = 0;
                for (int row = 0; row < values.length; row++) {
                    double part = (values[row] - mean) * residuals[row];
                    scatter += part * part;
                }
                return score * score / (Math.max(squares - sum * mean, scatter) + RIDGE);
            });
            double price = Math.max(4, 2 * StrictMath.log(offered.size() + chosen.size()));
            return Arrays.stream(Vectors.rowsWhere(tests.length, j -> tests[j] > price))
                    .boxed()
                    .max(Comparator.comparingDouble(j -> tests[j]));
        }
    }
}
