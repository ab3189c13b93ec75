package dev.cdt.learn.curves;

import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A sum of terms: a function of numeric columns. Immutable. */
public final class Curve implements Serializable {
    private static final long serialVersionUID = 1;

    public static final Curve FLAT = new Curve(List.of(), new double[0]);

    private final List<Term> terms;
    private final double[] coefficients;

    Curve(List<Term> terms, double[] coefficients) {
        this.terms = List.copyOf(terms);
        this.coefficients = coefficients;
    }

    /** Its number of terms. */
    public int size() {
        return terms.size();
    }

    List<Term> terms() {
        return terms;
    }

    /** This curve without the lines of columns that have no bend, which a lasso estimates better. */
    Curve bends() {
        Set<Integer> bent = terms.stream()
                .filter(term -> !term.isLine() && !term.isProduct())
                .map(term -> term.first().column())
                .collect(Collectors.toSet());
        int[] left = Vectors.rowsWhere(
                terms.size(),
                k -> !terms.get(k).isLine()
                        || bent.contains(terms.get(k).first().column()));
        return new Curve(Arrays.stream(left).mapToObj(terms::get).toList(), Vectors.select(coefficients, left));
    }

    /** With each term replaced in turn, given its coefficient. */
    Curve withTerms(BiFunction<Term, Double, Term> replacement) {
        return new Curve(
                IntStream.range(0, coefficients.length)
                        .mapToObj(k -> replacement.apply(terms.get(k), coefficients[k]))
                        .toList(),
                coefficients);
    }

    public Curve times(double multiple) {
        return multiple == 0
                ? FLAT
                : new Curve(terms, Vectors.of(coefficients.length, k -> multiple * coefficients[k]));
    }

    /** Its value in each row of a table that has the columns it was found on, in the same order. */
    public double[] at(Table table) {
        double[] sums = new double[table.rowCount()];
        for (int k = 0; k < coefficients.length; k++) {
            Vectors.addMultiple(sums, coefficients[k], terms.get(k).values(table), 0, sums.length);
        }
        return sums;
    }
}
