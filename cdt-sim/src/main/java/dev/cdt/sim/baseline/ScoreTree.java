package dev.cdt.sim.baseline;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.learn.rows.Vectors;
import java.util.Optional;

/** No teacher at all: CART is grown on each row's doubly robust score, and pruned by cross-validation. */
final class ScoreTree extends Baseline {
    static final String ID = "dr-cart";

    ScoreTree() {
        super(ID, anyRows(Capability.OUT_OF_SAMPLE_PREDICTIONS));
    }

    @Override
    public Optional<String> estimator() {
        return Optional.of("aipw");
    }

    @Override
    Model fitOnce(Study study, Context context) {
        ArmScores scores = ArmScores.doublyRobust(study, context);
        return trainingOnly(Vectors.of(study.rowCount(), row -> scores.value(1, row) - scores.value(0, row)));
    }
}
