package dev.cdt.engine.document;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.split.ArmCounts;
import dev.cdt.engine.subgroups.Sides;
import dev.cdt.engine.subgroups.SplitTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes the tree's nodes, each with its counts and the spread of the teacher's effects in it. */
final class TreeSection {
    private final Learned learned;
    private final List<ArmCounts> heldOut;
    private final RuleWording wording;
    private final Table covariates;
    private final double[] weights;
    private final Function<int[], ArmCounts> counter;
    private final List<Entries> nodes = new ArrayList<>();

    TreeSection(Learned learned, List<ArmCounts> heldOut, RuleWording wording) {
        this.learned = learned;
        this.heldOut = heldOut;
        this.wording = wording;
        covariates = learned.training().covariates();
        weights = learned.training().weights();
        counter = ArmCounts.counter(learned.training());
    }

    List<Entries> nodes(ArmCounts allHeldOut) {
        int[] all = Vectors.allRows(covariates.rowCount());
        if (learned.rules().isPartition()) {
            addBranch(SplitTree.of(learned.rules()), null, Rule.of(), all, 0);
            return nodes;
        }
        int root = add(null, Rule.of(), null, all, List.of(allHeldOut));
        for (int g = 0; g < heldOut.size(); g++) {
            Rule rule = learned.rules().rules().get(g);
            add(root, rule, g + 1, rule.rows(covariates), heldOut.subList(g, g + 1));
        }
        return nodes;
    }

    private void addBranch(SplitTree tree, @Nullable Integer parent, Rule edge, int[] rows, int firstLeaf) {
        int id = add(
                parent,
                edge,
                tree.isLeaf() ? Integer.valueOf(firstLeaf + 1) : null,
                rows,
                heldOut.subList(firstLeaf, firstLeaf + tree.leafCount()));
        if (!tree.isLeaf()) {
            Sides sides = Sides.of(tree.condition(), covariates, rows);
            addBranch(tree.left(), id, Rule.of(tree.condition()), sides.left(), firstLeaf);
            addBranch(
                    tree.right(),
                    id,
                    Rule.of(tree.condition().negate()),
                    sides.right(),
                    firstLeaf + tree.left().leafCount());
        }
    }

    private int add(
            @Nullable Integer parent, Rule edge, @Nullable Integer subgroup, int[] rows, List<ArmCounts> leaves) {
        ArmCounts training = counter.apply(rows);
        nodes.add(new Entries()
                .put("id", nodes.size() + 1)
                .put("parent", parent)
                .put("label", wording.describe(edge))
                .put("subgroup", subgroup)
                .put("trainTreated", training.treated())
                .put("trainControl", training.control())
                .put("treated", leaves.stream().mapToLong(ArmCounts::treated).sum())
                .put("control", leaves.stream().mapToLong(ArmCounts::control).sum())
                .put("teacherEffects", spread(rows)));
        return nodes.size();
    }

    private Entries spread(int[] rows) {
        double[] effects = Vectors.select(learned.teacherEffects(), rows);
        double[] rowWeights = Vectors.select(weights, rows);
        Entries spread = new Entries()
                .put("mean", Vectors.mean(effects, rowWeights))
                .put("sd", Math.sqrt(Vectors.variance(effects, rowWeights) * rows.length / (rows.length - 1)));
        Arrays.sort(effects);
        List<String> quartiles = List.of("min", "q1", "median", "q3", "max");
        for (int quarter = 0; quarter <= 4; quarter++) {
            double position = (effects.length - 1) * quarter / 4.0;
            double below = effects[(int) position];
            spread.put(quartiles.get(quarter), below + (position % 1) * (effects[(int) Math.ceil(position)] - below));
        }
        return spread;
    }
}
