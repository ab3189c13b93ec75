package dev.cdt.engine.design;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Defaults;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Splitter;
import java.util.Arrays;
import java.util.List;

/** Divides a cohort, by the user's column or by the {@link Splitter}, and checks that both parts can do their job. */
public record HonestSplit(Settings settings, Recipe recipe, Splitter splitter, Factors factors, Journal journal) {
    private static final int FEWEST_TO_TRAIN = 4;
    private static final int FEWEST_HELD_OUT = 2;
    private static final int FEW_CLUSTERS = 20;

    @Inject
    public HonestSplit {}

    public Split split(Cohort cohort) {
        Study study = cohort.study();
        ArmCounts all = ArmCounts.of(study);
        if (!settings.plan().searches()) {
            return given(cohort, all);
        }
        if (study.isClustered() && all.fewest() < FEWEST_TO_TRAIN + (recipe.holdsOut() ? FEWEST_HELD_OUT : 0)) {
            return unsearchable(cohort, all);
        }
        if (!recipe.holdsOut()) {
            if (settings.holdout() != Defaults.HOLDOUT) {
                journal.warn("--holdout had no effect, since recipe " + settings.recipe() + " holds no rows out.");
            }
            checkTraining(all);
            return Split.undivided(new StandardOrder(cohort).apply(cohort), Origin.SEARCH);
        }
        boolean[] heldOut = cohort.heldOut()
                .orElseGet(() -> splitter.holdOut(design(cohort), settings.holdout(), settings.seed("split")));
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
                settings.holdout() != Defaults.HOLDOUT || cohort.heldOut().isPresent();
        if (study.isClustered()
                && !usersSplit
                && (training.fewest() < FEWEST_TO_TRAIN || held.fewest() < FEWEST_HELD_OUT)) {
            return unsearchable(cohort, all);
        }
        checkTraining(training);
        checkHoldout(held, heldOutClusters);
        return split;
    }

    /** Each arm's part of a split, with the control's: the two-armed studies that plugins see. It refuses an arm that is too small. */
    public List<Split> contrasts(Split whole) {
        Cohort all = whole.cohort();
        return whole.treatedNames().size() == 1
                ? List.of(whole)
                : journal.eachArm(whole.treatedNames(), k -> {
                    int[] rows = all.rowsOf(k + 1);
                    Cohort own = all.contrast(k + 1);
                    Split split = whole.holdsOut()
                            ? Split.of(own, row -> Arrays.binarySearch(whole.holdoutRows(), rows[row]) >= 0)
                            : Split.undivided(own, whole.origin());
                    if (whole.holdsOut()) {
                        checkTraining(ArmCounts.of(split.training()));
                        Study heldOut = split.study().select(split.holdoutRows());
                        if (!all.isSample()) {
                            checkHoldout(ArmCounts.of(heldOut), heldOut.clusterCount());
                        }
                    } else {
                        requireEstimate(ArmCounts.of(own.study()));
                    }
                    long elsewhere =
                            all.census().rows(0) - split.cohort().census().rows(0);
                    if (elsewhere > 0) {
                        journal.settle(
                                "Some strata lack this arm, so its effects are for the people in the other strata, and leave out "
                                        + Words.count(elsewhere, "control row") + ".");
                    }
                    return split;
                });
    }

    /** With no outcomes. Each of several arms is made a stratum, so that the same share of each is held out. */
    private static Study design(Cohort cohort) {
        Study design = cohort.study().withOutcome(new double[cohort.study().rowCount()]);
        int count = cohort.census().arms().names().size();
        if (count == 2) {
            return design;
        }
        int[] arms = cohort.arms();
        int[] strata = design.strata();
        Arrays.setAll(strata, row -> strata[row] * count + arms[row]);
        return design.withStrata(strata);
    }

    private Split unsearchable(Cohort cohort, ArmCounts all) {
        if (settings.choices().policy() || !settings.choices().arms().isEmpty()) {
            throw new InputException("There are too few clusters to hold some out, which --policy and --arms need."
                    + " Add clusters, or drop those flags to get an overall effect.");
        }
        requireEstimate(all);
        journal.caveat(
                "There are too few clusters to search for subgroups: " + clusters(all) + ", where each arm needs "
                        + FEWEST_TO_TRAIN + " to find them"
                        + (recipe.holdsOut() ? " and " + FEWEST_HELD_OUT + " more held out" : "")
                        + ". Only the overall effect is given, and with so few its interval is approximate.");
        return Split.undivided(cohort, Origin.NONE);
    }

    private Split given(Cohort cohort, ArmCounts all) {
        requireEstimate(all);
        if (!cohort.isSample()) {
            warnOfFew(cohort.study().clusterCount());
        }
        return Split.undivided(new StandardOrder(cohort).apply(factors.addTo(cohort)), Origin.GIVEN);
    }

    /** Takes the number of all the clusters, where none is held out. */
    public void warnOfFew(long clusters) {
        if (isClustered() && clusters < FEW_CLUSTERS) {
            journal.warn("There are only " + clusters + " clusters, so intervals and tests are approximate.");
        }
    }

    private static void requireEstimate(ArmCounts all) {
        if (!all.allowsEstimate()) {
            throw new InputException(
                    "Too few clusters: " + clusters(all)
                            + ". With one in an arm, the treatment cannot be told from that cluster. Add clusters, or check --cluster.");
        }
    }

    private static String clusters(ArmCounts all) {
        return all.treatedClusters() + " treated and " + all.controlClusters() + " control";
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
