package dev.cdt.teacher.rboost;

import dev.cdt.api.Seed;
import java.util.Map;
import java.util.TreeMap;
import ml.dmlc.xgboost4j.java.Booster;
import ml.dmlc.xgboost4j.java.DMatrix;
import ml.dmlc.xgboost4j.java.XGBoost;

/** A one-thread booster in the course of training. Any thread may use it, one at a time. */
final class Boosting implements AutoCloseable {
    /** Deep trees on wide data would otherwise keep gigabytes of histograms. */
    private static final int CACHED_BINS = 1 << 22;

    private final DMatrix training;
    private final Booster booster;
    private int rounds;

    Boosting(Problem problem, DMatrix training, Setting setting, Seed seed) {
        // With few rows, scanning bins is most of the work, and finer ones gain nothing.
        int bins = Math.max(64, Math.min(256, problem.rowCount() / 16));
        Map<String, Object> parameters = new TreeMap<>(setting.parameters());
        parameters.put("objective", "reg:squarederror");
        parameters.put("tree_method", "hist");
        parameters.put("max_bin", bins);
        parameters.put("max_cached_hist_node", Math.max(16, CACHED_BINS / bins / problem.encoding.width()));
        parameters.put("nthread", 1);
        parameters.put("verbosity", 0);
        parameters.put("seed", seed.bits() >>> 44);
        // Each round then has its own random numbers, whichever thread runs it.
        parameters.put("seed_per_iteration", true);
        this.training = training;
        booster = NativeLibrary.call(() -> XGBoost.train(training, parameters, 0, Map.of(), null, null));
    }

    void addTree() {
        rounds = NativeLibrary.call(() -> {
            booster.update(training, rounds);
            return rounds + 1;
        });
    }

    float[] predict(DMatrix rows) {
        return predict(booster, rows);
    }

    static float[] predict(Booster booster, DMatrix rows) {
        float[][] nested = NativeLibrary.call(() -> booster.predict(rows));
        float[] predictions = new float[nested.length];
        for (int row = 0; row < nested.length; row++) {
            predictions[row] = nested[row][0];
        }
        return predictions;
    }

    byte[] toBytes() {
        return NativeLibrary.call(booster::toByteArray);
    }

    @Override
    public void close() {
        booster.dispose();
    }
}
