package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.StabilityMeasure;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.tree.RankedTable;
import dev.cdt.learn.tree.TreeGrower;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/** Measures teachers' stability on the same pairs of resamples. A resample is a set of weights over one ranking. */
public record Bootstrap(Options options, Workers workers, Journal journal, ProgressListener listener)
        implements StabilityMeasure {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Pair(double[] ssi, List<Set<String>> first, List<Set<String>> second) {}

    @Inject
    public Bootstrap {}

    @Override
    public Map<String, Measured> measure(Study training, Map<String, double[]> effects, int pairs, Seed seed) {
        Map<String, Measured> stability = new LinkedHashMap<>();
        AtomicInteger done = new AtomicInteger();
        Runnable step = () ->
                listener.progress("Measuring stability", done.getAndIncrement() / (double) pairs / effects.size());
        int[] rows = sampleRows(training.rowCount(), seed.split("stability rows"));
        Study study = rows.length == training.rowCount() ? training : training.select(rows);
        RankedTable ranked = RankedTable.of(study.covariates(), workers);
        effects.forEach((id, predicted) -> stability.put(
                id,
                Vectors.isConstant(predicted)
                        ? new Measured(Collections.nCopies(ResampledTree.DEPTH, Double.NaN), List.of())
                        : summarise(resample(
                                study,
                                ranked,
                                Vectors.select(predicted, rows),
                                pairs,
                                seed.split("stability"),
                                step))));
        return stability;
    }

    private int[] sampleRows(int rows, Seed seed) {
        int most = options.get(EngineOptions.STABILITY_ROWS);
        if (rows > most) {
            journal.note("stability.rows", most + " of " + rows);
        }
        return Vectors.sampleRows(rows, most, seed);
    }

    private Pair[] resample(
            Study study, RankedTable ranked, double[] effects, int count, Seed resamples, Runnable step) {
        int[] clusters = study.clusters();
        int clusterCount = study.clusterCount();
        double[] weights = study.weights();
        BiFunction<TreeGrower, Seed, ResampledTree> grow = (grower, seed) -> {
            int[] draws = new int[clusterCount];
            SplittableRandom random = seed.random();
            for (int i = 0; i < clusterCount; i++) {
                draws[random.nextInt(clusterCount)]++;
            }
            return new ResampledTree(
                    grower,
                    study.covariates(),
                    effects,
                    Vectors.of(weights.length, row -> weights[row] * draws[clusters[row]]));
        };
        Pair[] pairs = new Pair[count];
        workers.forEach(pairs.length, () -> new TreeGrower(ranked, workers), (grower, index) -> {
            Seed seed = resamples.split(index);
            ResampledTree first = grow.apply(grower, seed.split(0));
            ResampledTree second = grow.apply(grower, seed.split(1));
            pairs[index] = new Pair(first.similarity(second), first.features, second.features);
            step.run();
        });
        return pairs;
    }

    private static Measured summarise(Pair[] pairs) {
        List<Double> ssi = new ArrayList<>();
        List<Map<String, Double>> frequencies = new ArrayList<>();
        for (int depth = 0; depth < ResampledTree.DEPTH; depth++) {
            double sum = 0;
            Map<String, Double> uses = new TreeMap<>();
            for (Pair pair : pairs) {
                sum += pair.ssi()[depth];
                pair.first().get(depth).forEach(feature -> uses.merge(feature, 1.0, Double::sum));
                pair.second().get(depth).forEach(feature -> uses.merge(feature, 1.0, Double::sum));
            }
            uses.replaceAll((feature, count) -> count / (2 * pairs.length));
            ssi.add(sum / pairs.length);
            frequencies.add(uses);
        }
        return new Measured(ssi, frequencies);
    }
}
