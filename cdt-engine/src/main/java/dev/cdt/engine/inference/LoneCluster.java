package dev.cdt.engine.inference;

import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.outcome.FewEvents;
import dev.cdt.engine.outcome.GroupReports;
import java.util.Optional;

/**
 * A subgroup of a few clusters can have just one held out in an arm. That gives an unbiased estimate but no variance, so
 * the variance comes from the spread among the subgroup's training clusters.
 */
final class LoneCluster {
    private static final int FEWEST_TRAINING_CLUSTERS = 4;

    private LoneCluster() {}

    /** Empty for a subgroup with more held-out clusters than that, or with too little to go on. */
    static Optional<Reported> report(GroupReports heldOut, GroupReports training, int rule) {
        int group = heldOut.tally().groups().meeting(rule);
        ArmCounts own = heldOut.tally().totals().counts(group);
        ArmCounts earlier = training.tally().totals().counts(group);
        if (own.fewest() != 1
                || Math.min(own.treated(), own.control()) < FewEvents.FEW
                || earlier.fewest() < FEWEST_TRAINING_CLUSTERS) {
            return Optional.empty();
        }
        Estimate plain = heldOut.estimates().estimate(group);
        Estimate spread = training.of(group).estimate();
        // A variance has a part that falls with the clusters and a part that falls with the rows. Neither grows by
        // more.
        double growth = Math.max(
                Math.max(
                        (double) earlier.treatedClusters() / own.treatedClusters(),
                        (double) earlier.controlClusters() / own.controlClusters()),
                Math.max((double) earlier.treated() / own.treated(), (double) earlier.control() / own.control()));
        Estimate estimate = Estimate.of(plain.effect(), spread.standardError() * Math.sqrt(growth))
                .withDegreesOfFreedom(spread.degreesOfFreedom());
        return Optional.of(plain.armMeans()
                        .map(arms -> estimate.withArmMeans(
                                ArmMeans.of(arms.treated(), arms.control(), Double.NaN, Double.NaN, Double.NaN)))
                        .orElse(estimate))
                .filter(Reported::hasError)
                .map(borrowed -> heldOut.fewEvents().report(group, borrowed))
                .map(reported ->
                        new Reported(reported.estimate(), reported.bounds(), Optional.empty(), reported.events()));
    }
}
