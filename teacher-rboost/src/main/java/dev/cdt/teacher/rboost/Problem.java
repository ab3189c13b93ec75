package dev.cdt.teacher.rboost;

import dev.cdt.api.data.Sample;
import java.util.Arrays;
import ml.dmlc.xgboost4j.java.DMatrix;

/** A weighted regression as XGBoost reads it. Immutable. */
final class Problem {
    final Encoding encoding;
    final Scale scale;
    private final float[] codes;
    private final float[] labels;
    private final float[] weights;

    /** The weights' size matters: a setting's least child weight is in their unit. */
    Problem(Encoding encoding, float[] codes, double[] target, double[] weights, Scale scale) {
        this.encoding = encoding;
        this.codes = codes;
        this.scale = scale;
        this.labels = new float[target.length];
        this.weights = new float[target.length];
        for (int row = 0; row < target.length; row++) {
            this.labels[row] = scale.standardise(target[row]);
            this.weights[row] = (float) weights[row];
        }
    }

    /** A sample's weights with a mean of 1. */
    static double[] relativeWeights(Sample sample) {
        double[] weights = sample.weights();
        double mean =
                Arrays.stream(weights).map(weight -> weight / weights.length).sum();
        return Arrays.stream(weights).map(weight -> weight / mean).toArray();
    }

    int rowCount() {
        return labels.length;
    }

    /** Some rows in native memory. The caller disposes of it. */
    DMatrix matrix(int[] rows) {
        int width = encoding.width();
        float[] selected = new float[rows.length * width];
        float[] theirLabels = new float[rows.length];
        float[] theirWeights = new float[rows.length];
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(codes, rows[i] * width, selected, i * width, width);
            theirLabels[i] = labels[rows[i]];
            theirWeights[i] = weights[rows[i]];
        }
        return NativeLibrary.call(() -> {
            DMatrix matrix = new DMatrix(selected, rows.length, width, Float.NaN);
            boolean ready = false;
            try {
                matrix.setLabel(theirLabels);
                matrix.setWeight(theirWeights);
                ready = true;
                return matrix;
            } finally {
                if (!ready) {
                    matrix.dispose();
                }
            }
        });
    }

    /** The weighted sum of squared errors of some rows' predictions. */
    double loss(int[] rows, float[] predictions) {
        double loss = 0;
        for (int i = 0; i < rows.length; i++) {
            double error = labels[rows[i]] - predictions[i];
            loss += weights[rows[i]] * error * error;
        }
        return loss;
    }
}
