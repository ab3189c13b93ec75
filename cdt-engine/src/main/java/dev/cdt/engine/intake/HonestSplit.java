package dev.cdt.engine.intake;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Splitter;
import java.util.Arrays;

/** Divides a cohort, by the user's column or by the {@link Splitter}, and checks that both parts can do their job. */
public record HonestSplit(Settings settings, Recipe recipe, Splitter splitter, Journal journal) {
    private static final int FEWEST_TO_TRAIN = 4;
    private static final int FEWEST_HELD_OUT = 2;
    private static final int FEW_CLUSTERS = 20;

    @Inject
    public HonestSplit {}

    public Split split(Cohort cohort) {
        Study study = cohort.study();
        ArmCounts all = ArmCounts.of(study);
        if (study.isClustered() && all.fewest() < FEWEST_TO_TRAIN + (recipe.holdsOut() ? FEWEST_HELD_OUT : 0)) {
            return unsearchable(cohort, all);
        }
        if (!recipe.holdsOut()) {
            if (settings.holdout() != Settings.HOLDOUT) {
                journal.warn("--holdout had no effect, since recipe " + settings.recipe() + " holds no rows out.");
            }
            checkTraining(all);
            return Split.of(cohort, row -> false);
        }
        boolean[] heldOut = cohort.heldOut()
                .orElseGet(() -> splitter.holdOut(
                        study.withOutcome(new double[study.rowCount()]), settings.holdout(), settings.seed("split")));
        if (heldOut.length != study.rowCount()) {
            throw new IllegalStateException(
                    "The splitter marked " + heldOut.length + " of " + study.rowCount() + " rows.");
        }
        Split split = Split.of(cohort, row -> heldOut[row]);
        int[] clusters = study.clusters();
        long heldOutClusters = Arrays.stream(split.holdoutRows())
                .map(row -> clusters[row])
                .distinct()
                .count();
        requireWholeClusters(split.training().clusterCount() + heldOutClusters, study.clusterCount());
        ArmCounts training = ArmCounts.of(split.training());
        ArmCounts held = ArmCounts.counter(study).apply(split.holdoutRows());
        boolean usersSplit =
                settings.holdout() != Settings.HOLDOUT || cohort.heldOut().isPresent();
        if (study.isClustered()
                && !usersSplit
                && (training.fewest() < FEWEST_TO_TRAIN || held.fewest() < FEWEST_HELD_OUT)) {
            return unsearchable(cohort, all);
        }
        checkTraining(training);
        checkHoldout(held, heldOutClusters);
        return split;
    }

    private Split unsearchable(Cohort cohort, ArmCounts all) {
        String counts = all.treatedClusters() + " treated and " + all.controlClusters() + " control";
        if (!all.allowsEstimate()) {
            throw new InputException(
                    "Too few clusters: " + counts
                            + ". With one in an arm, the treatment cannot be told from that cluster. Add clusters, or check --cluster.");
        }
        journal.caveat("There are too few clusters to search for subgroups: " + counts + ", where each arm needs "
                + FEWEST_TO_TRAIN + " to find them"
                + (recipe.holdsOut() ? " and " + FEWEST_HELD_OUT + " more held out" : "")
                + ". Only the overall effect is given, and with so few its interval is approximate.");
        return Split.unsearchable(cohort);
    }

    /** Refuses if the parts' clusters add up to more than there are. */
    public static void requireWholeClusters(long inParts, long clusters) {
        if (inParts > clusters) {
            throw new InputException(
                    "Some clusters, or strata with one row in an arm, have both training and held-out rows, which would make the estimates"
                            + " dishonest. Hold those out whole, or drop --holdout-column.");
        }
    }

    public void checkTraining(ArmCounts counts) {
        require(counts, "training", FEWEST_TO_TRAIN);
    }

    public void checkHoldout(ArmCounts counts, long clusters) {
        require(counts, "held-out", FEWEST_HELD_OUT);
        if (isClustered() && clusters < FEW_CLUSTERS) {
            journal.warn("Only " + clusters + " clusters are held out, so intervals and tests are"
                    + " approximate. A larger --holdout would help.");
        }
    }

    private boolean isClustered() {
        return settings.roles().cluster() != null;
    }

    private void require(ArmCounts counts, String name, int fewest) {
        if (counts.fewest() < fewest) {
            String units = isClustered() ? "clusters" : "rows";
            throw new InputException("Too few " + name + " " + units + ": " + counts.treatedClusters() + " treated and "
                    + counts.controlClusters() + " control, where each arm needs " + fewest + ". Add " + units
                    + ", or change --holdout or --holdout-column if each arm has " + (FEWEST_TO_TRAIN + FEWEST_HELD_OUT)
                    + " in all.");
        }
    }
}
