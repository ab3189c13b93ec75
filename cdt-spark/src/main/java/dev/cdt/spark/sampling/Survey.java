package dev.cdt.spark.sampling;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.pipeline.Counter;
import dev.cdt.engine.pipeline.Reading;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Batch;
import dev.cdt.spark.rows.Frame;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What one pass over all the rows tells, before any is sampled. Every sum is exact, so their order is of no account. */
public final class Survey implements Serializable {
    private static final long serialVersionUID = 1;

    private final Counter counter;
    private final Labels labels = new Labels();
    private final DrawHistogram draws = new DrawHistogram();

    private long markedForTraining;
    private long fingerprint;

    private Survey(Counter counter) {
        this.counter = counter;
    }

    /** Checks every row's roles, and counts. */
    public static Survey take(Frame frame, List<String> candidates, Jobs jobs) {
        Reading reading = frame.reading();
        List<String> planned = Stream.concat(
                        reading.undivided(frame.names()).stream(),
                        reading.ruled(frame.names()).stream().filter(frame::isCategorical))
                .toList();
        List<String> categorical = Stream.concat(candidates.stream().filter(frame::isCategorical), planned.stream())
                .distinct()
                .toList();
        Counter counter = withStrata(reading.counter(treatments(frame, jobs)), frame, jobs);
        double trainingShare = reading.trainingShare();
        Survey all = jobs.fold(
                "Checking the rows",
                frame.read(frame.rolesAnd(categorical)),
                () -> new Survey(counter.empty()),
                (survey, batch) -> survey.add(batch, categorical, trainingShare),
                Survey::merge);
        planned.forEach(
                name -> all.counter.list(
                        name,
                        all.labels
                                .of(name)
                                .orElseThrow(
                                        () -> new InputException(
                                                "Column " + Words.quoted(name) + " has over "
                                                        + Words.count(Labels.MOST, "value")
                                                        + ", too many for planned subgroups on Spark. Give cuts, or add a column that groups them."))));
        return all;
    }

    /** Whether a row is used depends on the other rows of its stratum. */
    private static Counter withStrata(Counter counter, Frame frame, Jobs jobs) {
        return !counter.hasStrata()
                ? counter
                : counter.knowing(jobs.<Batch, Counter.StrataPass>fold(
                        "Counting the strata",
                        frame.read(frame.reading().roleColumns()),
                        counter::startStrata,
                        (pass, batch) -> pass.add(batch.used(counter)),
                        Counter.StrataPass::merge));
    }

    private static List<String> treatments(Frame frame, Jobs jobs) {
        String name = frame.reading().treatment();
        return jobs.<Batch, Labels>fold(
                        "Finding the arms",
                        frame.read(List.of(name)),
                        Labels::new,
                        (labels, batch) -> labels.add(batch.table().column(name)),
                        Labels::merge)
                .of(name)
                .orElseThrow(() -> new InputException("Column " + Words.quoted(name) + " has over "
                        + Words.count(Labels.MOST, "value") + ", too many for arms. Check --treatment."));
    }

    private void add(Batch batch, List<String> categorical, double trainingShare) {
        Counter.Used used = batch.used(counter);
        counter.add(used);
        fingerprint += batch.fingerprint(used, Vectors.allRows(used.rows().length));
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
        categorical.forEach(name -> labels.add(batch.table().column(name).select(used.rows())));
    }

    private void merge(Survey other) {
        labels.merge(other.labels);
        draws.merge(other.draws);
        counter.merge(other.counter);
        markedForTraining += other.markedForTraining;
        fingerprint += other.fingerprint;
    }

    /** The split that trains on as many rows as the user's share and the bound both allow. */
    public Assignment assignment(Reading reading, int sampleRows) {
        if (reading.holdoutColumn() != null) {
            if (markedForTraining > sampleRows) {
                throw new InputException("Column " + Words.quoted(reading.holdoutColumn()) + " marks "
                        + Words.count(markedForTraining, "row") + " for training, and the sample is limited to "
                        + Words.count(sampleRows, "row") + ". Hold more out, or raise --sample-rows.");
            }
            return new Assignment(1, false);
        }
        double share = reading.trainingShare();
        double bound = draws.boundFor(sampleRows);
        return new Assignment(Math.min(share, bound), bound < share);
    }

    public Counter counter() {
        return counter;
    }

    /** Refuses if later passes did not see the rows that this one saw. */
    public void requireSameRows(long laterFingerprint) {
        if (laterFingerprint != fingerprint) {
            throw new InputException(
                    "The data changed between two readings, so rows could be missed or counted twice."
                            + " Write it to files first, and make the id from the data, not from uuid(), rand() or the rows' order.");
        }
    }

    /** The categories that these covariates have in all used rows, unless they are too many. */
    Map<String, List<String>> levels(List<String> covariates) {
        Map<String, List<String>> levels = new HashMap<>();
        covariates.forEach(name -> labels.of(name).ifPresent(all -> levels.put(name, all)));
        return levels;
    }
}
