package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.design.RuleWording;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes the tree's nodes, each with its counts and the spread of the teacher's effects in it. */
final class TreeSection {
    private final RuleSet rules;
    private final double[] teacherEffects;
    private final List<ArmCounts> heldOut;
    private final RuleWording wording;
    private final Table covariates;
    private final double[] weights;
    private final Function<int[], ArmCounts> counter;
    private final List<Format.Node> nodes = new ArrayList<>();

    TreeSection(Split split, double[] teacherEffects, Estimates estimates, RuleWording wording) {
        Study training = split.training();
        this.rules = estimates.rules();
        this.teacherEffects = teacherEffects;
        this.heldOut = estimates.counts();
        this.wording = wording;
        covariates = training.covariates();
        weights = training.weights();
        // Given rules leave one node, of all the rows, in memory or not.
        counter = split.origin() == Origin.GIVEN ? rows -> estimates.used() : ArmCounts.counter(training);
    }

    List<Format.Node> nodes(ArmCounts allHeldOut) {
        int[] all = Vectors.allRows(covariates.rowCount());
        if (rules.isPartition()) {
            addBranch(SplitTree.of(rules), null, Rule.of(), all, 0);
            return nodes;
        }
        int root = add(null, Rule.of(), null, all, List.of(allHeldOut));
        for (int g = 0; g < heldOut.size(); g++) {
            Rule rule = rules.rules().get(g);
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
        nodes.add(new Format.Node(
                nodes.size() + 1,
                Optional.ofNullable(parent),
                wording.describe(edge),
                Optional.ofNullable(subgroup),
                training.treated(),
                training.control(),
                leaves.stream().mapToLong(ArmCounts::treated).sum(),
                leaves.stream().mapToLong(ArmCounts::control).sum(),
                spread(rows)));
        return nodes.size();
    }

    private Format.Spread spread(int[] rows) {
        if (rows.length == 0) {
            return new Format.Spread(
                    Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        }
        double[] effects = Vectors.select(teacherEffects, rows);
        double[] rowWeights = Vectors.select(weights, rows);
        double mean = Vectors.mean(effects, rowWeights);
        double deviation = Math.sqrt(Vectors.variance(effects, rowWeights) * rows.length / (rows.length - 1));
        double[] sorted = RankedColumn.sorted(effects);
        double[] quartiles = Vectors.of(5, quarter -> {
            double position = (effects.length - 1) * quarter / 4.0;
            double below = sorted[(int) position];
            return below + (position % 1) * (sorted[(int) Math.ceil(position)] - below);
        });
        return new Format.Spread(mean, deviation, quartiles[0], quartiles[1], quartiles[2], quartiles[3], quartiles[4]);
    }
}
