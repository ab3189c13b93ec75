package dev.cdt.engine.policy;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.subgroups.SplitTree;
import dev.cdt.learn.rows.Vectors;

/**
 * A plan, and what the held-out rows say that it is worth for each person.
 *
 * @param value against treating no one
 * @param gain against the single action
 * @param treatedShare of the held-out rows
 */
public record Policy(Planner.Plan plan, Planner.Single single, Estimate value, Estimate gain, double treatedShare) {

    public static Policy valued(Planner.Plan plan, Planner.Single single, Rewards heldOut) {
        int rows = heldOut.study().rowCount();
        int[] subgroups = SplitTree.of(plan.rules()).leafOfRow(heldOut.study().covariates(), Vectors.allRows(rows));
        double[] earned = Vectors.of(rows, row -> heldOut.byAction().get(plan.actions()[subgroups[row]])[row]);
        return new Policy(
                plan,
                single,
                heldOut.mean(earned),
                heldOut.mean(Vectors.along(earned, heldOut.byAction().get(single.action()), -single.share())),
                Vectors.mean(
                        Vectors.of(rows, row -> Math.min(1, plan.actions()[subgroups[row]])),
                        heldOut.study().weights()));
    }
}
