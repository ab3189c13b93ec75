package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.scores.Scorer;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts the contrasts' scores together. Each contrast's models also predict the other arms' rows, and its propensity
 * gives its arm's odds against the control (Begg and Gray 1984).
 */
public record ArmScoring(Checks checks, Workers workers) {
    @Inject
    public ArmScoring {}

    Scores scores(Split whole, List<ArmFit> fits) {
        if (fits.size() == 1) {
            return fits.get(0).search().scores();
        }
        Cohort cohort = whole.cohort();
        List<int[]> rows =
                IntStream.rangeClosed(1, fits.size()).mapToObj(cohort::rowsOf).toList();
        List<double[]> odds =
                new ArrayList<>(List.of(Vectors.ones(cohort.study().rowCount())));
        List<double[]> controls = new ArrayList<>();
        List<double[]> predictions = new ArrayList<>();
        for (int k = 0; k < fits.size(); k++) {
            double[][] both = predictions(whole, rows.get(k), fits.get(k));
            controls.add(both[0]);
            predictions.add(both[1]);
            odds.add(odds(cohort, k, rows.get(k), fits.get(k)));
        }
        predictions.add(0, Vectors.average(controls));
        double[] total = odds.stream().reduce(Vectors::plus).orElseThrow();
        Scores scores = Scores.ofArms(
                withOutcomes(cohort.study(), rows, fits),
                cohort.arms(),
                odds.stream()
                        .map(own -> Vectors.of(total.length, row -> own[row] / total[row]))
                        .toArray(double[][]::new),
                () -> predictions.toArray(double[][]::new));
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
        double[] among = Vectors.select(
                Vectors.plus(fits.scores().propensities(0), fits.scores().propensities(arm)),
                fits.split().cohort().rowsOf(arm));
        double[] weights = fit.split().study().weights();
        Split split = fit.split()
                .withStudy(fit.split().study().withWeights(Vectors.of(among.length, i -> weights[i] / among[i])));
        return new ArmFit(
                split,
                fit.outcome(),
                fit.propensities(),
                fit.comparability(),
                fit.learned(),
                fit.scoring().with(split),
                fit.estimand(),
                fit.search());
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

    /** Each row's odds of one arm against the control: 0 in a stratum that lacks the arm. */
    private double[] odds(Cohort cohort, int k, int[] own, ArmFit fit) {
        Study study = cohort.study();
        if (!cohort.chances().isEmpty()) {
            double[] any = Propensities.Clip.NONE.apply(cohort.propensities().orElseThrow());
            return Vectors.of(
                    any.length,
                    row -> Math.max(
                                    Propensities.Clip.NONE.lower(),
                                    cohort.chances().get(k)[row])
                            / (1 - any[row]));
        }
        Scorer scorer = fit.scoring().forOtherRows();
        double[] chances;
        if (study.isStratified()) {
            int[] strata = study.strata();
            double[] byStratum = new double[Arrays.stream(strata).max().orElseThrow() + 1];
            Vectors.scatter(
                    Strata.shares(fit.outcome().split().study()),
                    Arrays.stream(own).map(row -> strata[row]).toArray(),
                    byStratum);
            double[] shares = Vectors.select(byStratum, strata);
            double[] modelled = scorer.propensityFolds().isEmpty()
                    ? shares
                    : scorer.clip()
                            .apply(scorer.propensities(Propensities.withShares(study.covariates(), shares), workers));
            chances = Vectors.of(shares.length, row -> shares[row] == 0 ? 0 : modelled[row]);
        } else {
            chances = scorer.clip().apply(scorer.propensities(study.covariates(), workers));
        }
        Vectors.scatter(fit.propensities().values(), own, chances);
        return Arrays.stream(chances).map(chance -> chance / (1 - chance)).toArray();
    }

    private static int[] without(int[] rows, int[] own) {
        return Arrays.stream(rows)
                .filter(row -> Arrays.binarySearch(own, row) < 0)
                .toArray();
    }
}
