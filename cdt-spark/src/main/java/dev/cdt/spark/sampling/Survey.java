package dev.cdt.spark.sampling;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.engine.intake.Arms;
import dev.cdt.engine.intake.LeftOut;
import dev.cdt.engine.intake.UsedRows;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.settings.Roles;
import dev.cdt.engine.settings.Settings;
import dev.cdt.engine.wording.Words;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Batch;
import dev.cdt.spark.rows.Frame;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;

/** What one pass over all the rows tells, before any is sampled. Every sum is exact, so their order is of no account. */
public final class Survey implements Jobs.Mergeable<Survey> {
    private static final long serialVersionUID = 1;

    private final Arms arms;
    private final Labels labels = new Labels();
    private final DrawHistogram draws = new DrawHistogram();
    private final long[] rows = new long[2];
    private final BigDecimal[] weights = {BigDecimal.ZERO, BigDecimal.ZERO};
    private LeftOut leftOut = new LeftOut(0, 0, 0, 0);
    private long read;
    private long markedForTraining;
    private long fingerprint;
    private double largestWeight;
    private double lowestOutcome = Double.POSITIVE_INFINITY;
    private double highestOutcome = Double.NEGATIVE_INFINITY;
    private boolean binaryOutcome = true;

    private Survey(Arms arms) {
        this.arms = arms;
    }

    /** Checks every row's roles, and counts. */
    public static Survey take(Frame frame, List<String> candidates, Run run, Jobs jobs) {
        Roles roles = run.settings().roles();
        double trainingShare = 1 - run.settings().holdout();
        List<String> categorical =
                candidates.stream().filter(frame::isCategorical).toList();
        Arms arms = findArms(frame, roles, jobs);
        return jobs.fold(
                "Checking the rows",
                frame.read(Columns.rolesAnd(categorical, run)),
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
        UsedRows used = batch.used(roles, arms);
        Study study = used.plain();
        double[] treatment = study.treatment();
        read += batch.table().rowCount();
        leftOut = leftOut.plus(used.leftOut());
        fingerprint += batch.fingerprint(used.rows(), treatment);
        addRows(treatment, study.outcome());
        if (study.isWeighted()) {
            addWeights(treatment, study.weights());
        }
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

    private void addRows(double[] treatment, double[] outcome) {
        for (int row = 0; row < treatment.length; row++) {
            rows[(int) treatment[row]]++;
            lowestOutcome = Math.min(lowestOutcome, outcome[row]);
            highestOutcome = Math.max(highestOutcome, outcome[row]);
            binaryOutcome &= outcome[row] == 0 || outcome[row] == 1;
        }
    }

    private void addWeights(double[] treatment, double[] given) {
        for (int row = 0; row < given.length; row++) {
            int arm = (int) treatment[row];
            weights[arm] = weights[arm].add(new BigDecimal(given[row]));
            largestWeight = Math.max(largestWeight, given[row]);
        }
    }

    @Override
    public void merge(Survey other) {
        labels.merge(other.labels);
        draws.merge(other.draws);
        for (int arm = 0; arm < 2; arm++) {
            rows[arm] += other.rows[arm];
            weights[arm] = weights[arm].add(other.weights[arm]);
        }
        leftOut = leftOut.plus(other.leftOut);
        read += other.read;
        markedForTraining += other.markedForTraining;
        fingerprint += other.fingerprint;
        largestWeight = Math.max(largestWeight, other.largestWeight);
        lowestOutcome = Math.min(lowestOutcome, other.lowestOutcome);
        highestOutcome = Math.max(highestOutcome, other.highestOutcome);
        binaryOutcome &= other.binaryOutcome;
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

    public Arms arms() {
        return arms;
    }

    public long read() {
        return read;
    }

    public LeftOut leftOut() {
        return leftOut;
    }

    public long treated() {
        return rows[1];
    }

    public long control() {
        return rows[0];
    }

    /** The treated arm's share of the used rows' weight. */
    public double treatedShare() {
        return largestWeight == 0
                ? (double) treated() / (treated() + control())
                : weights[1]
                        .divide(weights[0].add(weights[1]), MathContext.DECIMAL128)
                        .doubleValue();
    }

    /** 0 without weights. */
    public double largestWeight() {
        return largestWeight;
    }

    public boolean hasBinaryOutcome() {
        return binaryOutcome;
    }

    public boolean hasConstantOutcome() {
        return Vectors.isConstant(new double[] {lowestOutcome, highestOutcome});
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
