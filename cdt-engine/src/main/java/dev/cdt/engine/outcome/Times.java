package dev.cdt.engine.outcome;

import com.google.common.primitives.Ints;
import dev.cdt.api.data.Study;
import dev.cdt.engine.design.Split;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Rows that were followed until an event, or until they were censored.
 *
 * @param study whose outcome is each row's time
 * @param events 1 where the time is an event's, and 0 where it is censored
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Times(Study study, double[] events) {
    static Times of(Split split) {
        return new Times(split.study(), split.cohort().events().orElseThrow().happened());
    }

    Times select(int[] rows) {
        return new Times(study.select(rows), Vectors.select(events, rows));
    }

    Times with(Study replacement) {
        return new Times(replacement, events);
    }

    int[] rowsOf(int arm) {
        return arm == 1 ? study.treatedRows() : study.controlRows();
    }

    /** An arm's times, from the shortest. */
    double[] sorted(int arm) {
        double[] times = Vectors.select(study.outcome(), rowsOf(arm));
        Arrays.sort(times);
        return times;
    }

    /** An arm's rows in runs of equal times, from the shortest. */
    int[][] ties(int arm) {
        return ties(study.outcome(), rowsOf(arm));
    }

    /** Each stratum's rows in such runs. Without strata, all rows are one. */
    List<int[][]> tiesByStratum() {
        double[] times = study.outcome();
        int[] strata = study.strata();
        return IntStream.range(0, strata.length)
                .boxed()
                .collect(Collectors.groupingBy(row -> strata[row], TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(rows -> ties(times, Ints.toArray(rows)))
                .toList();
    }

    /** The same rows, with no event counted after this time. */
    Times until(double end) {
        double[] times = study.outcome();
        return new Times(study, Vectors.of(times.length, row -> times[row] <= end ? events[row] : 0));
    }

    private static int[][] ties(double[] times, int[] rows) {
        double[] distinct =
                Arrays.stream(Vectors.select(times, rows)).sorted().distinct().toArray();
        int[] runOf = Arrays.stream(rows)
                .map(row -> Arrays.binarySearch(distinct, times[row]))
                .toArray();
        int[] sizes = new int[distinct.length];
        Arrays.stream(runOf).forEach(run -> sizes[run]++);
        int[][] runs = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
        for (int i = 0; i < rows.length; i++) {
            runs[runOf[i]][--sizes[runOf[i]]] = rows[i];
        }
        return runs;
    }

    /** The standard error of a statistic on which each row has this influence, allowing for clusters. */
    double standardError(double[] influence) {
        int[] clusters = study.clusters();
        double[] sums = new double[study.clusterCount()];
        for (int row = 0; row < clusters.length; row++) {
            sums[clusters[row]] += influence[row];
        }
        return Math.sqrt(Vectors.dot(sums, sums) * (study.isClustered() ? sums.length / (sums.length - 1.0) : 1));
    }
}
