package dev.cdt.engine.policy;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.engine.discovery.ArmScoring;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.estimand.RowMeans;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.estimand.Units;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.ArmScorers;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What a policy is worth for each person, from sums over rows that had no say in it.
 *
 * @param groups finds each row's group
 * @param actions for each group: the policy's, and then those of each point of a curve
 */
record Valuation(Groups groups, List<int[]> actions, Planner.Single single, Settings settings) implements Serializable {
    /** The means that are taken. Those of the last two, and then of each arm's cost, are of the training rows too. */
    private static final int GAIN = 0;

    private static final int BREAK_EVEN = 1;
    private static final int SPENT = 2;
    private static final int TREATED = 3;
    private static final int FIRST_COST = 4;

    interface Groups extends Function<Cohort, int[]>, Serializable {}

    /**
     * The figures.
     *
     * @param value against treating no one
     * @param gain against the single action
     * @param breakEven the mean benefit, before costs, of those whom it treats; empty if it treats no one
     * @param spent in all used rows, as a share of what it would cost to give them all the dearest arm
     * @param curve the value of treating one subgroup after another
     */
    public record Worth(
            Estimate value,
            Estimate gain,
            double treatedShare,
            Optional<Estimate> breakEven,
            double spent,
            List<Point> curve) {}

    /** The value of treating a share of people. */
    public record Point(double share, Estimate value) {}

    /** Values it on the rows in memory that estimate effects, and on all those that are not in memory. */
    Worth on(Fits fits, RecordedCosts recorded, Costs costs, ArmScoring scoring, Summing summing) {
        Cohort cohort = fits.split().cohort();
        RowMeans inMemory = means(
                cohort, fits.scores(), recorded, costs.expected(), fits.split().estimatingRows());
        try (Units all = summing.units(
                new Summing.Part(cohort, inMemory), () -> others(scoring.forOtherRows(fits), costs.paid()))) {
            List<Estimate> means = inMemory.estimate(all);
            int firstPoint = FIRST_COST + fits.scores().armCount();
            double dearest = means.subList(FIRST_COST, firstPoint).stream()
                    .mapToDouble(Estimate::effect)
                    .max()
                    .orElseThrow();
            List<Point> points = IntStream.range(0, actions.size())
                    .mapToObj(k -> new Point(means.get(firstPoint + 2 * k).effect(), means.get(firstPoint + 2 * k + 1)))
                    .toList();
            return new Worth(
                    points.get(0).value(),
                    means.get(GAIN),
                    points.get(0).share(),
                    Optional.of(means.get(BREAK_EVEN)).filter(mean -> !Double.isNaN(mean.effect())),
                    dearest > 0
                            ? means.get(SPENT).effect() / dearest
                            : means.get(TREATED).effect(),
                    points.subList(1, points.size()));
        }
    }

    private Summing.Work others(ArmScorers scorers, Map<Integer, RuleEffects> models) {
        return (batch, workers) -> {
            RecordedCosts recorded = RecordedCosts.read(settings.choices().costs(), batch);
            Study study = batch.study();
            return new Summing.Part(
                    batch,
                    means(
                            batch,
                            scorers.score(batch, workers),
                            recorded,
                            Costs.expected(recorded, models, study.covariates()),
                            Vectors.allRows(study.rowCount())));
        };
    }

    private RowMeans means(Cohort rows, Scores scores, RecordedCosts recorded, List<double[]> expected, int[] valuing) {
        Rewards gross = Rewards.gross(scores, settings.choices().worth(settings));
        List<double[]> costs = Costs.scores(recorded, expected, scores);
        int[] groupOfRow = groups.apply(rows);
        BitSet values = new BitSet();
        Arrays.stream(valuing).forEach(values::set);
        return new RowMeans(
                scores.study(),
                FIRST_COST + expected.size() + 2 * actions.size(),
                new Values(
                        groupOfRow,
                        values,
                        actions,
                        single,
                        gross.earned(Arrays.stream(groupOfRow)
                                .map(group -> actions.get(0)[group])
                                .toArray()),
                        gross.less(1, costs).byAction(),
                        // What all rows paid says more than a sample's model of it.
                        rows.isSample() ? costs : expected));
    }

    /** The lists of rewards and of costs go by action. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Values(
            int[] groupOfRow,
            BitSet valuing,
            List<int[]> actions,
            Planner.Single single,
            double[] benefits,
            List<double[]> rewards,
            List<double[]> costs)
            implements RowMeans.Values {
        @Override
        public double of(int mean, int row) {
            int point = mean - FIRST_COST - costs.size();
            int action = actions.get(Math.max(0, point / 2))[groupOfRow[row]];
            if (mean >= SPENT && point < 0) {
                return mean == TREATED
                        ? Math.min(1, action)
                        : costs.get(mean == SPENT ? action : mean - FIRST_COST)[row];
            }
            if (!valuing.get(row)) {
                return Double.NaN;
            }
            return switch (mean) {
                case GAIN -> rewards.get(action)[row] - single.share() * rewards.get(single.action())[row];
                case BREAK_EVEN -> action > 0 ? benefits[row] : Double.NaN;
                default -> point % 2 == 0 ? Math.min(1, action) : rewards.get(action)[row];
            };
        }
    }
}
