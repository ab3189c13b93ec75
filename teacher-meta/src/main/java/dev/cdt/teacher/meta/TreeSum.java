package dev.cdt.teacher.meta;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import smile.base.cart.Node;

/** A constant plus a multiple of the sum of some of Smile's trees. */
final class TreeSum implements Model, Serializable {
    private static final long serialVersionUID = 1;

    private final Ranks ranks;
    private final double constant;
    private final double factor;
    private final List<Node> trees;

    /** Absent once the model has been sent elsewhere. */
    private final transient @Nullable Workers workers;

    TreeSum(Ranks ranks, double constant, double factor, List<Node> trees, Workers workers) {
        this.ranks = ranks;
        this.constant = constant;
        this.factor = factor;
        this.trees = List.copyOf(trees);
        this.workers = workers;
    }

    @Override
    public double[] predict(Table covariates) {
        RowCursor cursor = new RowCursor(ranks.of(covariates));
        double[] sums = new double[covariates.rowCount()];
        for (Node tree : trees) {
            if (workers != null) {
                workers.checkCancelled();
            }
            cursor.addPredictions(tree, 1, sums);
        }
        Arrays.setAll(sums, row -> constant + factor * sums[row]);
        return sums;
    }
}
