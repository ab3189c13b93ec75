package dev.cdt.engine.design;

import com.google.common.collect.Streams;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Roles;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Each stratum's rows in each arm, counted over all the rows, for a sample or a batch that has only some of them. Every sum is
 * exact, so parts merge alike in any order.
 */
public final class StrataCounts implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_STRATA = 10_000;

    /** Of the rows. Small strata must be kept whole, which no sample by rows can do. */
    private static final double MOST_IN_SMALL_STRATA = 0.01;

    /** One arm of one stratum. */
    private static final class Cell implements Serializable {
        private static final long serialVersionUID = 1;

        long rows;
        BigDecimal weight = BigDecimal.ZERO;

        /** Any two of its clusters, which is enough to show that it has several. */
        final Set<String> clusters = new HashSet<>();

        void add(long more, BigDecimal theirWeight, Collection<String> theirClusters) {
            rows += more;
            weight = weight.add(theirWeight);
            theirClusters.stream().takeWhile(name -> clusters.size() < 2).forEach(clusters::add);
        }

        boolean isLone() {
            return rows == 1 || clusters.size() == 1;
        }
    }

    private final Roles roles;
    private final Arms arms;
    private final Map<String, List<Cell>> byName = new TreeMap<>();

    /** Of no rows. So far it takes no stratum to lack an arm. */
    public StrataCounts(Roles roles, Arms arms) {
        this.roles = roles;
        this.arms = arms;
    }

    /** Counts a batch that was screened before any stratum was known. */
    public void add(UsedRows used) {
        int[] ids = used.strata().orElseThrow();
        List<List<Cell>> strata = names(used.columns(roles.strata()), ids).stream()
                .map(this::cells)
                .toList();
        double[] weights = used.plain().weights();
        Optional<Column> clusters = Optional.ofNullable(roles.cluster()).map(used::column);
        for (int row = 0; row < ids.length; row++) {
            strata.get(ids[row])
                    .get((int) used.arms()[row])
                    .add(
                            1,
                            roles.weight() == null ? BigDecimal.ONE : new BigDecimal(weights[row]),
                            clusters.isPresent() ? List.of(clusters.get().text(row)) : List.of());
        }
    }

    public void merge(StrataCounts other) {
        other.byName.forEach((name, theirs) -> Streams.forEachPair(
                cells(name).stream(), theirs.stream(), (own, more) -> own.add(more.rows, more.weight, more.clusters)));
    }

    /** Refuses pairs and small blocks. */
    public void requireLarge() {
        List<List<Cell>> used =
                byName.values().stream().filter(cells -> !lacksAnArm(cells)).toList();
        long small = used.stream()
                .filter(cells -> rows(cells) < Strata.ROWS_OF_A_COVARIATE
                        || cells.stream().anyMatch(Cell::isLone))
                .mapToLong(StrataCounts::rows)
                .sum();
        double share =
                (double) small / used.stream().mapToLong(StrataCounts::rows).sum();
        if (share > MOST_IN_SMALL_STRATA) {
            throw tooSmall(Words.percent(share) + " of the rows are in strata that have fewer than "
                    + Strata.ROWS_OF_A_COVARIATE + " rows, or only one row or cluster in an arm");
        }
    }

    /** Of a table's rows. One without a stratum is kept, to be refused by name. */
    IntPredicate lacksAnArm(Table table) {
        int[] ids = Strata.crossed(table, roles.strata());
        List<Boolean> lacking = names(table, ids).stream()
                .map(name -> byName.containsKey(name) && lacksAnArm(byName.get(name)))
                .toList();
        return row -> ids[row] >= 0 && lacking.get(ids[row]);
    }

    /** Some used rows with their strata, numbered as all rows' are, and with those strata's weight in each arm. */
    Study stratify(Study study, UsedRows used) {
        int[] own = used.strata().orElseThrow();
        List<String> names = names(used.columns(roles.strata()), own);
        int[] places = Levels.positions(names, List.copyOf(byName.keySet()), -1);
        if (Arrays.stream(places).anyMatch(place -> place < 0)) {
            throw new InputException("The strata changed between two readings of the data. Write it to files first.");
        }
        List<double[]> weights = IntStream.range(0, arms.names().size())
                .mapToObj(arm -> Vectors.select(
                        Vectors.of(
                                places.length,
                                id -> cells(names.get(id)).get(arm).weight.doubleValue()),
                        own))
                .toList();
        return Strata.withTotals(study, Arrays.stream(own).map(id -> places[id]).toArray(), weights);
    }

    /** Each crossed id's values, which name it in any batch. */
    private List<String> names(Table table, int[] ids) {
        String[] names = new String[Arrays.stream(ids).max().orElse(-1) + 1];
        for (int row = 0; row < ids.length; row++) {
            int at = row;
            if (ids[row] >= 0 && names[ids[row]] == null) {
                names[ids[row]] = roles.strata().stream()
                        .map(column -> table.column(column).text(at))
                        .map(text -> text.length() + ":" + text)
                        .collect(Collectors.joining());
            }
        }
        return List.of(names);
    }

    private List<Cell> cells(String name) {
        if (byName.size() == MOST_STRATA && !byName.containsKey(name)) {
            throw tooSmall("there are over 10,000 of them");
        }
        return byName.computeIfAbsent(
                name,
                unused -> Stream.generate(Cell::new).limit(arms.names().size()).toList());
    }

    private boolean lacksAnArm(List<Cell> cells) {
        return !arms.suffice(IntStream.range(0, cells.size())
                .map(arm -> cells.get(arm).rows > 0 ? 1 << arm : 0)
                .sum());
    }

    private static long rows(List<Cell> cells) {
        return cells.stream().mapToLong(cell -> cell.rows).sum();
    }

    private InputException tooSmall(String why) {
        return new InputException(
                "The strata of " + Words.quotedList(roles.strata()) + " are too small for Spark: " + why
                        + ". Drop --strata, and name them with --cluster. If their treated shares differ, give those with --propensity too.");
    }
}
