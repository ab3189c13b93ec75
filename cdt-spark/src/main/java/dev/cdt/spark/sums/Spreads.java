package dev.cdt.spark.sums;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimators.ArmSpread;
import dev.cdt.engine.estimators.ArmTotals;
import dev.cdt.engine.estimators.ScoreSums;
import dev.cdt.engine.inference.Dependence;
import dev.cdt.engine.run.Vectors;
import dev.cdt.spark.jobs.Jobs;
import java.util.Arrays;

/** The second pass: the units' spread about each group's means, and how clusters tie the groups together. */
final class Spreads implements Jobs.Mergeable<Spreads>, Unit.Visitor {
    private static final long serialVersionUID = 1;

    private final ArmTotals[] means;
    private final ArmSpread[] spreads;

    /** These two are empty unless units are clusters: a row is never in two groups that are compared. */
    private final double[] influence;

    private final double[][] products;

    Spreads(Totals totals, boolean clustered) {
        means = totals.means().toArray(ArmTotals[]::new);
        spreads = Arrays.stream(means).map(ArmSpread::new).toArray(ArmSpread[]::new);
        influence = new double[clustered ? means.length : 0];
        products = new double[influence.length][influence.length];
    }

    void add(Unit unit) {
        unit.forEachGroup(this);
        Dependence.addProducts(products, influence);
        Arrays.fill(influence, 0);
    }

    @Override
    public void visit(int group, ArmTotals totals, long treated, long control) {
        if (group != Groups.HELD_OUT) {
            spreads[group].add(totals);
        }
        if (influence.length > 0 && group >= Groups.FIRST_RULE) {
            influence[group] = totals.influenceOn(means[group]);
        }
    }

    @Override
    public void merge(Spreads other) {
        Arrays.setAll(spreads, group -> spreads[group].merge(other.spreads[group]));
        Arrays.setAll(products, group -> Vectors.plus(products[group], other.products[group]));
    }

    Estimate estimate(int group) {
        return spreads[group].estimate();
    }

    ScoreSums scoreSums(int group) {
        return spreads[group].scoreSums();
    }

    /** Of the estimates in groups that share no rows. */
    double[][] correlation(int... groups) {
        return Dependence.toCorrelation(Arrays.stream(groups)
                .mapToObj(group ->
                        products.length == 0 ? new double[groups.length] : Vectors.select(products[group], groups))
                .toArray(double[][]::new));
    }
}
