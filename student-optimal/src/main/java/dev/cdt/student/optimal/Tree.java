package dev.cdt.student.optimal;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The best tree found for some rows.
 *
 * @param gain minus infinity if the rows are too few even for a leaf
 * @param bound the most that a tree of its depth could gain if leaves had no least size
 * @param split null for a leaf
 */
record Tree(double gain, double bound, Tree.@Nullable Split split) {
    /** Stands for a leaf whose gain is counted in its parent's. */
    static final Tree LEAF = new Tree(0, 0, null);

    /** One of a feature's orders. */
    @SuppressWarnings("ArrayRecordComponent") // Compared only by identity.
    record Axis(Feature feature, int[] order, int[] places) {
        int place(int row) {
            return places[feature.codes()[row]];
        }
    }

    /** Rows up to and including the last place go left. */
    record Split(Axis axis, int last, Tree left, Tree right) {}

    /** The better of the two, and this one in a tie, with the higher bound. */
    Tree or(Tree other, double tolerance) {
        Tree better = other.gain > gain + tolerance ? other : this;
        return new Tree(better.gain, Math.max(bound, other.bound), better.split);
    }

    /** The leaves from left to right, each with its conditions after the path's. */
    List<Rule> leaves(Rule path, int[] rows) {
        if (split == null) {
            return List.of(path);
        }
        Axis axis = split.axis();
        int last = split.last();
        int[] left = Arrays.stream(rows).filter(row -> axis.place(row) <= last).toArray();
        int[] right = Arrays.stream(rows).filter(row -> axis.place(row) > last).toArray();
        Condition condition = axis.feature().separating(left, right);
        return Stream.concat(
                        split.left().leaves(path.and(condition), left).stream(),
                        split.right().leaves(path.and(condition.negate()), right).stream())
                .toList();
    }
}
