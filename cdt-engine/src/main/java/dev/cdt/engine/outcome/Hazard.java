package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The odds of leaving in each period in one way, by the event or by censoring: the arm's baseline for the period, times
 * a {@link RiskScore}. Where there are enough exits each stretch of time has a score of its own, so that a covariate's
 * effect can change.
 */
final class Hazard {
    /** The ways to leave, in their order within a period of the {@link Grid}. */
    enum Exit {
        CENSORING,
        EVENT;

        int step(int period) {
            return 2 * period + (this == EVENT ? 1 : 0);
        }

        boolean isAt(int step) {
            return step == step(step / 2);
        }
    }

    /** Some rows' odds. */
    interface Odds {
        double of(int row, int period);
    }

    private static final int MOST_STRETCHES = 5;
    private static final int MOST_ROWS_PER_SCORE = 20_000;

    private final List<RiskScore> scores = new ArrayList<>();
    private final int[] stretchOf;
    private final double[][] baseline;

    Hazard(Times rows, Grid grid, Exit exit, Context context) {
        Study study = rows.study();
        int[] exits = grid.exits(rows);
        int[] leaving = Arrays.stream(exits)
                .filter(step -> step < 2 * grid.periods() && exit.isAt(step))
                .sorted()
                .toArray();
        int stretches = (int) Math.max(1, Math.min(MOST_STRETCHES, Math.sqrt(leaving.length / 100.0)));
        stretchOf = new int[grid.periods()];
        int from = 0;
        for (int s = 1; s <= stretches && from < grid.periods(); s++) {
            int to = s == stretches ? grid.periods() : leaving[(int) ((long) s * leaving.length / stretches)] / 2 + 1;
            if (to > from) {
                Arrays.fill(stretchOf, from, to, scores.size());
                scores.add(RiskScore.fit(within(study, exits, exit, from, to, context), context));
                from = to;
            }
        }

        double[][] risks = risks(study);
        double[] arms = study.treatment();
        double[] weights = study.weights();
        double typical = Vectors.mean(weights, Vectors.ones(weights.length));
        baseline = new double[2][grid.periods()];
        for (int period = 0; period < grid.periods(); period++) {
            double[] left = new double[2];
            double[] stayed = new double[2];
            double[] risk = risks[stretchOf[period]];
            int step = exit.step(period);
            for (int row = 0; row < exits.length; row++) {
                if (exits[row] == step) {
                    left[(int) arms[row]] += weights[row];
                } else if (exits[row] > step) {
                    stayed[(int) arms[row]] += weights[row] * risk[row];
                }
            }
            for (int arm = 0; arm < 2; arm++) {
                // That the arm's last row was censored does not show that no other could have been followed longer.
                double others = stayed[arm] == 0 && exit == Exit.CENSORING ? typical : stayed[arm];
                baseline[arm][period] = left[arm] == 0 ? 0 : left[arm] / others;
            }
        }
    }

    /** An event's odds are infinite in a period that none of the arm's fitted rows outlasted. */
    Odds of(Study rows) {
        double[][] risks = risks(rows);
        double[] arms = rows.treatment();
        return (row, period) -> baseline[(int) arms[row]][period] * risks[stretchOf[period]][row];
    }

    private double[][] risks(Study rows) {
        return scores.stream().map(score -> score.at(rows)).toArray(double[][]::new);
    }

    /** The rows that enter a stretch of periods, followed to its end. If none does, any row serves for a flat score. */
    private static Times within(Study study, int[] exits, Exit exit, int from, int to, Context context) {
        int[] entering = Vectors.rowsWhere(exits.length, row -> exits[row] >= exit.step(from));
        int[] rows = entering.length == 0
                ? new int[1]
                : Arrays.stream(Vectors.sampleRows(entering.length, MOST_ROWS_PER_SCORE, context.seed()))
                        .map(i -> entering[i])
                        .toArray();
        return new Times(
                study.select(rows).withOutcome(Vectors.of(rows.length, i -> Math.min(exits[rows[i]], 2 * to))),
                Vectors.of(rows.length, i -> exits[rows[i]] < 2 * to && exit.isAt(exits[rows[i]]) ? 1 : 0));
    }
}
