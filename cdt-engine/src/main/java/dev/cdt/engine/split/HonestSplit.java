package dev.cdt.engine.split;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.stage.Splitter;

/** Divides a cohort, by the user's column or by the {@link Splitter}, and checks that both parts can do their job. */
public final class HonestSplit {
    private static final int FEWEST_TO_TRAIN = 4;
    private static final int FEW_CLUSTERS = 20;

    private final Run run;
    private final Splitter splitter;

    @Inject
    HonestSplit(Run run, Splitter splitter) {
        this.run = run;
        this.splitter = splitter;
    }

    public Split split(Cohort cohort) {
        Study study = cohort.study();
        boolean[] heldOut = cohort.heldOut()
                .orElseGet(() -> splitter.holdOut(
                        study.withOutcome(new double[study.rowCount()]),
                        run.settings().holdout(),
                        run.seed("split")));
        if (heldOut.length != study.rowCount()) {
            throw new IllegalStateException(
                    "The splitter marked " + heldOut.length + " of " + study.rowCount() + " rows.");
        }
        int[] trainingRows = Vectors.rowsWhere(heldOut.length, row -> !heldOut[row]);
        int[] holdoutRows = Vectors.rowsWhere(heldOut.length, row -> heldOut[row]);
        Split split = new Split(study.select(trainingRows), study.select(holdoutRows), trainingRows, holdoutRows);
        requireWholeClusters(split.training().clusterCount() + split.holdout().clusterCount(), study.clusterCount());
        checkTraining(ArmCounts.of(split.training()));
        checkHoldout(ArmCounts.of(split.holdout()), split.holdout().clusterCount());
        return split;
    }

    /** Refuses if the parts' clusters add up to more than there are. */
    public static void requireWholeClusters(long inParts, long clusters) {
        if (inParts > clusters) {
            throw new InputException(
                    "Some clusters have both training and held-out rows, which would make the estimates"
                            + " dishonest. Hold out whole clusters, or drop --holdout-column.");
        }
    }

    public void checkTraining(ArmCounts counts) {
        require(counts, "training", FEWEST_TO_TRAIN);
    }

    public void checkHoldout(ArmCounts counts, long clusters) {
        require(counts, "held-out", 2);
        if (isClustered() && clusters < FEW_CLUSTERS) {
            run.warn("Only " + clusters + " clusters are held out, so intervals and tests are"
                    + " approximate. A larger --holdout would help.");
        }
    }

    private boolean isClustered() {
        return run.settings().roles().cluster() != null;
    }

    private void require(ArmCounts counts, String name, int fewest) {
        if (counts.fewest() < fewest) {
            String units = isClustered() ? "clusters" : "rows";
            throw new InputException("Too few " + name + " " + units + ": " + counts.treatedClusters() + " treated and "
                    + counts.controlClusters() + " control, where each arm needs " + fewest + ". Add " + units
                    + ", or change --holdout or --holdout-column.");
        }
    }
}
