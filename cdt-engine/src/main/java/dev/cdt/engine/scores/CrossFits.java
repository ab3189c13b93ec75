package dev.cdt.engine.scores;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.engine.stage.CrossFitting;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** Fits one model without each fold, on folds that the {@link CrossFitting} stage makes and that are checked here. */
public record CrossFits(CrossFitting stage, Workers workers) {
    /** Fits the rows outside a fold, and predicts those inside it. */
    public interface Fit<M> {
        M fit(int[] outside, int[] inside, Seed seed);
    }

    @Inject
    public CrossFits {}

    /** Each fold's model. */
    public <M> List<M> fit(Study study, int count, Seed seed, DoubleConsumer progress, Fit<M> fit) {
        Folds folds = stage.folds(study.withOutcome(new double[study.rowCount()]), count, seed.split("folds"));
        check(folds, study);
        AtomicInteger done = new AtomicInteger();
        progress.accept(0);
        return workers.map(folds.count(), fold -> {
            M model = fit.fit(folds.outside(fold), folds.inside(fold), seed.split(fold));
            progress.accept((double) done.incrementAndGet() / folds.count());
            return model;
        });
    }

    private static void check(Folds folds, Study study) {
        int[] clusters = study.clusters();
        int[] foldOfCluster = new int[study.clusterCount()];
        if (folds.count() < 2 || folds.inside(0).length + folds.outside(0).length != clusters.length) {
            throw new IllegalStateException("The cross-fitting must put every row in one of two or more folds.");
        }
        IntStream.range(0, clusters.length).forEach(row -> foldOfCluster[clusters[row]] = folds.foldOf(row));
        if (IntStream.range(0, clusters.length).anyMatch(row -> foldOfCluster[clusters[row]] != folds.foldOf(row))) {
            throw new IllegalStateException("The cross-fitting put one cluster's rows in different folds.");
        }
    }
}
