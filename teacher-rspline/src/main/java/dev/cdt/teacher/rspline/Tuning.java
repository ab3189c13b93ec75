package dev.cdt.teacher.rspline;

import dev.cdt.api.data.Folds;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Option;
import dev.cdt.learn.linear.LassoPath;
import dev.cdt.learn.linear.LinearModel;
import java.util.List;

/** How this module's lassos choose their penalty. */
final class Tuning {
    static final Option<Integer> FOLDS = Option.integer("folds", 10, 2, 100, "Folds for choosing the penalty.");
    static final Option<String> PENALTY = Option.choice(
            "penalty",
            "min",
            List.of("min", "1se"),
            "The penalty with the least cross-validated error, or the largest within one standard error of it.");

    private Tuning() {}

    static LinearModel choose(LassoPath path, Folds folds, Context context) {
        if (folds.count() < 2) {
            context.warn("A lasso was given a single row or cluster, which cannot be cross-validated, so it fitted a"
                    + " constant. It needs more clusters to use the covariates.");
        }
        return context.get(PENALTY).equals("min") ? path.atMinimum() : path.atOneStandardError();
    }
}
