package dev.cdt.engine.scoring;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.intake.ArmCounts;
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
import java.util.stream.Collectors;

/** Finds the propensities that teacher, validation and estimator all use: constant, supplied or cross-fitted. */
public record PropensitySource(
        Settings settings, Nuisances nuisances, Options options, Workers workers, Journal journal) {

    private static final int FEWEST_TO_REFIT = 20;

    @Inject
    public PropensitySource {}

    public Propensities find(Split split) {
        double share = split.cohort().census().treatedShare();
        if (split.cohort().propensities().isPresent()) {
            if (settings.observational()) {
                regions(split.study(), split.cohort().propensities().get());
            }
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
            Nuisances.CrossFit<List<Model>, double[]> fit = estimate(split);
            return clip(inAllRows(split, fit), share, fit.model());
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

    /** A model that smooths over a region is wrong around it too, so it is fitted again without those rows. */
    private Nuisances.CrossFit<List<Model>, double[]> estimate(Split split) {
        Study training = split.training();
        Nuisances.CrossFit<List<Model>, double[]> smooth =
                nuisances.propensities(training, settings.seed("propensity"));
        List<Region> regions = regions(split.study(), inAllRows(split, smooth));
        double[] outOfFold =
                Region.fill(Vectors.of(training.rowCount(), row -> Double.NaN), regions, training.covariates());
        int[] others = Vectors.rowsWhere(outOfFold.length, row -> Double.isNaN(outOfFold[row]));
        if (regions.isEmpty() || ArmCounts.counter(training).apply(others).fewest() < FEWEST_TO_REFIT) {
            return smooth;
        }
        Nuisances.CrossFit<List<Model>, double[]> rest =
                nuisances.propensities(training.select(others), settings.seed("propensity"));
        Vectors.scatter(rest.outOfFold(), others, outOfFold);
        return new Nuisances.CrossFit<>(
                rest.model().stream()
                        .<Model>map(fold -> new Region.Around(fold, regions))
                        .toList(),
                outOfFold);
    }

    private double[] inAllRows(Split split, Nuisances.CrossFit<List<Model>, double[]> fit) {
        return split.join(fit.outOfFold(), Propensities.predict(fit.model(), split.heldOutCovariates(), workers));
    }

    /** Finds the regions that lack an arm, and names them. */
    private List<Region> regions(Study study, double[] propensities) {
        List<Region> regions = EmptyRegions.in(study, propensities, settings.seed("design rows"), workers);
        if (regions.isEmpty()) {
            return regions;
        }
        boolean haveControls = regions.stream().allMatch(Region::lacksTreated);
        String message = regions.stream()
                .map(region -> region.describe(study.covariates()))
                .collect(Collectors.joining(" ", "The arms do not overlap everywhere. ", ""));
        if (settings.target() == Target.OVERLAP || (settings.target() == Target.TREATED && haveControls)) {
            journal.warn(message + " Under --target " + settings.target()
                    + " such rows count for little, and the effects say nothing of them.");
        } else {
            journal.caveat(message
                    + " The effect there is the models' guess, and the intervals do not allow for that. Use --target "
                    + (haveControls ? "treated or " : "") + "overlap, or leave those rows out.");
        }
        return regions;
    }

    /** A rare arm has small propensities everywhere, and that is no lack of overlap: the bounds follow its share. */
    private Propensities clip(double[] values, double share, List<Model> folds) {
        double margin = options.get(EngineOptions.CLIP);
        Propensities.Clip clip = new Propensities.Clip(
                Math.min(margin, share < 0.1 ? share / 10 : 1),
                1 - Math.min(margin, share > 0.9 ? (1 - share) / 10 : 1));
        long clipped = clip.count(values);
        boolean matters = switch (settings.target()) {
            case ALL -> clipped > 0;
            case TREATED -> Arrays.stream(values).anyMatch(value -> value > clip.upper());
            case OVERLAP -> false;
        };
        if (matters) {
            journal.warn(clip.describe(clipped, "row") + " The arms overlap poorly there, so estimates lean on the"
                    + " outcome model. Consider limiting the data to people who could have had either arm"
                    + (settings.observational() && settings.target() == Target.ALL
                            ? ", or --target treated or overlap."
                            : "."));
        }
        return new Propensities(clip.apply(values), true, clip, clipped, folds);
    }
}
