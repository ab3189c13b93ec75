package dev.cdt.learn.curves;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One shape, or the product of two on different columns. */
record Term(List<Shape> shapes) implements Serializable {
    static Term of(Shape... shapes) {
        return new Term(List.of(shapes));
    }

    boolean isProduct() {
        return shapes.size() > 1;
    }

    /** Whether it is a line, or a product of lines. */
    boolean isStraight() {
        return first().kind() == Shape.Kind.LINE && last().kind() == Shape.Kind.LINE;
    }

    boolean isLine() {
        return isStraight() && !isProduct();
    }

    Shape first() {
        return shapes.get(0);
    }

    private Shape last() {
        return shapes.get(shapes.size() - 1);
    }

    /** The same for all bends of one column, and for all products of one pair. Lines are a family of their own. */
    long family() {
        return isLine() ? -1 : ((long) first().column() << 32) | last().column();
    }

    double[] values(Table table) {
        double[] values = new double[table.rowCount()];
        Arrays.fill(values, 1);
        for (Shape shape : shapes) {
            Column column = table.columns().get(shape.column());
            for (int row = 0; row < values.length; row++) {
                values[row] *= shape.at(column.get(row));
            }
        }
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Term that && shapes.equals(that.shapes);
    }

    @Override
    public int hashCode() {
        return shapes.hashCode();
    }
}
