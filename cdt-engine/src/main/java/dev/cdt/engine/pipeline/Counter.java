package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Table;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.UsedRows;
import dev.cdt.engine.run.Roles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Screens and counts batches of rows in any process, as one machine does its table. Its sums are exact. */
public final class Counter implements Serializable {
    private static final long serialVersionUID = 1;

    private final Roles roles;
    private final Census census;

    /** A batch's rows that the analysis uses. It never leaves its process. */
    public static final class Used {
        final Table table;
        final UsedRows screened;
        private final Roles roles;

        private Used(Table table, UsedRows screened, Roles roles) {
            this.table = table;
            this.screened = screened;
            this.roles = roles;
        }

        /** Each one's index in the batch. */
        public int[] rows() {
            return screened.rows();
        }

        /** 1 if it was treated, else 0. */
        public double[] treatment() {
            return screened.treatment();
        }

        /** The user's own split. */
        public Optional<boolean[]> heldOut() {
            return screened.heldOut();
        }

        /** The clusters of some of the batch's rows in order of appearance, as a study numbers them; none without clusters. */
        List<String> clusterNames(int[] rows) {
            return roles.cluster() == null
                    ? List.of()
                    : Arrays.stream(rows)
                            .mapToObj(table.column(roles.cluster())::text)
                            .distinct()
                            .toList();
        }
    }

    Counter(Roles roles, Arms arms) {
        this.roles = roles;
        this.census = new Census(arms);
    }

    /** One for the same arms, which has counted nothing. */
    public Counter empty() {
        return new Counter(roles, census.arms());
    }

    /**
     * Screens a batch without counting it.
     *
     * @param place what messages call the batch's row with this index
     */
    public Used screen(Table batch, IntFunction<String> place) {
        return new Used(batch, new UsedRows(batch, roles, census.arms(), place), roles);
    }

    /** Counts a batch, and refuses a bad value in any column that has a role. */
    public void add(Used batch) {
        census.add(batch.screened);
        // Reading these checks them, before any time is spent on a teacher.
        batch.screened.propensities();
        batch.screened.clusters();
    }

    public void merge(Counter other) {
        census.merge(other.census);
    }

    public long usedRows() {
        return census.used();
    }

    Census census() {
        return census;
    }
}
