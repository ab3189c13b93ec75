package dev.cdt.student.cart;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The subtrees from smallest to largest, each with its cross-validated error relative to the root's risk. */
record CpTable(List<Row> rows) {
    record Row(double cp, double error, double standardError) {}

    /** The cp of the smallest subtree whose error is within this many standard errors of the least. */
    double cpWithin(double standardErrors) {
        Row best = Collections.min(rows, Comparator.comparingDouble(Row::error));
        return rows.stream()
                .filter(row -> row.error() <= best.error() + standardErrors * best.standardError())
                .findFirst()
                .orElse(best)
                .cp();
    }
}
