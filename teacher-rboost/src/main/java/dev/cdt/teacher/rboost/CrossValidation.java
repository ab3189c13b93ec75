package dev.cdt.teacher.rboost;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import ml.dmlc.xgboost4j.java.DMatrix;

/** Scores settings by boosting all folds in step until their total loss stops falling. It owns native memory. */
final class CrossValidation implements AutoCloseable {
    /** Bounds the predictions held at once, whatever the patience. */
    private static final int LONGEST_STRETCH = 16;

    private final Problem problem;
    private final Workers workers;
    private final Seed seed;
    private final int[][] heldOutRows;
    private final DMatrix[] training;
    private final DMatrix[] heldOut;

    private CrossValidation(Problem problem, int folds, Seed seed, Workers workers) {
        this.problem = problem;
        this.workers = workers;
        this.seed = seed;
        heldOutRows = new int[folds][];
        training = new DMatrix[folds];
        heldOut = new DMatrix[folds];
    }

    /** Sets up the folds, does some work with them, and frees them however it ends. */
    static <T> T with(Problem problem, Folds folds, Seed seed, Workers workers, Function<CrossValidation, T> work) {
        try (CrossValidation validation = new CrossValidation(problem, folds.count(), seed, workers)) {
            workers.forEach(folds.count(), fold -> {
                validation.heldOutRows[fold] = folds.inside(fold);
                validation.training[fold] = problem.matrix(folds.outside(fold));
                validation.heldOut[fold] = problem.matrix(validation.heldOutRows[fold]);
            });
            return work.apply(validation);
        }
    }

    Score score(Setting setting, int mostRounds, int patience) {
        Boosting[] boosters = new Boosting[training.length];
        try {
            workers.forEach(
                    boosters.length,
                    fold -> boosters[fold] = new Boosting(problem, training[fold], setting, seed.split(fold)));
            return boost(boosters, setting, mostRounds, patience);
        } finally {
            Stream.of(boosters).filter(Objects::nonNull).forEach(Boosting::close);
        }
    }

    private Score boost(Boosting[] boosters, Setting setting, int mostRounds, int patience) {
        List<float[]> best = List.of();
        double bestLoss = Double.POSITIVE_INFINITY;
        int bestRounds = 0;
        int rounds = 0;
        while (rounds < mostRounds && rounds - bestRounds < patience) {
            // No stop can come sooner than this, so the folds need not meet before it.
            int stretch = Math.min(LONGEST_STRETCH, Math.min(mostRounds - rounds, patience - (rounds - bestRounds)));
            List<float[][]> predictions = workers.map(boosters.length, fold -> advance(boosters[fold], fold, stretch));
            for (int step = 0; step < stretch; step++) {
                List<float[]> byFold = new ArrayList<>();
                double loss = 0;
                for (int fold = 0; fold < boosters.length; fold++) {
                    byFold.add(predictions.get(fold)[step]);
                    loss += problem.loss(heldOutRows[fold], byFold.get(fold));
                }
                rounds++;
                if (loss < bestLoss) {
                    best = byFold;
                    bestLoss = loss;
                    bestRounds = rounds;
                }
            }
        }
        return new Score(setting, bestRounds, bestLoss, inRowOrder(best));
    }

    /** Adds trees, and returns the held-out predictions after each. */
    private float[][] advance(Boosting booster, int fold, int rounds) {
        float[][] predictions = new float[rounds][];
        for (int round = 0; round < rounds; round++) {
            workers.checkCancelled();
            booster.addTree();
            predictions[round] = booster.predict(heldOut[fold]);
        }
        return predictions;
    }

    private double[] inRowOrder(List<float[]> byFold) {
        double[] predictions = new double[problem.rowCount()];
        for (int fold = 0; fold < heldOutRows.length; fold++) {
            for (int i = 0; i < heldOutRows[fold].length; i++) {
                predictions[heldOutRows[fold][i]] = problem.scale.restore(byFold.get(fold)[i]);
            }
        }
        return predictions;
    }

    @Override
    public void close() {
        Stream.concat(Stream.of(training), Stream.of(heldOut))
                .filter(Objects::nonNull)
                .forEach(DMatrix::dispose);
    }
}
