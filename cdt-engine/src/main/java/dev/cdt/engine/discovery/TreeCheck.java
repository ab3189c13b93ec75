package dev.cdt.engine.discovery;

import dev.cdt.api.Workers;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Builds a tree from those of the student's splits that the scores bear out, the most telling first.
 *
 * <p>A node may be wrong with chance level × its share of the rows. Nodes with no real heterogeneity in them are
 * disjoint, so the chance that the search makes any false split is at most the level. A node spends half of its chance on
 * its own split, and the rest on looking one split ahead, since an interaction can hide behind a split that shows little
 * by itself. The splits that are then added for confirmed moderators lie outside this bound.
 */
final class TreeCheck {
    /** How many of the student's splits a node tries. */
    private static final int PROPOSALS = 6;

    /** How many of those it looks behind, if none passes. */
    private static final int LOOK_BEHIND = 4;

    private static final double OWN_SHARE = 0.5;

    /** A node of the tree under construction. */
    private static final class Bud {
        final int[] rows;
        final int depth;

        @Nullable
        Condition condition;

        List<Bud> children = List.of();

        Bud(int[] rows, int depth) {
            this.rows = rows;
            this.depth = depth;
        }

        List<Bud> split(SplitTest test) {
            condition = test.condition();
            children = List.of(
                    new Bud(test.sides().left(), depth + 1),
                    new Bud(test.sides().right(), depth + 1));
            return children;
        }

        boolean uses(String feature) {
            return condition != null
                    && (condition.feature().equals(feature)
                            || children.stream().anyMatch(child -> child.uses(feature)));
        }

        List<Bud> leaves() {
            return condition == null
                    ? List.of(this)
                    : children.stream()
                            .flatMap(child -> child.leaves().stream())
                            .toList();
        }

        SplitTree toTree() {
            return condition == null
                    ? SplitTree.LEAF
                    : SplitTree.split(
                            condition, children.get(0).toTree(), children.get(1).toTree());
        }
    }

    /** A way to grow a bud: one split, or a split and then one of a side (0 for left, 1 for right). */
    private record Growth(Bud bud, SplitTest first, int side, Optional<SplitTest> second) {
        double gain() {
            return first.gain() + second.map(SplitTest::gain).orElse(0.0);
        }

        int splits() {
            return second.isPresent() ? 2 : 1;
        }
    }

    private final RowEffects scores;
    private final Contrast contrast;
    private final Proposals proposals;
    private final int maxDepth;
    private final int maxLeaves;
    private final Limits limits;
    private final Workers workers;

    TreeCheck(
            SplitTree student,
            RowEffects teacher,
            RowEffects scores,
            Contrast contrast,
            Limits limits,
            Workers workers) {
        this.scores = scores;
        this.contrast = contrast;
        this.proposals = new Proposals(student, teacher, scores.covariates::has, limits.minRows());
        this.maxDepth = student.depth();
        this.maxLeaves = Math.min(limits.maxSubgroups(), student.leafCount());
        this.limits = limits;
        this.workers = workers;
    }

    /**
     * Builds the tree.
     *
     * @param confirmed features already shown to matter, each of which gets a split if any leaf can bear one
     */
    SplitTree check(Collection<String> confirmed) {
        Bud root = new Bud(Vectors.allRows(scores.values.length), 0);
        PriorityQueue<Growth> queue = new PriorityQueue<>(Comparator.comparingDouble(growth -> -growth.gain()));
        growth(root).ifPresent(queue::add);
        for (int leaves = 1; leaves < maxLeaves && !queue.isEmpty(); ) {
            Growth growth = queue.remove();
            if (leaves + growth.splits() > maxLeaves) {
                continue;
            }
            leaves += growth.splits();
            List<Bud> buds = new ArrayList<>(growth.bud().split(growth.first()));
            growth.second()
                    .ifPresent(second -> buds.addAll(buds.remove(growth.side()).split(second)));
            buds.forEach(bud -> growth(bud).ifPresent(queue::add));
        }
        for (String feature : confirmed) {
            if (!root.uses(feature) && root.leaves().size() < maxLeaves) {
                strongestSplit(root.leaves(), feature)
                        .ifPresent(growth -> growth.bud().split(growth.first()));
            }
        }
        return new Placement(scores, limits.minRows()).place(root.toTree());
    }

    private Optional<Growth> growth(Bud bud) {
        if (bud.depth >= maxDepth) {
            return Optional.empty();
        }
        List<SplitTest> tests = tests(bud.rows);
        Optional<SplitTest> direct = passing(tests, bud.rows, test -> StrictMath.log(OWN_SHARE));
        if (direct.isPresent() || bud.depth + 1 >= maxDepth) {
            return direct.map(test -> new Growth(bud, test, 0, Optional.empty()));
        }
        List<Growth> ahead = new ArrayList<>();
        List<SplitTest> parents = tests.subList(0, Math.min(LOOK_BEHIND, tests.size()));
        for (SplitTest parent : parents) {
            for (int side = 0; side < 2; side++) {
                int[] rows = side == 0 ? parent.sides().left() : parent.sides().right();
                // The teacher may have tried every parent, so the child pays for that search too.
                Optional<SplitTest> child = passing(
                        tests(rows),
                        rows,
                        test -> StrictMath.log(1 - OWN_SHARE)
                                - parent.logSearch().applyAsDouble(test.z()));
                if (child.isPresent()) {
                    ahead.add(new Growth(bud, parent, side, child));
                }
            }
        }
        return ahead.stream().max(Comparator.comparingDouble(Growth::gain));
    }

    /**
     * A moderator that showed in all rows together can be too weak to show again in any one leaf. It needs no second
     * correction for the search, so it goes where it is clearest, if it is significant there at all.
     */
    private Optional<Growth> strongestSplit(List<Bud> leaves, String feature) {
        return leaves.stream()
                .filter(leaf -> leaf.depth < maxDepth)
                .flatMap(leaf -> tests(leaf.rows).stream().map(test -> new Growth(leaf, test, 0, Optional.empty())))
                .filter(growth -> growth.first().condition().feature().equals(feature)
                        && SearchSize.logP(growth.first().z()) <= StrictMath.log(limits.level()))
                .max(Comparator.comparingDouble(growth -> growth.first().z()));
    }

    /** In the teacher's order of importance. */
    private List<SplitTest> tests(int[] rows) {
        List<Proposals.Proposal> best = proposals.best(rows, PROPOSALS);
        return workers.map(best.size(), k -> SplitTest.of(best.get(k), scores, contrast, rows, limits.minRows()));
    }

    private Optional<SplitTest> passing(List<SplitTest> tests, int[] rows, ToDoubleFunction<SplitTest> logShare) {
        double allowed = StrictMath.log(limits.level() * rows.length / scores.values.length);
        return tests.stream()
                // No share is over 1, and finding one takes a pass over the rows.
                .filter(test -> test.logP() <= allowed && test.logP() <= allowed + logShare.applyAsDouble(test))
                .min(SearchSize.strongestFirst(SplitTest::logP));
    }
}
