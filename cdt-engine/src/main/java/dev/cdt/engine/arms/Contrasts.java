package dev.cdt.engine.arms;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.engine.intake.ArmCounts;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.intake.HonestSplit;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.recipe.Learned;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scoring.Scorer;
import dev.cdt.engine.scoring.Scoring;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Takes several arms apart into two-armed studies that share one split and their controls, and puts their scores together. */
public record Contrasts(Settings settings, HonestSplit honestSplit, Options options, Workers workers, Journal journal) {

    @Inject
    public Contrasts {}

    /** One split for all, which holds out the same share of each arm. */
    public Split split(Cohort cohort, int[] arms) {
        Study study = cohort.study();
        int count = cohort.census().arms().names().size();
        int[] strata = study.strata();
        Arrays.setAll(strata, row -> strata[row] * count + arms[row]);
        Split split = count == 2
                ? honestSplit.split(cohort)
                : honestSplit.split(cohort.withStudy(study.withStrata(strata))).withStudy(study);
        if (!split.searchable()) {
            throw new InputException("There are too few clusters to hold some out, which --policy and --arms need."
                    + " Add clusters, or drop those flags to get an overall effect.");
        }
        return split;
    }

    /** The rows of an arm and of the control. */
    public static int[] rows(int[] arms, int arm) {
        return Vectors.rowsWhere(arms.length, row -> arms[row] == 0 || arms[row] == arm);
    }

    /** Those rows' part of the split. It refuses an arm that is too small. */
    public Split contrast(Split whole, int[] arms, int arm) {
        Cohort all = whole.cohort();
        int[] rows = rows(arms, arm);
        if (rows.length == arms.length) {
            return whole;
        }
        Study study = all.study().select(rows);
        Cohort cohort = new Cohort(
                study,
                Arrays.stream(rows).map(row -> all.inputRows()[row]).toArray(),
                all.census().contrast(arm, study),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
        Split split = Split.of(cohort, row -> Arrays.binarySearch(whole.holdoutRows(), rows[row]) >= 0);
        honestSplit.checkTraining(ArmCounts.of(split.training()));
        Study heldOut = study.select(split.holdoutRows());
        honestSplit.checkHoldout(ArmCounts.of(heldOut), heldOut.clusterCount());
        return split;
    }

    /**
     * Every row's scores. Each contrast's models also predict the other arms' rows, and its propensity gives its arm's
     * odds against the control (Begg and Gray 1984).
     */
    public ScoreTable scores(Split whole, int[] arms, List<ArmFit> fits) {
        if (fits.size() == 1) {
            Scores scores = fits.get(0).scoring().scores();
            return new ScoreTable(
                    scores.study(),
                    arms,
                    List.of(scores.propensities(0), scores.propensities(1)),
                    List.of(scores.predictions(0), scores.predictions(1)));
        }
        List<double[]> odds = new ArrayList<>(List.of(Vectors.ones(arms.length)));
        List<double[]> controls = new ArrayList<>();
        List<double[]> predictions = new ArrayList<>();
        for (int arm = 1; arm <= fits.size(); arm++) {
            double[][] all = forAllRows(whole, rows(arms, arm), fits.get(arm - 1));
            controls.add(all[0]);
            predictions.add(all[1]);
            odds.add(Arrays.stream(all[2]).map(chance -> chance / (1 - chance)).toArray());
        }
        predictions.add(0, Vectors.average(controls));
        double[] total = odds.stream().reduce(Vectors::plus).orElseThrow();
        List<double[]> chances = odds.stream()
                .map(own -> Vectors.of(arms.length, row -> own[row] / total[row]))
                .toList();
        ScoreTable table = new ScoreTable(whole.study(), arms, chances, predictions);
        return fits.get(0).propensities().folds().isEmpty()
                ? table
                : Clipping.apply(
                        table,
                        whole.cohort().census().arms().names(),
                        options.get(EngineOptions.CLIP),
                        settings.accepted(),
                        journal);
    }

    /**
     * A contrast whose rows stand for everyone. Where propensities vary they are not like the other arms' rows, so each is
     * weighted by one over its chance of being among them.
     */
    public ArmFit forEveryone(ArmFit fit, ScoreTable table, int arm) {
        if (table.armCount() == 2
                || (!fit.split().study().isStratified() && !fit.propensities().vary())) {
            return fit;
        }
        int[] rows = rows(table.arms(), arm);
        double[] weights = fit.split().study().weights();
        Arrays.setAll(
                weights,
                i -> weights[i]
                        / (table.chances().get(0)[rows[i]] + table.chances().get(arm)[rows[i]]));
        Split split = fit.split().withStudy(fit.split().study().withWeights(weights));
        Learned learned = fit.learned();
        return new ArmFit(
                split,
                fit.followUp(),
                fit.propensities(),
                fit.comparability(),
                learned,
                new Scoring(split, fit.propensities(), learned.outOfFold(), learned.outcomes(), workers));
    }

    /**
     * The control's and the arm's predictions, and the chance of the arm among the two. A score is biased if its model
     * depends on the row's arm, so the other arms' training rows get the model that the contrast's own had.
     */
    private double[][] forAllRows(Split whole, int[] own, ArmFit fit) {
        Study study = whole.study();
        double[][] all = new double[3][study.rowCount()];
        scatter(fit.scoring().scores(), own, all);
        Scorer last = fit.scoring().forOtherRows();
        Scorer first = new Scorer(
                last.clip(),
                last.propensityFolds(),
                fit.learned().firstOutcomes().get());
        scoreOthers(study, own, whole.trainingRows(), first, all);
        scoreOthers(study, own, whole.holdoutRows(), last, all);
        return all;
    }

    private void scoreOthers(Study study, int[] own, int[] rows, Scorer scorer, double[][] all) {
        int[] others = Arrays.stream(rows)
                .filter(row -> Arrays.binarySearch(own, row) < 0)
                .toArray();
        Study rest = study.select(others);
        double[] chances = scorer.propensities(rest.covariates(), workers);
        if (study.isStratified()) {
            int[] strata = study.strata();
            Map<Integer, Double> shares = new HashMap<>();
            Arrays.stream(own).forEach(row -> shares.put(strata[row], all[2][row]));
            Arrays.setAll(chances, i -> Objects.requireNonNull(shares.get(strata[others[i]])));
        }
        scatter(scorer.score(rest, chances, workers), others, all);
    }

    private static void scatter(Scores scores, int[] rows, double[][] all) {
        Vectors.scatter(scores.predictions(0), rows, all[0]);
        Vectors.scatter(scores.predictions(1), rows, all[1]);
        Vectors.scatter(scores.propensities(1), rows, all[2]);
    }
}
