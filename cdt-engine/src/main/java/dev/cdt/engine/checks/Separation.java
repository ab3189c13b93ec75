package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Recognises a covariate from which the treatment can be read off, beyond what chance would allow. */
final class Separation {
    private static final int MOST_NUMERIC_CODES = 50;

    /** The natural logarithm of the odds against chance that it takes to refuse. */
    private static final double SURPRISE = 10;

    private final double[] treatment;
    private final int units;
    private final double entropy;

    Separation(Study study) {
        treatment = study.treatment();
        units = study.clusterCount();
        double share = Arrays.stream(treatment).average().orElse(0.5);
        entropy = -share * Math.log(share) - (1 - share) * Math.log(1 - share);
    }

    boolean by(Column column) {
        return hasOneArmAtEachValue(column) || (!column.isCategorical() && hasSeparatingThreshold(column));
    }

    /** Each value may as well be given to either arm; only the units beyond that can surprise. */
    private boolean isBeyondChance(int values) {
        return (units - values) * entropy > SURPRISE;
    }

    private boolean hasOneArmAtEachValue(Column column) {
        Map<Double, Double> armAt = new HashMap<>();
        for (int row = 0; row < treatment.length; row++) {
            Double arm = armAt.putIfAbsent(column.get(row), treatment[row]);
            if ((arm != null && arm != treatment[row])
                    || (!column.isCategorical() && armAt.size() > MOST_NUMERIC_CODES)) {
                return false;
            }
        }
        return isBeyondChance(armAt.size());
    }

    private boolean hasSeparatingThreshold(Column column) {
        double[] lowest = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        double[] highest = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
        boolean[] missing = new boolean[2];
        for (int row = 0; row < treatment.length; row++) {
            int arm = (int) treatment[row];
            if (column.isMissing(row)) {
                missing[arm] = true;
            } else {
                lowest[arm] = Math.min(lowest[arm], column.get(row));
                highest[arm] = Math.max(highest[arm], column.get(row));
            }
        }
        return (highest[0] < lowest[1] || highest[1] < lowest[0]) && !(missing[0] && missing[1]) && isBeyondChance(2);
    }
}
