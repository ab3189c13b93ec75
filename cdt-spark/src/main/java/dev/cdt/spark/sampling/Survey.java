package dev.cdt.spark.sampling;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.UsedRows;
import dev.cdt.engine.estimand.Mergeable;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Batch;
import dev.cdt.spark.rows.Frame;
import java.util.List;
import java.util.Optional;

/** What one pass over all the rows tells, before any is sampled. Every sum is exact, so their order is of no account. */
public final class Survey implements Mergeable<Survey> {
    private static final long serialVersionUID = 1;

    private final Census census;
    private final Labels labels = new Labels();
    private final DrawHistogram draws = new DrawHistogram();

    private long markedForTraining;
    private long fingerprint;

    private Survey(Arms arms) {
        census = new Census(arms);
    }

    /** Checks every row's roles, and counts. */
    public static Survey take(Frame frame, List<String> candidates, double trainingShare, Jobs jobs) {
        Roles roles = frame.roles();
        List<String> categorical =
                candidates.stream().filter(frame::isCategorical).toList();
        Arms arms = findArms(frame, roles, jobs);
        return jobs.fold(
                "Checking the rows",
                frame.read(frame.rolesAnd(categorical)),
                () -> new Survey(arms),
                (survey, batch) -> survey.add(batch, roles, categorical, trainingShare));
    }

    private static Arms findArms(Frame frame, Roles roles, Jobs jobs) {
        String name = roles.treatment();
        List<String> values = jobs.<Batch, Labels>fold(
                        "Finding the arms",
                        frame.read(List.of(name)),
                        Labels::new,
                        (labels, batch) -> labels.add(batch.table().column(name)))
                .of(name)
                .orElseThrow(() -> new InputException("Column " + Words.quoted(name) + " has over "
                        + Words.count(Labels.MOST, "value") + ", too many for arms. Check --treatment."));
        return Arms.of(
                Column.categorical(name, Vectors.allRows(values.size()), values), roles.treated(), roles.control());
    }

    private void add(Batch batch, Roles roles, List<String> categorical, double trainingShare) {
        UsedRows used = batch.used(roles, census.arms());
        census.add(used);
        fingerprint += batch.fingerprint(used.rows(), used.treatment());
        for (int row : used.rows()) {
            if (batch.idColumn() != null && batch.ids()[row].numBytes() == 0) {
                throw new InputException("Column " + Words.quoted(batch.idColumn()) + ", the id, is missing in some"
                        + " used row. Give every row an id of its own.");
            }
            if (batch.draws()[row] < trainingShare) {
                draws.add(batch.draws()[row]);
            }
        }
        used.heldOut()
                .ifPresent(
                        heldOut -> markedForTraining += Vectors.rowsWhere(heldOut.length, row -> !heldOut[row]).length);
        // Reading these checks them, so that a bad value is refused before any time is spent on a teacher.
        used.propensities();
        used.clusters();
        categorical.forEach(name -> labels.add(batch.table().column(name).select(used.rows())));
    }

    @Override
    public void merge(Survey other) {
        labels.merge(other.labels);
        draws.merge(other.draws);
        census.merge(other.census);
        markedForTraining += other.markedForTraining;
        fingerprint += other.fingerprint;
    }

    /** The split that trains on as many rows as the user's share and the bound both allow. */
    public Assignment assignment(Settings settings, int sampleRows) {
        if (settings.roles().holdout() != null) {
            if (markedForTraining > sampleRows) {
                throw new InputException(
                        "Column " + Words.quoted(settings.roles().holdout()) + " marks "
                                + Words.count(markedForTraining, "row") + " for training, and the sample is limited to "
                                + Words.count(sampleRows, "row") + ". Hold more out, or raise --sample-rows.");
            }
            return new Assignment(1, false);
        }
        double share = 1 - settings.holdout();
        double bound = draws.boundFor(sampleRows);
        return new Assignment(Math.min(share, bound), bound < share);
    }

    public Census census() {
        return census;
    }

    /** Refuses if later passes did not see the rows that this one saw. */
    public void requireSameRows(long laterFingerprint) {
        if (laterFingerprint != fingerprint) {
            throw new InputException(
                    "The data changed between two readings, so rows could be missed or counted twice."
                            + " Write it to files first, and make the id from the data, not from uuid(), rand() or the rows' order.");
        }
    }

    /** A covariate's categories in all used rows; empty if they are too many. */
    Optional<List<String>> levels(String covariate) {
        return labels.of(covariate);
    }
}
