package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.scores.ArmScorers;
import dev.cdt.engine.scores.LeastChances;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Puts the contrasts' scores together. Each contrast's models also predict the other arms' rows. */
public record ArmScoring(Checks checks, Options options, Workers workers) {
    @Inject
    public ArmScoring {}

    Scores scores(Split whole, List<ArmFit> fits) {
        if (fits.size() == 1) {
            return fits.get(0).search().scores();
        }
        Cohort cohort = whole.cohort();
        List<int[]> rows =
                IntStream.rangeClosed(1, fits.size()).mapToObj(cohort::rowsOf).toList();
        List<double[][]> predictions = IntStream.range(0, fits.size())
                .mapToObj(k -> predictions(whole, rows.get(k), fits.get(k)))
                .toList();
        Scores scores = ArmScorers.join(
                withOutcomes(cohort.study(), rows, fits),
                cohort.arms(),
                IntStream.range(0, fits.size())
                        .mapToObj(k -> odds(cohort, k + 1, rows.get(k), fits.get(k)))
                        .toList(),
                () -> predictions);
        return fits.get(0).propensities().folds().isEmpty()
                ? scores
                : checks.overlap(scores, cohort.census().arms().names());
    }

    /**
     * A contrast whose rows stand for everyone who could have had its arm. Where propensities vary they are not like the
     * other arms' rows, so each is weighted by one over its chance of being among them.
     */
    public ArmFit forEveryone(Fits fits, int arm) {
        ArmFit fit = fits.arms().get(arm - 1);
        if (fits.arms().size() == 1
                || (!fit.split().study().isStratified() && !fit.propensities().vary())) {
            return fit;
        }
        Split split = fit.split()
                .withStudy(
                        ArmScorers.forEveryone(fit.split().study(), fits.split().cohort(), fits.scores(), arm));
        return new ArmFit(
                split,
                fit.outcome(),
                fit.propensities(),
                fit.comparability(),
                fit.learned(),
                fit.scoring().with(split),
                fit.estimand(),
                fit.search(),
                Optional.of(forOtherRows(fits)));
    }

    /** What scores rows that are not in memory, for all the arms. */
    public ArmScorers forOtherRows(Fits fits) {
        return new ArmScorers(
                fits.arms().stream().map(fit -> fit.scoring().forOtherRows()).toList(),
                fits.arms().get(0).propensities().folds().isEmpty()
                        ? null
                        : LeastChances.of(fits.scores(), options.get(EngineOptions.CLIP)));
    }

    /** Each contrast turns censored times into numbers in its own way, so a control row gets the mean of its own. */
    private static Study withOutcomes(Study study, List<int[]> rows, List<ArmFit> fits) {
        double[] means = new double[study.rowCount()];
        int[] counts = new int[means.length];
        for (int k = 0; k < fits.size(); k++) {
            double[] own = fits.get(k).search().scores().study().outcome();
            for (int i = 0; i < own.length; i++) {
                int row = rows.get(k)[i];
                means[row] += (own[i] - means[row]) / ++counts[row];
            }
        }
        return study.withOutcome(means);
    }

    /** A score is biased if its model depends on the row's arm, so the other arms' training rows get the model that the contrast's own had. */
    private double[][] predictions(Split whole, int[] own, ArmFit fit) {
        Table covariates = whole.study().covariates();
        double[][] all = new double[2][covariates.rowCount()];
        int[] training = without(whole.trainingRows(), own);
        int[] heldOut = without(whole.holdoutRows(), own);
        double[][] first = fit.learned().firstOutcomes().get().predict(covariates.select(training), workers);
        double[][] last = fit.learned().outcomes().get().predict(covariates.select(heldOut), workers);
        for (int arm = 0; arm < 2; arm++) {
            Vectors.scatter(fit.search().scores().predictions(arm), own, all[arm]);
            Vectors.scatter(first[arm], training, all[arm]);
            Vectors.scatter(last[arm], heldOut, all[arm]);
        }
        return all;
    }

    /** The contrast's own rows keep the propensities that were made without them. */
    private double[] odds(Cohort cohort, int arm, int[] own, ArmFit fit) {
        double[] odds = ArmScorers.odds(cohort, arm, fit.scoring().forOtherRows(), workers);
        if (cohort.chances().isEmpty()) {
            Vectors.scatter(
                    Arrays.stream(fit.propensities().values())
                            .map(chance -> chance / (1 - chance))
                            .toArray(),
                    own,
                    odds);
        }
        return odds;
    }

    private static int[] without(int[] rows, int[] own) {
        return Arrays.stream(rows)
                .filter(row -> Arrays.binarySearch(own, row) < 0)
                .toArray();
    }
}
