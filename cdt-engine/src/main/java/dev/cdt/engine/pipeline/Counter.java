package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Table;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.StrataCounts;
import dev.cdt.engine.design.UsedRows;
import dev.cdt.engine.run.Roles;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Screens and counts batches of rows in any process, as one machine does its table. */
public final class Counter implements Serializable {
    private static final long serialVersionUID = 1;

    private final Roles roles;
    private final List<String> costColumns;
    private final Census census;

    /** A batch's rows that the analysis uses. It never leaves its process. */
    public static final class Used {
        final UsedRows screened;

        private Used(UsedRows screened) {
            this.screened = screened;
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
    }

    Counter(Roles roles, List<String> costColumns, Arms arms, Optional<StrataCounts> strata) {
        this.costColumns = costColumns;
        this.roles = roles;
        this.census = new Census(arms, strata);
    }

    /** One for the same arms and strata, which has counted nothing. */
    public Counter empty() {
        return new Counter(roles, costColumns, census.arms(), census.strata());
    }

    /** A first pass over the rows, which only a study with strata needs. */
    public static final class StrataPass implements Serializable {
        private static final long serialVersionUID = 1;

        private final StrataCounts counts;

        private StrataPass(StrataCounts counts) {
            this.counts = counts;
        }

        public void add(Used batch) {
            counts.add(batch.screened);
        }

        public void merge(StrataPass other) {
            counts.merge(other.counts);
        }
    }

    public boolean hasStrata() {
        return census.strata().isPresent();
    }

    public StrataPass startStrata() {
        return new StrataPass(new StrataCounts(roles, census.arms()));
    }

    /** One that knows every stratum's arms, and has counted nothing else. It refuses strata that are too small. */
    public Counter knowing(StrataPass all) {
        all.counts.requireLarge();
        return new Counter(roles, costColumns, census.arms(), Optional.of(all.counts));
    }

    /** Takes all the values that a column of the plan has in the used rows, in their order. */
    public void list(String column, List<String> values) {
        census.list(column, values);
    }

    /**
     * Screens a batch without counting it.
     *
     * @param place what messages call the batch's row with this index
     */
    public Used screen(Table batch, IntFunction<String> place) {
        return new Used(new UsedRows(batch, roles, census, place));
    }

    /** Counts a batch, and refuses a bad value in any column that has a role. */
    public void add(Used batch) {
        census.add(batch.screened);
        costColumns.forEach(column -> census.addCosts(batch.screened, column));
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
