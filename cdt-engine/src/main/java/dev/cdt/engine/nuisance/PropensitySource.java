package dev.cdt.engine.nuisance;

import com.google.inject.Inject;
import dev.cdt.api.data.Study;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.split.Split;
import dev.cdt.engine.wording.Words;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Finds the propensities that teacher, validation and estimator all use: constant, supplied or cross-fitted. */
public final class PropensitySource {
    private final Run run;
    private final Nuisances nuisances;

    @Inject
    PropensitySource(Run run, Nuisances nuisances) {
        this.run = run;
        this.nuisances = nuisances;
    }

    public Propensities find(Cohort cohort, Split split) {
        Study study = cohort.study();
        double share = Vectors.mean(study.treatment(), study.weights());
        if (cohort.propensities().isPresent()) {
            double[] given = cohort.propensities().get();
            return clip(
                    Vectors.select(given, split.trainingRows()),
                    Vectors.select(given, split.holdoutRows()),
                    share,
                    Optional.empty());
        }
        if (run.settings().propensitiesVary()) {
            Nuisances.CrossFit<PropensityModel, double[]> fit =
                    nuisances.propensities(split.training(), run.seed("propensity"));
            double[] holdout = fit.model().predict(split.holdout().covariates(), run.workers());
            return clip(fit.outOfFold(), holdout, share, Optional.of(fit.model()));
        }
        double constant = Objects.requireNonNullElse(run.settings().propensity(), share);
        if (Math.abs(constant - share) > 4 * Math.sqrt(constant * (1 - constant) / study.clusterCount())) {
            run.warn("--propensity is " + Words.rounded(constant) + ", but a share of " + Words.rounded(share)
                    + " was treated, which is too far off for chance. Check the value, or drop the flag.");
        }
        return new Propensities(
                Vectors.of(split.trainingRows().length, row -> constant),
                Vectors.of(split.holdoutRows().length, row -> constant),
                false,
                new Propensities.Clip(constant, constant),
                0,
                Optional.empty());
    }

    /** A rare arm has small propensities everywhere, and that is no lack of overlap: the bounds follow its share. */
    private Propensities clip(double[] training, double[] holdout, double share, Optional<PropensityModel> model) {
        double margin = run.get(EngineOptions.CLIP);
        Propensities.Clip clip = new Propensities.Clip(
                Math.min(margin, share < 0.1 ? share / 10 : 1),
                1 - Math.min(margin, share > 0.9 ? (1 - share) / 10 : 1));
        long clipped = DoubleStream.concat(Arrays.stream(training), Arrays.stream(holdout))
                .filter(value -> clip.apply(value) != value)
                .count();
        if (clipped > 0) {
            run.warn("Clipped the propensities of " + Words.count(clipped, "row") + " to between "
                    + Words.rounded(clip.lower())
                    + " and " + Words.rounded(clip.upper())
                    + ". The arms overlap poorly there, so estimates lean on the"
                    + " outcome model. Consider limiting the data to people who could have had either arm.");
        }
        return new Propensities(
                Arrays.stream(training).map(clip::apply).toArray(),
                Arrays.stream(holdout).map(clip::apply).toArray(),
                true,
                clip,
                clipped,
                model);
    }
}
