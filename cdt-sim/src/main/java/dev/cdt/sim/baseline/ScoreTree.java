package dev.cdt.sim.baseline;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/** No teacher at all: CART is grown on each row's doubly robust score, and pruned by cross-validation. */
final class ScoreTree extends Baseline {
    static final String ID = "dr-cart";

    @Override
    public String id() {
        return ID;
    }

    @Override
    public Set<Capability> capabilities() {
        return EnumSet.of(Capability.CLUSTERS, Capability.WEIGHTS, Capability.OUT_OF_SAMPLE_PREDICTIONS);
    }

    @Override
    public Optional<String> estimator() {
        return Optional.of("aipw");
    }

    @Override
    public Model fit(Study study, Context context) {
        double[] z = study.treatment();
        double[] y = study.outcome();
        double[] e = context.propensities();
        double[] m0 = context.controlOutcomes();
        double[] m1 = context.treatedOutcomes();
        double[] scores = new double[y.length];
        Arrays.setAll(scores, i -> m1[i] - m0[i] + (z[i] == 1 ? (y[i] - m1[i]) / e[i] : (m0[i] - y[i]) / (1 - e[i])));
        return trainingOnly(scores);
    }
}
