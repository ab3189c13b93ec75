package dev.cdt.engine.estimand;

import java.util.Arrays;

/** Turns log odds into chances, with the same digits on every machine. */
public final class LogOdds {
    private LogOdds() {}

    public static double expit(double logOdds) {
        return 1 / (1 + StrictMath.exp(-logOdds));
    }

    public static double[] expit(double[] logOdds) {
        return Arrays.stream(logOdds).map(LogOdds::expit).toArray();
    }
}
