package dev.cdt.learn.curves;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves each step of a curve from the edge of its bin to where it leaves the least squared error. The rows between the two would
 * be misplaced by the outcome and the propensity model alike, and neither could then correct the other.
 */
final class Knots {
    private final Table table;
    private final double[] residuals;
    private final double[] weights;

    private Knots(Table table, Residuals left) {
        this.table = table;
        this.residuals = left.values.clone();
        this.weights = left.weights;
    }

    /** Takes what the curve leaves of the table's rows. The coefficients stay as they are. */
    static Curve place(Curve curve, Table table, Residuals left) {
        Knots knots = new Knots(table, left);
        return curve.withTerms(knots::place);
    }

    private Term place(Term term, double coefficient) {
        List<Shape> shapes = new ArrayList<>(term.shapes());
        for (int k = 0; k < shapes.size(); k++) {
            Shape step = shapes.get(k);
            if (step.kind() == Shape.Kind.STEP) {
                double[] others = new Term(shapes.size() == 1 ? List.of() : List.of(shapes.get(1 - k))).values(table);
                shapes.set(k, place(step, Vectors.of(others.length, row -> coefficient * others[row])));
            }
        }
        return new Term(shapes);
    }

    /** Takes each row's rise at the step. */
    private Shape place(Shape step, double[] rises) {
        Column column = table.columns().get(step.column());
        Vectors.addMultiple(residuals, 1, above(column, step.knot(), rises), 0, rises.length);
        int[] order = new RankedColumn(column).order;
        double knot = step.knot();
        double gain = 0;
        double best = Double.NEGATIVE_INFINITY;
        for (int i = order.length - 1; i > 0; i--) {
            int row = order[i];
            gain += weights[row] * rises[row] * (2 * residuals[row] - rises[row]);
            if (gain > best && column.get(order[i - 1]) < column.get(row)) {
                best = gain;
                knot = Midpoint.of(column.get(order[i - 1]), column.get(row));
            }
        }
        Vectors.addMultiple(residuals, -1, above(column, knot, rises), 0, rises.length);
        return step.movedTo(knot);
    }

    private static double[] above(Column column, double knot, double[] rises) {
        return Vectors.of(rises.length, row -> column.get(row) >= knot ? rises[row] : 0);
    }
}
