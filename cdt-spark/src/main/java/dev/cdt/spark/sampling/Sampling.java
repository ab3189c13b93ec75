package dev.cdt.spark.sampling;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.HonestSplit;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.design.UsedRows;
import dev.cdt.engine.run.Roles;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.jobs.Gathered;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Batch;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.rows.PackedColumn;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Brings the training rows to the driver, in an order that does not depend on the partitions they came from. */
public record Sampling(Jobs jobs, Intake intake, Checks checks, HonestSplit split) {
    /** Shorter first, which is the order of the numbers if the ids are whole and not negative. */
    private static final Comparator<String> BY_ID =
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

    /**
     * The training rows.
     *
     * @param clusters their names, by which the executors know them
     */
    public record Drawn(Cohort cohort, List<String> clusters, long fingerprint) {}

    private record Piece(List<PackedColumn> columns, List<String> ids, long fingerprint) implements Serializable {}

    @Inject
    public Sampling {}

    public Drawn draw(Frame frame, List<String> candidates, Survey survey, Assignment assignment) {
        Roles roles = frame.roles();
        Arms arms = survey.census().arms();
        List<String> unused = frame.besides(candidates);
        List<Piece> pieces = jobs.<Batch, Gathered<Piece>>fold(
                        "Drawing the training sample",
                        frame.read(frame.rolesAnd(candidates), unused, assignment.trainingBelow()),
                        Gathered::new,
                        (gathered, batch) ->
                                gathered.items().add(trainingRows(batch, batch.used(roles, arms), assignment)))
                .items();
        if (pieces.isEmpty()) {
            requireEnough(new ArmCounts(0, 0, 0, 0), assignment);
        }
        Table table = inOrder(pieces);
        UsedRows used = new UsedRows(table, roles, arms, row -> "the training sample");
        requireEnough(ArmCounts.of(survey.census().design(used)), assignment);
        Cohort cohort = checks.run(
                table.withColumns(
                        frame.rolesAnd(candidates).stream().map(table::column).toList()),
                unused.stream().map(table::column).toList(),
                intake.cohort(candidates, used, survey.census(), "the training sample"));
        Study training = cohort.study();
        return new Drawn(
                cohort.withStudy(training.withCovariates(withAllLevels(training.covariates(), survey))),
                Batch.clusterNames(table, used.rows(), roles),
                pieces.stream().mapToLong(Piece::fingerprint).sum());
    }

    private void requireEnough(ArmCounts counts, Assignment assignment) {
        try {
            split.checkTraining(counts);
        } catch (InputException e) {
            if (!assignment.bounded()) {
                throw e;
            }
            throw new InputException(
                    e.getMessage() + " Here --sample-rows set the size of the sample, which takes"
                            + " clusters whole: raise that first.",
                    e);
        }
    }

    private static Piece trainingRows(Batch batch, UsedRows used, Assignment assignment) {
        int[] part = assignment.part(false, batch, used);
        int[] rows = Arrays.stream(part).map(i -> used.rows()[i]).toArray();
        List<Column> columns = batch.table().select(rows).columns().stream()
                .map(Levels::withoutUnused)
                .toList();
        return new Piece(
                PackedColumn.pack(Table.of(columns)),
                Arrays.stream(rows).mapToObj(row -> batch.ids()[row].toString()).toList(),
                batch.fingerprint(rows, Vectors.select(used.treatment(), part)));
    }

    /** By id; without ids, by their values, so that only rows that are alike in every way can change places. */
    private static Table inOrder(List<Piece> pieces) {
        List<Column> columns = IntStream.range(0, pieces.get(0).columns().size())
                .mapToObj(j -> PackedColumn.concatenate(
                        pieces.stream().map(piece -> piece.columns().get(j)).toList()))
                .toList();
        List<String> ids =
                pieces.stream().flatMap(piece -> piece.ids().stream()).toList();
        Comparator<Integer> order = Comparator.<Integer, String>comparing(ids::get, BY_ID)
                .thenComparing((a, b) -> columns.stream()
                        .mapToInt(column -> Double.compare(column.get(a), column.get(b)))
                        .filter(sign -> sign != 0)
                        .findFirst()
                        .orElse(0));
        return Table.of(columns)
                .select(IntStream.range(0, ids.size())
                        .boxed()
                        .sorted(order)
                        .mapToInt(Integer::intValue)
                        .toArray());
    }

    /** As on one machine, the training rows know of the categories that only held-out rows have. */
    private static Table withAllLevels(Table covariates, Survey survey) {
        return covariates.withColumns(covariates.columns().stream()
                .map(column -> column.isCategorical()
                        ? Levels.recode(column, survey.levels(column.name()).orElse(column.levels()))
                        : column)
                .toList());
    }
}
