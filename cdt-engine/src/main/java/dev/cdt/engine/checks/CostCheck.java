package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * Notices a column of costs that follows the arm. What treating a row would cost is fixed before the arm is drawn, and so is
 * alike in the arms. A column that is nothing for every control needs no stop, since it is read as what was paid.
 */
final class CostCheck implements Check {
    private static final double LEAST_Z = 4;

    /** Where people chose their arm, prices may differ a little between the arms: by less than this in mean rank, from 0 to 1. */
    private static final double APART = 0.3;

    /** And the treated may be charged less than so many times as often. */
    private static final double TIMES_AS_OFTEN = 5;

    @Override
    public String name() {
        return "cost";
    }

    @Override
    public List<String> causes(Inspection data) {
        Arms arms = data.cohort().census().arms();
        if (data.settings().choices().costColumns().isEmpty()) {
            return List.of();
        }
        Map<String, String> causes = new LinkedHashMap<>();
        RecordedCosts.ofEachArm(data.settings().choices().costs(), arms).forEach((arm, cost) -> {
            String name = cost.column();
            if (name == null) {
                return;
            }
            Column column = data.table().column(name).select(data.cohort().inputRows());
            int place = arms.names().indexOf(arm);
            int[] rows = data.cohort().rowsOf(place);
            // Anything but numbers is refused when the costs are read.
            if (column.kind() == Column.Kind.NUMERIC
                    && !RecordedCosts.isPaid(column.name(), data.cohort())
                    && Arrays.stream(column.toArray()).allMatch(Double::isFinite)
                    && followsTheArm(data, column.select(rows), data.cohort().contrast(place))) {
                causes.putIfAbsent(name, cause(column.select(rows), data.study().select(rows), arm));
            }
        });
        return List.copyOf(causes.values());
    }

    private static boolean followsTheArm(Inspection data, Column column, Cohort pair) {
        Study study = pair.study();
        double[] costs = column.toArray();
        double[] ranks = Arrays.stream(new NaturalRanking().rank(costs))
                .map(rank -> rank / costs.length)
                .toArray();
        double[] treatment = study.treatment();
        double[] chances = pair.propensities().orElseGet(() -> stratumMeans(treatment, study));
        double[] centred = Vectors.minus(ranks, stratumMeans(ranks, study));
        double[] weights = study.weights();
        int[] clusters = study.clusters();
        double[] sums = new double[study.clusterCount()];
        for (int row = 0; row < costs.length; row++) {
            sums[clusters[row]] += weights[row] * (treatment[row] - chances[row]) * centred[row];
        }
        if (Math.abs(Arrays.stream(sums).sum()) <= LEAST_Z * Math.sqrt(Vectors.dot(sums, sums))) {
            return false;
        }
        double[] charged = Arrays.stream(costs).map(Math::signum).toArray();
        return !data.settings().observational()
                || Math.abs(mean(ranks, study.treatedRows()) - mean(ranks, study.controlRows())) >= APART
                || mean(charged, study.treatedRows()) >= TIMES_AS_OFTEN * mean(charged, study.controlRows());
    }

    private static String cause(Column column, Study study, String arm) {
        double[] costs = column.toArray();
        return "Column " + Words.quoted(column.name()) + ", the cost, follows the arm: its mean is "
                + Words.rounded(mean(costs, study.treatedRows())) + " in arm " + Words.quoted(arm) + " and "
                + Words.rounded(mean(costs, study.controlRows()))
                + " in the controls. So it cannot be what treating each row"
                + " would cost. If it is what was spent on each row, controls included, give as --outcome a column that is net of it,"
                + " and drop --cost. If the controls cost nothing, write 0 for every one of them.";
    }

    private static double[] stratumMeans(double[] values, Study study) {
        int[] strata = study.strata();
        double[] weights = study.weights();
        double[] sums = new double[Arrays.stream(strata).max().orElse(0) + 1];
        double[] totals = new double[sums.length];
        for (int row = 0; row < values.length; row++) {
            sums[strata[row]] += weights[row] * values[row];
            totals[strata[row]] += weights[row];
        }
        return Vectors.of(values.length, row -> sums[strata[row]] / totals[strata[row]]);
    }

    private static double mean(double[] values, int[] rows) {
        return Arrays.stream(Vectors.select(values, rows)).average().orElse(0);
    }
}
