package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.sums.ArmTotals;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Rows with their scores and groups, and without their covariates. */
public final class ScoredRows extends UnitRows {
    private static final long serialVersionUID = 1;

    private final ArmScores adjusted;

    /** Unused unless the whole study's groups are summed. */
    private final ArmScores plain;
    /** Whether each outcome is not 0, weighted by its inverse propensity; null unless the groups have twins. */
    private final @Nullable ArmScores events;

    private final BitSet treatedRows = new BitSet();
    private final Groups numbering;
    private final Groups.Membership groups;

    /** Empty without strata. */
    private final int[] strata;

    /** For groups without twins. */
    public ScoredRows(Study rows, ArmScores adjusted, Groups groups, int[] heldOutRows) {
        this(rows, adjusted, null, groups, heldOutRows);
    }

    public ScoredRows(Scores rows, ArmScores adjusted, Groups groups, int[] heldOutRows) {
        this(rows.study(), adjusted, groups.events() ? events(rows) : null, groups, heldOutRows);
    }

    private ScoredRows(Study rows, ArmScores adjusted, @Nullable ArmScores events, Groups groups, int[] heldOutRows) {
        super(rows);
        this.events = events;
        this.numbering = groups;
        Arrays.stream(rows.treatedRows()).forEach(treatedRows::set);
        this.adjusted = adjusted;
        this.plain = groups.whole() ? ArmScores.observed(Strata.levelled(rows)) : adjusted;
        this.groups = groups.of(Factor.testable(rows), heldOutRows);
        this.strata = rows.isStratified() ? Strata.ids(rows) : new int[0];
    }

    private static ArmScores events(Scores rows) {
        double[] outcome = rows.study().outcome();
        return ArmScores.observed(Strata.levelled(rows.study(), rows.propensities(1))
                .withOutcome(Vectors.of(outcome.length, row -> outcome[row] == 0 ? 0 : 1)));
    }

    @Override
    IntFunction<Unit> cursor() {
        return new Cursor()::at;
    }

    private final class Cursor implements Unit {
        private final ArmTotals adjustedTotals = new ArmTotals();
        private final ArmTotals plainTotals = new ArmTotals();
        private final ArmTotals eventTotals = new ArmTotals();
        private int row;

        Unit at(int index) {
            row = index;
            adjustedTotals.clear();
            plainTotals.clear();
            eventTotals.clear();
            for (int arm = 0; arm < 2; arm++) {
                adjustedTotals.add(arm, adjusted.value(arm, row), adjusted.weight(arm, row));
                if (numbering.whole()) {
                    plainTotals.add(arm, plain.value(arm, row), plain.weight(arm, row));
                }
                if (events != null) {
                    eventTotals.add(arm, events.value(arm, row), events.weight(arm, row));
                }
            }
            return this;
        }

        private int arm() {
            return treatedRows.get(row) ? 1 : 0;
        }

        @Override
        public int cell() {
            return strata.length == 0 ? NO_CELL : 2 * strata[row] + arm();
        }

        @Override
        public void forEachGroup(Visitor visitor) {
            int treated = arm();
            for (int group : groups.patterns()[groups.ofRow()[row]]) {
                visitor.visit(group, group == Groups.UNADJUSTED ? plainTotals : adjustedTotals, treated, 1 - treated);
                if (events != null) {
                    long had = events.value(treated, row) == 0 ? 0 : 1;
                    visitor.visit(
                            numbering.twin(group),
                            group == Groups.UNADJUSTED ? plainTotals : eventTotals,
                            had * treated,
                            had * (1 - treated));
                }
            }
        }
    }
}
