package dev.cdt.learn.forest;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A forest whose trees were kept, to predict any number of tables. */
final class KeptForest implements Model, Serializable {
    private static final long serialVersionUID = 1;

    private final ColumnCoder[] coders;
    private final Moments moments;
    private final FlatTree[] trees;

    /** These stay behind when the forest is sent elsewhere. */
    private final transient double @Nullable [] outOfBag;

    KeptForest(ForestData data, FlatTree[] trees, double[] outOfBag) {
        this.coders = data.coders;
        this.moments = data.moments;
        this.trees = trees;
        this.outOfBag = outOfBag;
    }

    @Override
    public double[] predict(Table covariates) {
        Query query = new Query(Query.encode(coders, covariates, Workers.of(1)), covariates.rowCount(), moments);
        int[] rows = Vectors.allRows(covariates.rowCount());
        query.add(Arrays.stream(trees).map(tree -> new Query.Visit(tree, rows)).toList());
        return moments.predictions(List.of(query.sums), covariates.rowCount());
    }

    @Override
    public Optional<double[]> trainingPredictions() {
        return Optional.ofNullable(outOfBag).map(double[]::clone);
    }
}
