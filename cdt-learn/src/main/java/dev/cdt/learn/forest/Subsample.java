package dev.cdt.learn.forest;

import java.util.SplittableRandom;

/** One tree's draw: the rows that choose its splits, those that fill its leaves, and those out of the bag. Reusable. */
final class Subsample {
    private static final byte SPLITS = 1;
    private static final byte FILLS = 2;

    private final ForestData data;
    private final int drawn;
    private final byte[] roles;

    /** Each list is in increasing order, which keeps reads of the columns close together. */
    final int[] splitting;

    final int[] filling;
    final int[] outOfBag;
    int splittingCount;
    int fillingCount;
    int outOfBagCount;

    Subsample(ForestData data, double fraction) {
        this.data = data;
        drawn = Math.max(1, (int) (fraction * data.clusterCount));
        roles = new byte[data.clusterCount];
        splitting = new int[data.rows];
        filling = new int[data.rows];
        outOfBag = new int[data.rows];
    }

    /** A uniform integer below a bound, by one multiplication. */
    static int below(SplittableRandom random, int bound) {
        return (int) (((random.nextLong() >>> 32) * bound) >>> 32);
    }

    void draw(SplittableRandom random) {
        deal(random.nextLong());
        listRows();
    }

    /** Selection sampling: each cluster takes a role with the chance that its open places have among the clusters left. */
    private void deal(long seed) {
        long state = seed;
        int toSplit = drawn / 2;
        int toDraw = drawn;
        for (int i = 0; i < roles.length; i++) {
            // The top half of Knuth's MMIX generator, which takes one multiplication.
            state = state * 6364136223846793005L + 1442695040888963407L;
            int place = (int) (((state >>> 32) * (roles.length - i)) >>> 32);
            int splits = (place - toSplit) >>> 31;
            int isDrawn = (place - toDraw) >>> 31;
            toSplit -= splits;
            toDraw -= isDrawn;
            roles[i] = (byte) (FILLS * isDrawn - splits);
        }
    }

    private void listRows() {
        int splits = 0;
        int fills = 0;
        for (int row = 0; row < data.rows; row++) {
            int role = roles[data.clusters[row]];
            splitting[splits] = row;
            filling[fills] = row;
            outOfBag[row - splits - fills] = row;
            splits += role & SPLITS;
            fills += role >> 1;
        }
        splittingCount = splits;
        fillingCount = fills;
        outOfBagCount = data.rows - splits - fills;
    }
}
