package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.engine.estimand.Likelihood;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Cox's regression on the arm and other columns, with a baseline for each stratum. */
record CoxLikelihood(Times all) implements Likelihood {
    /** Where the likelihood rises for ever, as when an arm has no events, next to no information is left. */
    private static final double LEAST_INFORMATION = 1e-5;

    private static final double RIDGE = 1e-10;

    @Override
    public Optional<Fit> fit(int[] rows, Study weighted, List<double[]> columns) {
        Times some = all.select(rows);
        Times times = some.with(some.study().withWeights(weighted.weights()));
        Cox cox = new Cox(times, times.tiesByStratum());
        List<double[]> design = Stream.concat(Stream.of(weighted.treatment()), columns.stream())
                .collect(Collectors.toCollection(ArrayList::new));
        Cox.Fit fit = cox.fit(design, new double[0], RIDGE, 1e-16);
        // Once the arm's column is freed of the others, its own score and information are all that its error needs.
        double[] coefficients = fit.coefficients.clone();
        for (int j = 1; j < design.size(); j++) {
            double slope = fit.information[0][j] / fit.information[j][j];
            design.set(0, Vectors.along(design.get(0), design.get(j), -slope));
            coefficients[j] += slope * coefficients[0];
        }
        Cox.Fit freed = cox.fit(design, coefficients, RIDGE, Double.POSITIVE_INFINITY);
        double information = freed.information[0][0];
        return Optional.of(new Fit(
                        coefficients[0],
                        1 / information,
                        Vectors.of(rows.length, i -> freed.scoreParts[i] / information),
                        Vectors.minus(times.events(), freed.expected),
                        freed.expected))
                .filter(own -> information > LEAST_INFORMATION);
    }

    @Override
    public Study withinStrata(Study study) {
        return study;
    }
}
