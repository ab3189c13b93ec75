package dev.cdt.teacher.rboost;

import dev.cdt.api.Seed;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** One point of the random search of Nie and Wager (2021). */
record Setting(
        double subsample, double columnShare, double rate, int depth, double gamma, int childWeight, int deltaStep) {
    private static final double[] SUBSAMPLES = {0.5, 0.75, 1};
    private static final double[] COLUMN_SHARES = {0.6, 0.8, 1};
    private static final double[] RATES = {0.005, 0.01, 0.015, 0.025, 0.05, 0.08, 0.1, 0.2};

    static Setting draw(Seed seed) {
        SplittableRandom random = seed.random();
        return new Setting(
                SUBSAMPLES[random.nextInt(SUBSAMPLES.length)],
                COLUMN_SHARES[random.nextInt(COLUMN_SHARES.length)],
                RATES[random.nextInt(RATES.length)],
                random.nextInt(3, 21),
                random.nextDouble(0.2),
                random.nextInt(1, 21),
                random.nextInt(1, 11));
    }

    Setting withRate(double replacement) {
        return new Setting(subsample, columnShare, replacement, depth, gamma, childWeight, deltaStep);
    }

    /** By XGBoost's names. */
    Map<String, Object> parameters() {
        return Map.of(
                "subsample", subsample,
                "colsample_bytree", columnShare,
                "eta", rate,
                "max_depth", depth,
                "gamma", gamma,
                "min_child_weight", childWeight,
                "max_delta_step", deltaStep);
    }

    String describe() {
        return String.format(
                Locale.ROOT,
                "rate %s, depth %d, subsample %s, columns %s, gamma %.3f, child weight %d, delta step %d",
                rate,
                depth,
                subsample,
                columnShare,
                gamma,
                childWeight,
                deltaStep);
    }
}
