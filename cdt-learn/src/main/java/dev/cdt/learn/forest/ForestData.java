package dev.cdt.learn.forest;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.learn.rows.Vectors;
import java.util.List;

/** A forest's training rows: coded columns, and a target, treatment and weights brought to unit scale. Read-only. */
final class ForestData {
    static final int COARSE = 16;

    /** A causal forest on fewer rows rests on few, weak splits. It needs finer bins for them, and can afford those. */
    private static final int MANY_ROWS = 4000;

    final int rows;

    /** The bins on which a node compares its features, with that of the missing values. */
    final int bins;

    final ColumnCoder[] coders;
    final char[][] codes;
    final double[] target;

    /** The centred treatment; empty in a regression forest. */
    final double[] treatment;

    final double[] weights;
    final boolean weighted;
    final int[] clusters;
    final int clusterCount;
    final Moments moments;

    ForestData(Sample sample, double[] centredTreatment, int trees, Workers workers) {
        List<Column> columns = sample.covariates().columns();
        rows = sample.rowCount();
        bins = centredTreatment.length > 0 && rows < MANY_ROWS ? 2 * COARSE : COARSE;
        coders = new ColumnCoder[columns.size()];
        codes = new char[columns.size()][rows];
        workers.forEach(columns.size(), j -> coders[j] = new ColumnCoder(columns.get(j), codes[j]));
        weighted = sample.isWeighted();
        weights = sample.weights();
        normalise(weights, 0);
        target = sample.target();
        double origin = Vectors.mean(target, Vectors.ones(rows));
        double targetUnit = normalise(target, origin);
        treatment = centredTreatment.clone();
        double treatmentUnit = normalise(treatment, 0);
        clusters = sample.clusters();
        clusterCount = sample.clusterCount();
        moments = new Moments(this, origin, targetUnit / treatmentUnit, trees);
    }

    boolean isCausal() {
        return treatment.length > 0;
    }

    /** Moves values to an origin and into -1..1, and returns their new unit. */
    private static double normalise(double[] values, double origin) {
        double largest = 0;
        for (double value : values) {
            largest = Math.max(largest, Math.abs(value - origin));
        }
        double unit = largest > 0 ? largest : 1;
        for (int i = 0; i < values.length; i++) {
            values[i] = (values[i] - origin) / unit;
        }
        return unit;
    }
}
