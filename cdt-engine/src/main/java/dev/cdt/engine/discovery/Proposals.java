package dev.cdt.engine.discovery;

import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The student's splits that matter most to some rows, by how much of the teacher's variation they explain there. */
record Proposals(SplitTree student, RowEffects teacher, Predicate<String> allowed, int minRows) {
    /**
     * A split to try.
     *
     * @param condition never "at least": the other side's is used instead
     * @param gain positive if the teacher has the larger effect on the left
     */
    record Proposal(Condition condition, double gain) {
        boolean isThreshold() {
            return condition.operator() != Condition.Operator.IN && !condition.testsPresenceOnly();
        }

        /** Thresholds on one feature in one direction are one proposal: a teacher blurs a step into many. */
        Object kind() {
            return isThreshold() ? List.of(condition.feature(), gain > 0) : condition;
        }
    }

    List<Proposal> best(int[] rows, int most) {
        List<Proposal> all = new ArrayList<>();
        collect(student, rows, all);
        all.sort(Comparator.comparingDouble(proposal -> -Math.abs(proposal.gain())));
        Set<Object> kinds = new HashSet<>();
        return all.stream()
                .filter(proposal -> !kinds.contains(proposal.kind())
                        && Sides.of(proposal.condition(), teacher.covariates, rows)
                                        .smaller()
                                >= minRows
                        && kinds.add(proposal.kind()))
                .limit(most)
                .toList();
    }

    private void collect(SplitTree node, int[] rows, List<Proposal> into) {
        if (node.isLeaf() || rows.length < 2) {
            return;
        }
        Condition condition = node.condition();
        Sides sides = Sides.of(condition, teacher.covariates, rows);
        if (sides.smaller() > 0 && allowed.test(condition.feature())) {
            double gain = teacher.signedGain(sides);
            into.add(
                    condition.operator() == Condition.Operator.AT_LEAST
                            ? new Proposal(condition.negate(), -gain)
                            : new Proposal(condition, gain));
        }
        collect(node.left(), sides.left(), into);
        collect(node.right(), sides.right(), into);
    }
}
