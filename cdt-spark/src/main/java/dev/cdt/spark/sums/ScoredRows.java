package dev.cdt.spark.sums;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.engine.estimators.ArmScores;
import dev.cdt.engine.estimators.ArmTotals;
import dev.cdt.engine.estimators.DifferenceInMeans;
import dev.cdt.engine.estimators.MergeableEstimator;
import dev.cdt.engine.nuisance.Outcomes;
import dev.cdt.engine.run.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import scala.Tuple2;

/**
 * Rows with their predictions and groups, and without their covariates. Executors keep these between the passes, so
 * that no model is asked twice. A vector whose values are all equal is kept as one value.
 */
final class ScoredRows implements Serializable {
    private static final long serialVersionUID = 1;

    private final boolean[] treated;
    private final double[] outcome;
    private final double[] weights;
    private final double[] propensities;
    private final double[] ifControl;
    private final double[] ifTreated;
    private final int[][] patterns;
    private final int[] patternOfRow;
    private final int[] clusterOfRow;
    private final String[] clusterNames;
    private final Remarks remarks;

    /**
     * Packs rows.
     *
     * @param clusters each row's cluster; it has no rows if they are independent
     */
    ScoredRows(
            Study rows,
            double[] propensities,
            Outcomes outcomes,
            Groups.Membership groups,
            Column clusters,
            Remarks remarks) {
        double[] treatment = rows.treatment();
        this.treated = new boolean[treatment.length];
        for (int row = 0; row < treated.length; row++) {
            treated[row] = treatment[row] == 1;
        }
        this.outcome = rows.outcome();
        this.weights = shrink(rows.weights());
        this.propensities = shrink(propensities);
        this.ifControl = shrink(outcomes.control());
        this.ifTreated = shrink(outcomes.treated());
        this.patterns = groups.patterns();
        this.patternOfRow = groups.ofRow();
        this.clusterOfRow =
                Arrays.stream(clusters.toArray()).mapToInt(code -> (int) code).toArray();
        this.clusterNames = clusters.levels().toArray(String[]::new);
        this.remarks = remarks;
    }

    Remarks remarks() {
        return remarks;
    }

    /** Each row as a unit. It is one object that moves on, so use each before asking for the next. */
    Iterator<Unit> rows(MergeableEstimator estimator) {
        Cursor cursor = new Cursor(estimator);
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < outcome.length;
            }

            @Override
            public Unit next() {
                return cursor.at(next++);
            }
        };
    }

    /** These rows' part of each cluster, by the cluster's name. */
    Iterator<Tuple2<String, Cluster>> clusters(MergeableEstimator estimator) {
        Cursor cursor = new Cursor(estimator);
        Map<String, Cluster> parts = new LinkedHashMap<>();
        for (int row = 0; row < outcome.length; row++) {
            parts.computeIfAbsent(clusterNames[clusterOfRow[row]], name -> new Cluster())
                    .add(cursor.at(row));
        }
        return parts.entrySet().stream()
                .map(part -> new Tuple2<>(part.getKey(), part.getValue()))
                .iterator();
    }

    private static double[] shrink(double[] values) {
        return values.length > 1 && Arrays.stream(values).allMatch(value -> value == values[0])
                ? new double[] {values[0]}
                : values;
    }

    private double[] expand(double[] values) {
        return values.length == outcome.length ? values : Vectors.of(outcome.length, row -> values[0]);
    }

    /** One row at a time, as the engine's estimators score it. */
    private final class Cursor implements Unit {
        private final ArmScores adjustedScores;
        private final ArmScores plainScores;
        private final ArmTotals adjusted = new ArmTotals();
        private final ArmTotals plain = new ArmTotals();
        private int row;

        Cursor(MergeableEstimator estimator) {
            Table noCovariates = Table.of(Column.numeric("outcome", outcome)).withColumns(List.of());
            Study study = Study.of(noCovariates, Vectors.of(treated.length, i -> treated[i] ? 1 : 0), outcome)
                    .withWeights(expand(weights));
            Context context = Context.builder()
                    .propensities(() -> expand(propensities))
                    .outcomes(() -> expand(ifControl), () -> expand(ifTreated))
                    .build();
            adjustedScores = estimator.scores(study, context);
            plainScores = new DifferenceInMeans().scores(study, context);
        }

        Unit at(int index) {
            row = index;
            adjusted.clear();
            plain.clear();
            adjustedScores.addTo(adjusted, row);
            plainScores.addTo(plain, row);
            return this;
        }

        @Override
        public void forEachGroup(Visitor visitor) {
            int arm = treated[row] ? 1 : 0;
            for (int group : patterns[patternOfRow[row]]) {
                visitor.visit(group, group == Groups.UNADJUSTED ? plain : adjusted, arm, 1 - arm);
            }
        }
    }
}
