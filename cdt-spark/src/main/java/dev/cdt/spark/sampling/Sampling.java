package dev.cdt.spark.sampling;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.pipeline.Backend;
import dev.cdt.engine.pipeline.Counter;
import dev.cdt.learn.rank.Levels;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Batch;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.rows.PackedColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Brings the training rows to the driver, in an order that does not depend on the partitions they came from. */
public final class Sampling {
    /** Shorter first, which is the order of the numbers if the ids are whole and not negative. */
    private static final Comparator<String> BY_ID =
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

    /** The training rows, and their part of the survey's fingerprint. */
    public record Drawn(Backend.Sample sample, long fingerprint) {}

    private record Piece(List<PackedColumn> columns, List<String> ids, long fingerprint) implements Serializable {}

    private Sampling() {}

    public static Drawn draw(Frame frame, List<String> candidates, Survey survey, Assignment assignment, Jobs jobs) {
        Counter counter = survey.counter();
        List<String> unused = frame.besides(candidates);
        List<Piece> pieces = jobs.<Batch, List<Piece>>fold(
                "Drawing the training sample",
                frame.read(frame.rolesAnd(candidates), unused, assignment.trainingBelow()),
                ArrayList::new,
                (gathered, batch) -> gathered.add(trainingRows(batch, batch.used(counter), assignment)),
                List::addAll);
        Table table = pieces.isEmpty() ? Table.of(List.of()) : inOrder(pieces);
        return new Drawn(
                new Backend.Sample(counter, table, candidates, unused, survey.levels(candidates), assignment.bounded()),
                pieces.stream().mapToLong(Piece::fingerprint).sum());
    }

    private static Piece trainingRows(Batch batch, Counter.Used used, Assignment assignment) {
        int[] part = assignment.part(false, batch, used);
        int[] rows = Arrays.stream(part).map(i -> used.rows()[i]).toArray();
        List<Column> columns = batch.table().select(rows).columns().stream()
                .map(Levels::withoutUnused)
                .toList();
        return new Piece(
                PackedColumn.pack(Table.of(columns)),
                Arrays.stream(rows).mapToObj(row -> batch.ids()[row].toString()).toList(),
                batch.fingerprint(used, part));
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
}
