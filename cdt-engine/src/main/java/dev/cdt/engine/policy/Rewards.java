package dev.cdt.engine.policy;

import dev.cdt.api.data.Study;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What each action does for some rows: its score less the control's, in the costs' money and signed so that more is better,
 * less its cost.
 *
 * @param byAction from the control on, whose reward is 0
 */
record Rewards(Study study, List<double[]> byAction) {

    /** Before any cost. The worth of a unit of the outcome is negative where a low one is best. */
    static Rewards gross(Scores table, double worth) {
        return new Rewards(
                table.study(),
                IntStream.range(0, table.armCount())
                        .mapToObj(table::effects)
                        .map(effects -> Vectors.of(effects.length, row -> worth * effects[row]))
                        .toList());
    }

    /** Some rows of each action's values. */
    static List<double[]> select(List<double[]> values, int[] rows) {
        return values.stream().map(own -> Vectors.select(own, rows)).toList();
    }

    Rewards select(int[] rows) {
        return new Rewards(study.select(rows), select(byAction, rows));
    }

    /** Less a multiple of some values for each action. */
    Rewards less(double multiple, List<double[]> values) {
        return new Rewards(
                study,
                IntStream.range(0, values.size())
                        .mapToObj(action -> Vectors.along(byAction.get(action), values.get(action), -multiple))
                        .toList());
    }

    /** Each row's reward for its own action. */
    double[] earned(int[] actionOfRow) {
        return Vectors.of(actionOfRow.length, row -> byAction.get(actionOfRow[row])[row]);
    }
}
