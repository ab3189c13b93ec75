package dev.cdt.engine.scores;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;

/** Finds the propensities that teacher, validation and estimator all use: constant, supplied or cross-fitted. */
public record PropensitySource(Settings settings, Nuisances nuisances, Options options, Workers workers) {

    private static final int FEWEST_TO_REFIT = 20;

    @Inject
    public PropensitySource {}

    public Propensities find(Split split) {
        double share = split.cohort().census().treatedShare();
        if (split.cohort().propensities().isPresent()) {
            double[] given =
                    Propensities.Clip.NONE.apply(split.cohort().propensities().get());
            return new Propensities(
                    given,
                    true,
                    Propensities.Clip.NONE,
                    0,
                    List.of(),
                    settings.observational() ? regions(split, given) : List.of());
        }
        if (settings.observational()) {
            return estimate(split, share);
        }
        if (split.study().isStratified()) {
            double[] shares = Strata.shares(split.study());
            DoubleSummaryStatistics range = Arrays.stream(shares).summaryStatistics();
            return new Propensities(
                    shares,
                    range.getMin() < range.getMax(),
                    new Propensities.Clip(range.getMin(), range.getMax()),
                    0,
                    List.of(),
                    List.of());
        }

        double constant = Objects.requireNonNullElse(settings.propensity(), share);

        return new Propensities(
                Vectors.of(split.study().rowCount(), row -> constant),
                false,
                new Propensities.Clip(constant, constant),
                0,
                List.of(),
                List.of());
    }

    /** A model that smooths over a region is wrong around it too, so it is fitted again without those rows. */
    private Propensities estimate(Split read, double share) {
        Split split = withStrataShares(read);
        Study training = split.training();
        Seed seed = split.origin().seed(settings).split("propensity");
        Nuisances.CrossFit<List<Model>, double[]> smooth = nuisances.propensities(training, seed);
        List<Region> regions = regions(read, inAllRows(split, smooth));
        double[] outOfFold =
                Region.fill(Vectors.of(training.rowCount(), row -> Double.NaN), regions, training.covariates());
        int[] others = Vectors.rowsWhere(outOfFold.length, row -> Double.isNaN(outOfFold[row]));
        if (regions.isEmpty() || ArmCounts.counter(training).apply(others).fewest() < FEWEST_TO_REFIT) {
            return clip(inAllRows(split, smooth), share, smooth.model(), regions);
        }
        Nuisances.CrossFit<List<Model>, double[]> rest = nuisances.propensities(training.select(others), seed);
        Vectors.scatter(rest.outOfFold(), others, outOfFold);
        List<Model> folds = rest.model().stream()
                .<Model>map(fold -> new Region.Around(fold, regions))
                .toList();
        Table covariates = training.covariates();
        List<Region> judged = regions.stream()
                .map(region -> region.judgedBy(
                        Propensities.predict(
                                rest.model(), covariates.select(region.rule().rows(covariates)), workers),
                        share))
                .toList();
        if (judged.stream().allMatch(Region::gradual)) {
            return clip(inAllRows(split, smooth), share, smooth.model(), judged);
        }
        return clip(inAllRows(split, new Nuisances.CrossFit<>(folds, outOfFold)), share, folds, judged);
    }

    /** The model is told each stratum's treated share. In small strata a row's chance would depend on the other rows' covariates too. */
    private Split withStrataShares(Split split) {
        Study study = split.study();
        if (!study.isStratified()) {
            return split;
        }
        if (!Strata.makeACovariate(study)) {
            throw new InputException(
                    "With --observational, the strata of "
                            + Words.quotedList(settings.roles().strata())
                            + " are too small to estimate propensities in: they need " + Strata.ROWS_OF_A_COVARIATE
                            + " rows on average. If they are matched sets, in which the arms are already alike, drop --observational. Otherwise name them with --cluster.");
        }
        return split.withStudy(study.withCovariates(Propensities.withShares(study.covariates(), Strata.shares(study))));
    }

    private double[] inAllRows(Split split, Nuisances.CrossFit<List<Model>, double[]> fit) {
        return split.join(fit.outOfFold(), Propensities.predict(fit.model(), split.heldOutCovariates(), workers));
    }

    private List<Region> regions(Split split, double[] propensities) {
        return EmptyRegions.in(
                split.study(), propensities, split.origin().seed(settings).split("design rows"), workers);
    }

    /** A rare arm has small propensities everywhere, and that is no lack of overlap: the bounds follow its share. */
    private Propensities clip(double[] values, double share, List<Model> folds, List<Region> regions) {
        double margin = options.get(EngineOptions.CLIP);
        Propensities.Clip clip = new Propensities.Clip(
                Math.min(margin, share < 0.1 ? share / 10 : 1),
                1 - Math.min(margin, share > 0.9 ? (1 - share) / 10 : 1));
        return new Propensities(clip.apply(values), true, clip, clip.count(values), folds, regions);
    }
}
