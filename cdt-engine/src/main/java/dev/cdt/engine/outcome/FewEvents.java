package dev.cdt.engine.outcome;

import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.SummedEstimates;
import dev.cdt.engine.estimand.Tally;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Where an arm has few events, a standard error from the rows is too small, or 0, and an adjusted rate is mostly the
 * model's. There the observed rates stand in for any estimator, with score intervals.
 *
 * @param summed has the groups' twins, if the outcome has events
 * @param binary if not, the outcome is mostly 0, and a rate says nothing of its size
 * @param sizes of the whole study's events
 * @param unseen by group, a variance to add where censored times, which give no observed rate, have few events
 */
public record FewEvents(
        Tally tally,
        SummedEstimates summed,
        boolean binary,
        boolean clustered,
        EventSizes sizes,
        IntToDoubleFunction unseen) {
    public static final int FEW = 10;

    /** Wilson's interval allows for about so many events where it sees none. */
    private static final double UNSEEN_EVENTS = 3.84;

    /** A group's estimate, or what stands in for it. */
    public Reported report(int group, Estimate estimate) {
        if (!binary) {
            // The plain difference is of the same rows as the overall effect, and its twin does not sum events.
            int counted = group == Groups.UNADJUSTED ? Groups.OVERALL : group;
            return Reported.of(
                    in(counted) ? ofSizes(counted, estimate) : widened(estimate, unseen.applyAsDouble(group)));
        }
        return (in(group) ? ofRates(group) : Reported.of(estimate))
                .withEvents(Optional.of(tally.totals().counts(tally.groups().twin(group))));
    }

    /** An arm with few outcomes that are not 0 gets the variance of some more, of the sizes that the whole study has. */
    private Estimate ofSizes(int group, Estimate estimate) {
        List<Rate> arms = List.of(rate(group, 0), rate(group, 1));
        if (arms.stream().allMatch(arm -> arm.value() == 0)) {
            return Reported.UNKNOWN;
        }
        return widened(
                estimate,
                arms.stream()
                        .filter(this::isFew)
                        .mapToDouble(arm -> UNSEEN_EVENTS * sizes.meanSquare() / (arm.rows() * arm.rows()))
                        .sum());
    }

    private Reported ofRates(int group) {
        Rate treated = rate(group, 1);
        Rate control = rate(group, 0);
        Bounds bounds = treated.minus(control);
        return new Reported(
                bounds.asEstimate(Double.POSITIVE_INFINITY)
                        .withArmMeans(
                                ArmMeans.of(treated.value(), control.value(), variance(treated), variance(control), 0)),
                bounds,
                treated.over(control),
                Optional.empty());
    }

    public boolean in(int group) {
        return tally.groups().events()
                && tally.totals().counts(group).allowsEstimate()
                && (isFew(rate(group, 0)) || isFew(rate(group, 1)));
    }

    private boolean isFew(Rate rate) {
        return (binary ? rate.rarer() : rate.value() * rate.rows()) < FEW - 0.5;
    }

    /**
     * Weights and clusters lower the count of rows (Korn and Graubard), and light events raise it again, as far as the
     * rate's own variance allows. With no events, all rows' clustering is assumed.
     */
    private Rate rate(int group, int arm) {
        Rate own = independent(group, arm);
        double effect = clustered || lightness(own.value()) > 1
                ? designEffect(own.rarer() > 0 ? group : Groups.OVERALL, arm)
                : 1;
        return new Rate(own.value(), own.rows() / effect);
    }

    private double lightness(double rate) {
        return binary && rate > 0.5 ? sizes.lightOthers() : sizes.lightEvents();
    }

    private Rate independent(int group, int arm) {
        double rate = arm == 1 ? means(group).treated() : means(group).control();
        return new Rate(
                rate,
                lightness(rate) * tally.totals().effectiveRows(tally.groups().twin(group), arm));
    }

    private double designEffect(int group, int arm) {
        double robust = arm == 1 ? means(group).treatedVariance() : means(group).controlVariance();
        double independent = variance(independent(group, arm));
        return independent > 0 ? Math.max(1, robust / independent) : 1;
    }

    private ArmMeans means(int group) {
        return summed.estimate(tally.groups().twin(group)).armMeans().orElseThrow();
    }

    private static Estimate widened(Estimate estimate, double variance) {
        if (variance == 0) {
            return estimate;
        }
        Estimate wider = Estimate.of(estimate.effect(), Math.hypot(estimate.standardError(), Math.sqrt(variance)))
                .withDegreesOfFreedom(estimate.degreesOfFreedom());
        return estimate.armMeans().map(wider::withArmMeans).orElse(wider);
    }

    private static double variance(Rate rate) {
        return rate.value() * (1 - rate.value()) / rate.rows();
    }
}
