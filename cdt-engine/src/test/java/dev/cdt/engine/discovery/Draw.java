package dev.cdt.engine.discovery;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A simulated trial whose outcome model is exact for the controls, with the parts that a check is made from. */
record Draw(Scores scores) {
    static final Limits LIMITS = new Limits(0.05, 16, 15);

    static Draw of(long seed, int rows, double noise, ToDoubleFunction<double[]> effect) {
        Study study = Trial.simulate(seed, rows, 3, noise, effect).study();
        double[] control = study.covariates().column("x3").toArray();
        return new Draw(Scores.of(study, Vectors.of(rows, row -> 0.5), () -> new double[][] {control, control}));
    }

    static SplitTree stump(String feature, double threshold) {
        return SplitTree.split(Condition.lessThan(feature, threshold), SplitTree.LEAF, SplitTree.LEAF);
    }

    Table table() {
        return scores.study().covariates();
    }

    int[] all() {
        return Vectors.allRows(table().rowCount());
    }

    RowEffects observed() {
        return new RowEffects(table(), scores.effects(), scores.study().weights());
    }

    RowEffects teacher(ToDoubleFunction<double[]> effect) {
        return new RowEffects(
                table(),
                Arrays.stream(table().toRows()).mapToDouble(effect).toArray(),
                scores.study().weights());
    }

    Contrast contrast() {
        return Contrast.ofEffects(scores);
    }

    SplitTree checkTree(SplitTree student, RowEffects teacher, Limits limits, String... confirmed) {
        return new TreeCheck(student, teacher, observed(), contrast(), limits, Workers.of(1)).check(List.of(confirmed));
    }

    List<Rule> checkRules(List<Rule> proposed, RowEffects teacher, Limits limits) {
        return new RuleCheck(teacher, observed(), contrast(), limits, Workers.of(1))
                .check(proposed)
                .rules();
    }
}
