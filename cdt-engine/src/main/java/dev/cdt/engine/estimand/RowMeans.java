package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.ArmTotals;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Rows that each have several values, whose weighted means are estimated together as {@link MeanScore} would one. */
public final class RowMeans extends UnitRows {
    private static final long serialVersionUID = 1;

    /** What a row adds to each mean; NaN for one that it is not in. */
    public interface Values extends Serializable {
        double of(int mean, int row);
    }

    private final double[] weights;
    private final int count;
    private final Values values;

    public RowMeans(Study rows, int count, Values values) {
        super(rows);
        this.weights = rows.weights();
        this.count = count;
        this.values = values;
    }

    /** The means of all rows, of which these are some. One that has no rows is unknown. */
    public List<Estimate> estimate(Units all) {
        int groups = Groups.FIRST_RULE + count;
        Totals totals = all.sum("Valuing the policy", () -> new Totals(groups));
        Spreads spreads = all.sum("Valuing the policy", () -> new Spreads(totals, groups, false, false));
        return IntStream.range(Groups.FIRST_RULE, groups)
                .mapToObj(group -> totals.units(group) == 0 ? Reported.UNKNOWN : spreads.estimate(group))
                .toList();
    }

    /** A mean is the difference between an arm that has its values and one that has only 0. */
    @Override
    IntFunction<Unit> cursor() {
        ArmTotals totals = new ArmTotals();
        return row -> visitor -> {
            for (int mean = 0; mean < count; mean++) {
                double value = values.of(mean, row);
                if (!Double.isNaN(value)) {
                    totals.clear();
                    totals.add(0, 0, weights[row]);
                    totals.add(1, value, weights[row]);
                    visitor.visit(Groups.FIRST_RULE + mean, totals, 1, 1);
                }
            }
        };
    }
}
