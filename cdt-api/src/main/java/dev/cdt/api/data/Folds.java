package dev.cdt.api.data;

import dev.cdt.api.Seed;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** An immutable division of rows for cross-validation or cross-fitting. Folds are numbered from 0. */
public final class Folds {
    private final int[] foldOfRow;
    private final int count;

    private Folds(int[] foldOfRow) {
        this.foldOfRow = foldOfRow;
        this.count = Arrays.stream(foldOfRow).max().orElse(-1) + 1;
    }

    /** Folds as given for each row. Every number from 0 to the largest must occur. */
    public static Folds of(int... foldOfRow) {
        Folds folds = new Folds(foldOfRow.clone());
        if (Arrays.stream(foldOfRow).anyMatch(fold -> fold < 0)
                || Arrays.stream(foldOfRow).distinct().count() != folds.count) {
            throw new IllegalArgumentException("Folds must be numbered from 0, with none empty.");
        }
        return folds;
    }

    /** Shuffles the clusters, then deals out the control, the mixed and the treated ones in turn. */
    static Folds deal(int[] clusters, double[] treatedShare, int count, Seed seed) {
        if (count < 2) {
            throw new IllegalArgumentException("At least 2 folds are needed, not " + count + ".");
        }
        SplittableRandom random = seed.random();
        int[] order = new int[treatedShare.length];
        for (int i = 0; i < order.length; i++) {
            int j = random.nextInt(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        int[] foldOfCluster = new int[order.length];
        int dealt = 0;
        for (int stratum = 0; stratum < 3; stratum++) {
            for (int cluster : order) {
                if (Math.floor(treatedShare[cluster]) + Math.ceil(treatedShare[cluster]) == stratum) {
                    foldOfCluster[cluster] = dealt++ % count;
                }
            }
        }
        return new Folds(
                Arrays.stream(clusters).map(cluster -> foldOfCluster[cluster]).toArray());
    }

    /** The number of folds; none is empty. */
    public int count() {
        return count;
    }

    public int foldOf(int row) {
        return foldOfRow[row];
    }

    /** The rows in a fold, in increasing order. */
    public int[] inside(int fold) {
        return IntStream.range(0, foldOfRow.length)
                .filter(row -> foldOfRow[row] == fold)
                .toArray();
    }

    /** The rows of all other folds, in increasing order. */
    public int[] outside(int fold) {
        return IntStream.range(0, foldOfRow.length)
                .filter(row -> foldOfRow[row] != fold)
                .toArray();
    }
}
