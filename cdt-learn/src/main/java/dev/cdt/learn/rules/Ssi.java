package dev.cdt.learn.rules;

import java.util.Arrays;

/** The Jaccard subgroup similarity index, from the table of counts and never from the pairs of rows. */
public final class Ssi {
    private Ssi() {}

    /** The index of two partitions, given how many rows are in each group of the first and each of the second. */
    public static double of(long[][] counts) {
        long[][] transposed = new long[counts[0].length][counts.length];
        for (int a = 0; a < counts.length; a++) {
            for (int b = 0; b < transposed.length; b++) {
                transposed[b][a] = counts[a][b];
            }
        }
        return (meanOverGroups(counts, transposed) + meanOverGroups(transposed, counts)) / 2;
    }

    private static double meanOverGroups(long[][] counts, long[][] transposed) {
        long[] otherSizes = Arrays.stream(transposed)
                .mapToLong(group -> Arrays.stream(group).sum())
                .toArray();
        double sum = 0;
        int groups = 0;
        for (long[] group : counts) {
            long size = 0;
            long togetherInBoth = 0;
            long togetherInOther = 0;
            for (int b = 0; b < group.length; b++) {
                size += group[b];
                togetherInBoth += group[b] * (group[b] - 1);
                togetherInOther += group[b] * (otherSizes[b] - 1);
            }
            long togetherInEither = size * (size - 1) + togetherInOther - togetherInBoth;
            sum += togetherInEither == 0 ? 0 : (double) togetherInBoth / togetherInEither;
            groups += size > 0 ? 1 : 0;
        }
        return sum / groups;
    }
}
