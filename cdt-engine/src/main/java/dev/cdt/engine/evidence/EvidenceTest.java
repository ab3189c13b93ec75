package dev.cdt.engine.evidence;

import java.util.List;

/**
 * The test of whether the effect differs at all: the harmonic mean of the sources' p-values (Wilson 2019), weighted by their
 * shares of the level. {@link Examination#test} builds it.
 *
 * @param sources the covariates first; one that had nothing to test is absent, and the others have its share
 * @param risk each row's predicted outcome, whatever its arm
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record EvidenceTest(CovariateTest covariates, List<Source> sources, double[] risk, Sequence.Scored teacher) {
    /** One source, with the p-value that it would have alone. */
    public record Source(String name, double share, double p) {}

    public double p() {
        return Math.min(1, 1 / inverse(sources));
    }

    /** A source's p-value, once it has allowed for its share. None is less than the test's. */
    double adjusted(Source source) {
        return Math.max(p(), Math.min(1, source.p() / share(source)));
    }

    /** A covariate is named only if the test passes, and is then judged among the covariates alone. */
    double adjustedCovariate(double p) {
        return Math.max(p(), p);
    }

    /** The largest p-value, up to the level, with which the covariates would make the test pass, given the other sources. */
    public double levelOfCovariates(double level) {
        double share = share(sources.get(0));
        return share / Math.max(share / level, 1 / level - inverse(sources.subList(1, sources.size())));
    }

    private double inverse(List<Source> some) {
        return some.stream().mapToDouble(source -> share(source) / source.p()).sum();
    }

    private double share(Source source) {
        return source.share() / sources.stream().mapToDouble(Source::share).sum();
    }
}
