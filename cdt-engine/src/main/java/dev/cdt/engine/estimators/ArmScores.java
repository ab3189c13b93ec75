package dev.cdt.engine.estimators;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.run.Vectors;
import java.util.LinkedHashMap;
import java.util.Map;

/** What each row adds to the arms' means. An estimator of this form can be summed up piece by piece, anywhere. */
@FunctionalInterface
public interface ArmScores {
    void addTo(ArmTotals totals, int row);

    default ArmTotals totals(int[] rows) {
        ArmTotals whole = new ArmTotals();
        for (int row : rows) {
            addTo(whole, row);
        }
        return whole;
    }

    /**
     * The spread of the arms' means in some rows.
     *
     * @param clusters each row's cluster, or empty if rows are independent
     */
    default ArmSpread spread(int[] rows, int[] clusters) {
        ArmSpread spread = new ArmSpread(totals(rows));
        if (clusters.length == 0) {
            ArmTotals unit = new ArmTotals();
            for (int row : rows) {
                unit.clear();
                addTo(unit, row);
                spread.add(unit);
            }
        } else {
            Map<Integer, ArmTotals> units = new LinkedHashMap<>();
            for (int row : rows) {
                addTo(units.computeIfAbsent(clusters[row], cluster -> new ArmTotals()), row);
            }
            units.values().forEach(spread::add);
        }
        return spread;
    }

    /** The estimate for a whole study, with each row's influence if it has clusters. */
    default Estimate estimate(Study study) {
        int[] rows = Vectors.allRows(study.rowCount());
        if (!study.isClustered()) {
            return spread(rows, new int[0]).estimate();
        }
        ArmTotals whole = totals(rows);
        return spread(rows, study.clusters())
                .estimate()
                .withInfluence(
                        Vectors.of(rows.length, row -> totals(new int[] {row}).influenceOn(whole)));
    }
}
