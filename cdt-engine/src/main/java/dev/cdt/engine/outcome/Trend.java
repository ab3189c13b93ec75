package dev.cdt.engine.outcome;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.FastMath;

/** The least-squares line of one quantity on another, over some rows. Rows where the first is NaN are passed over. */
public record Trend(double slope, double deviate) {
    /** The deviate is Fisher's z of the correlation. Both are 0 where there is no line to fit. */
    public static Trend of(int[] rows, IntToDoubleFunction x, IntToDoubleFunction y) {
        SimpleRegression line = new SimpleRegression();
        for (int row : rows) {
            if (!Double.isNaN(x.applyAsDouble(row))) {
                line.addData(x.applyAsDouble(row), y.applyAsDouble(row));
            }
        }
        double r = Math.max(-0.999, Math.min(0.999, line.getR()));
        return line.getN() <= 3 || Double.isNaN(r) || Double.isNaN(line.getSlope())
                ? new Trend(0, 0)
                : new Trend(line.getSlope(), FastMath.atanh(r) * Math.sqrt(line.getN() - 3.0));
    }
}
