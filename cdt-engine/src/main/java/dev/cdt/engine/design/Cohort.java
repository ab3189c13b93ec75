package dev.cdt.engine.design;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.document.ReadingFormat;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The used rows that are in memory: all of them, or on Spark the training sample.
 *
 * @param input the user's table
 * @param inputRows each used row's index in that
 * @param census of all rows, in memory or not
 * @param chances of each arm but the control, as the user supplied them; none if they did not
 * @param heldOut the user's own split
 * @param events present if the outcome is a time
 * @param columns how each was read
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Cohort(
        Study study,
        Table input,
        int[] inputRows,
        Census census,
        List<double[]> chances,
        Optional<boolean[]> heldOut,
        Optional<Events> events,
        List<ReadingFormat.Column> columns) {
    /** Some screened rows, before their columns are described. */
    public static Cohort of(Study study, UsedRows used, Census census) {
        return new Cohort(
                study,
                census.withAllLevels(used.table()),
                used.rows(),
                census,
                used.propensities(),
                used.heldOut(),
                used.events(),
                List.of());
    }

    /** What a message calls a row of the user's table. Those of a sample or a batch have no numbers. */
    String place(int inputRow) {
        return isSample() ? "some row" : "data row " + (inputRow + 1);
    }

    /** Each row's arm, from 0 for the control. */
    public int[] arms() {
        return census.arms().of(input, inputRows);
    }

    /** The covariates in the order of the user's table. */
    public Stream<Column> covariatesAsRead() {
        return input.names().stream().filter(study.covariates()::has).map(study.covariates()::column);
    }

    /** Each row's supplied chance of any treatment. */
    public Optional<double[]> propensities() {
        return chances.stream().reduce(Vectors::plus);
    }

    /** Whether most used rows are elsewhere, as they are on Spark. */
    public boolean isSample() {
        return study.rowCount() < census.used();
    }

    /** The rows of an arm and of the control, in the strata that have that arm. */
    public int[] rowsOf(int arm) {
        return Strata.rowsOf(study, arms(), arm);
    }

    /** Those rows as a study of two arms. */
    public Cohort contrast(int arm) {
        if (census.arms().treatedNames().size() == 1) {
            return this;
        }
        Cohort part = select(rowsOf(arm));
        List<double[]> between = part.propensities().stream()
                .map(any -> {
                    double[] own = part.chances.get(arm - 1);
                    return Vectors.of(
                            any.length, row -> own[row] == 0 ? 0 : own[row] / (own[row] + Math.max(0, 1 - any[row])));
                })
                .toList();
        return new Cohort(
                Strata.ofContrast(part.study, arm),
                input,
                part.inputRows,
                census.contrast(arm),
                between,
                part.heldOut,
                part.events,
                columns);
    }

    public Cohort select(int[] rows) {
        return new Cohort(
                study.select(rows),
                input,
                Arrays.stream(rows).map(row -> inputRows[row]).toArray(),
                census,
                chances.stream().map(all -> Vectors.select(all, rows)).toList(),
                heldOut.map(all -> {
                    boolean[] part = new boolean[rows.length];
                    IntStream.range(0, rows.length).forEach(i -> part[i] = all[rows[i]]);
                    return part;
                }),
                events.map(all -> new Events(all.column(), all.value(), Vectors.select(all.happened(), rows))),
                columns);
    }

    public Cohort withStudy(Study replacement) {
        return new Cohort(replacement, input, inputRows, census, chances, heldOut, events, columns);
    }

    public Cohort withColumns(List<ReadingFormat.Column> read) {
        return new Cohort(study, input, inputRows, census, chances, heldOut, events, read);
    }
}
