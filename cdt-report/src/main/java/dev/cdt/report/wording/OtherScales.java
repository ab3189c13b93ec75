package dev.cdt.report.wording;

import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.Result;
import java.util.Optional;

/** Says so where the effect differs on one scale and not on another. */
final class OtherScales {
    private OtherScales() {}

    /** Of the found subgroups, or of the evidence test where there are none. */
    static Optional<String> of(Result result, Evidence evidence) {
        boolean holdsOut = new Narrative(result).holdsOut();
        return result.otherScale().flatMap(other -> {
            if (!other.comparesSubgroups()) {
                return sentence(
                        result, "across the covariates", evidence.found(), other.scale(), other.p(), evidence.level());
            }
            // A search of all rows flatters its subgroups on any scale, so there only a lack of difference says
            // anything.
            boolean differs = result.heterogeneity()
                    .map(test -> test.p() <= evidence.level())
                    .orElse(!holdsOut && evidence.found());
            return sentence(result, "among these subgroups", differs, other.scale(), other.p(), evidence.level())
                    .filter(text -> evidence.found()
                            && (differs || result.heterogeneity().isPresent()));
        });
    }

    /** Of one planned factor. */
    static Optional<String> of(Result result, PlannedFactor factor, double level) {
        return factor.ratioTest()
                .or(factor::differenceTest)
                .filter(other -> factor.outcome().equals(result.study().outcome()) && !Double.isNaN(other.p()))
                .flatMap(other -> sentence(
                        result,
                        "by " + factor.name(),
                        factor.interaction().p() <= level,
                        other.scale(),
                        other.p(),
                        level));
    }

    private static Optional<String> sentence(
            Result result, String where, boolean differs, String scale, double p, double level) {
        if (differs == (p <= level)) {
            return Optional.empty();
        }
        Measure measure = new Measure(result);
        String own = measure.isPlain() ? measure.noun("difference") : measure.noun();
        String other = measure.noun(scale);
        if (differs) {
            return Optional.of("The scale matters: the " + own + " varies " + where + ", but the " + other
                    + " does not clearly (" + Numbers.pIs(p) + ")."
                    + (measure.isPlain()
                            ? " So the treatment may act in the same proportion for all, which --scale " + scale
                                    + " tests."
                            : ""));
        }
        return Optional.of("The scale matters: the " + other + " varies " + where + " (" + Numbers.pIs(p)
                + "), though the " + own + " does not clearly."
                + (result.estimand().instrument().isPresent()
                        ? " Differences in compliance could explain that."
                        : measure.isRatio()
                                ? " One ratio for all gives differences that vary with baseline risk."
                                : ""));
    }
}
