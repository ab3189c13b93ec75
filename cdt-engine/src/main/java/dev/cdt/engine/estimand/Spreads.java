package dev.cdt.engine.estimand;

import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.ArmSpread;
import dev.cdt.api.sums.ArmTotals;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The second pass: the units' spread about each group's means, and how clusters tie the groups together. */
final class Spreads implements Units.Sum<Spreads>, Unit.Visitor, SummedEstimates {
    private static final long serialVersionUID = 1;

    private final ArmTotals[] means;
    private final ArmSpread[] spreads;

    /** For the differences, and then for the ratios. Each is empty unless units are clusters: a row is never in two groups that are compared. */
    private final double[][] influence;

    private final double[][][] products;

    Spreads(Totals totals, int firstTwin, boolean clustered, boolean meanOfScores) {
        means = totals.means().toArray(ArmTotals[]::new);
        spreads = IntStream.range(0, means.length)
                .mapToObj(group ->
                        new ArmSpread(means[group], meanOfScores && group != Groups.UNADJUSTED && group < firstTwin))
                .toArray(ArmSpread[]::new);
        influence = new double[2][clustered ? firstTwin : 0];
        products = new double[2][influence[0].length][influence[0].length];
    }

    @Override
    public void add(Unit unit) {
        unit.forEachGroup(this);
        for (int scale = 0; scale < 2 && influence[0].length > 0; scale++) {
            Correlations.addProducts(products[scale], influence[scale]);
            Arrays.fill(influence[scale], 0);
        }
    }

    @Override
    public void visit(int group, ArmTotals totals, long treated, long control) {
        if (group != Groups.HELD_OUT) {
            spreads[group].add(totals);
        }
        if (group < influence[0].length && group >= Groups.FIRST_RULE) {
            influence[0][group] = totals.influenceOn(means[group]);
            influence[1][group] = totals.influenceOnRatio(means[group]);
        }
    }

    @Override
    public void merge(Spreads other) {
        IntStream.range(0, spreads.length).forEach(group -> spreads[group].merge(other.spreads[group]));
        IntStream.range(0, 2)
                .forEach(scale -> Arrays.setAll(
                        products[scale], group -> Vectors.plus(products[scale][group], other.products[scale][group])));
    }

    @Override
    public Estimate estimate(int group) {
        return spreads[group].estimate();
    }

    @Override
    public Optional<double[][]> correlation(int... groups) {
        return Optional.of(among(products[0], groups));
    }

    @Override
    public double[][] correlationOfRatios(int... groups) {
        return among(products[1], groups);
    }

    private static double[][] among(double[][] products, int[] groups) {
        return Correlations.toCorrelation(Arrays.stream(groups)
                .mapToObj(group ->
                        products.length == 0 ? new double[groups.length] : Vectors.select(products[group], groups))
                .toArray(double[][]::new));
    }
}
