package dev.cdt.engine.scoring;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.intake.Strata;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;

/** Finds the propensities that teacher, validation and estimator all use: constant, supplied or cross-fitted. */
public record PropensitySource(
        Settings settings, Nuisances nuisances, Options options, Workers workers, Journal journal) {

    @Inject
    public PropensitySource {}

    public Propensities find(Split split) {
        double share = split.cohort().census().treatedShare();
        if (split.cohort().propensities().isPresent()) {
            return clip(split.cohort().propensities().get(), share, List.of());
        }
        if (split.study().isStratified()) {
            double[] shares = Strata.shares(split.study());
            DoubleSummaryStatistics range = Arrays.stream(shares).summaryStatistics();
            return new Propensities(
                    shares,
                    range.getMin() < range.getMax(),
                    new Propensities.Clip(range.getMin(), range.getMax()),
                    0,
                    List.of());
        }
        if (settings.propensitiesVary()) {
            Nuisances.CrossFit<List<Model>, double[]> fit =
                    nuisances.propensities(split.training(), settings.seed("propensity"));
            double[] holdout = Propensities.predict(fit.model(), split.heldOutCovariates(), workers);
            return clip(split.join(fit.outOfFold(), holdout), share, fit.model());
        }
        double constant = Objects.requireNonNullElse(settings.propensity(), share);
        if (Math.abs(constant - share)
                > 4 * Math.sqrt(constant * (1 - constant) / split.study().clusterCount())) {
            journal.warn("--propensity is " + Words.rounded(constant) + ", but a share of " + Words.rounded(share)
                    + " was treated, which is too far off for chance. Check the value, or drop the flag.");
        }
        return new Propensities(
                Vectors.of(split.study().rowCount(), row -> constant),
                false,
                new Propensities.Clip(constant, constant),
                0,
                List.of());
    }

    /** A rare arm has small propensities everywhere, and that is no lack of overlap: the bounds follow its share. */
    private Propensities clip(double[] values, double share, List<Model> folds) {
        double margin = options.get(EngineOptions.CLIP);
        Propensities.Clip clip = new Propensities.Clip(
                Math.min(margin, share < 0.1 ? share / 10 : 1),
                1 - Math.min(margin, share > 0.9 ? (1 - share) / 10 : 1));
        long clipped = clip.count(values);
        if (clipped > 0) {
            journal.warn(clip.describe(clipped, "row") + " The arms overlap poorly there, so estimates lean on the"
                    + " outcome model. Consider limiting the data to people who could have had either arm"
                    + (settings.observational() && settings.target() == Target.ALL
                            ? ", or --target treated or overlap."
                            : "."));
        }
        return new Propensities(clip.apply(values), true, clip, clipped, folds);
    }
}
