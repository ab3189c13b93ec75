package dev.cdt.engine.design;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An order of a cohort's rows and covariates that depends on what they hold, and not on how the file listed them. */
public final class StandardOrder {
    private final int[] order;

    public StandardOrder(Cohort cohort) {
        Study study = cohort.study();
        List<IntToDoubleFunction> keys = new ArrayList<>();
        byName(study.covariates()).columns().forEach(column -> keys.add(column::get));
        Stream.of(
                        List.of(study.outcome(), study.weights()),
                        cohort.events().map(Events::happened).stream().toList(),
                        List.of(study.treatment()),
                        cohort.chances())
                .flatMap(List::stream)
                .forEach(values -> keys.add(row -> values[row]));
        int[] ranks = ranks(study.rowCount(), keys);
        // Rows that are alike are told apart by the other rows of their stratum and of their cluster.
        List<IntToDoubleFunction> ties = new ArrayList<>(List.of(row -> ranks[row]));
        int[] strata = study.strata();
        for (int[] groups : List.of(strata, study.clusters())) {
            long[] signatures = new long[Arrays.stream(groups).max().orElseThrow() + 1];
            IntStream.range(0, ranks.length)
                    .forEach(row ->
                            signatures[groups[row]] += Seed.of(ranks[row]).bits());
            ties.add(row -> (double) signatures[groups[row]]);
            ties.add(row -> groups[row]);
        }
        order = sorted(ranks.length, comparator(ties));
    }

    /** For each place in this order, the cohort's row. */
    public int[] rows() {
        return order.clone();
    }

    /** The cohort's rows in this order, with their strata numbered as they first appear. The covariates keep their places. */
    public Study apply(Study study) {
        Study sorted = study.select(order);
        Map<Integer, Integer> numbers = new HashMap<>();
        return study.isStratified()
                ? sorted.withStrata(Arrays.stream(sorted.strata())
                        .map(id -> numbers.computeIfAbsent(id, unused -> numbers.size()))
                        .toArray())
                : sorted;
    }

    Cohort apply(Cohort cohort) {
        return cohort.select(order)
                .withStudy(apply(
                        cohort.study().withCovariates(byName(cohort.study().covariates()))));
    }

    private static Table byName(Table table) {
        return table.withColumns(table.columns().stream()
                .sorted(Comparator.comparing(Column::name))
                .toList());
    }

    /** Rows with equal keys share a rank. */
    private static int[] ranks(int rows, List<IntToDoubleFunction> keys) {
        Comparator<Integer> comparator = comparator(keys);
        int[] order = sorted(rows, comparator);
        int[] ranks = new int[rows];
        for (int i = 1; i < rows; i++) {
            ranks[order[i]] = ranks[order[i - 1]] + (comparator.compare(order[i - 1], order[i]) == 0 ? 0 : 1);
        }
        return ranks;
    }

    private static int[] sorted(int rows, Comparator<Integer> comparator) {
        return IntStream.range(0, rows)
                .boxed()
                .sorted(comparator)
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static Comparator<Integer> comparator(List<IntToDoubleFunction> keys) {
        return (first, second) -> {
            int order = 0;
            for (int k = 0; order == 0 && k < keys.size(); k++) {
                order = Double.compare(
                        keys.get(k).applyAsDouble(first), keys.get(k).applyAsDouble(second));
            }
            return order;
        };
    }
}
