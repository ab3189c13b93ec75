package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.engine.pipeline.NewValues;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.Dates;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** One column of a file whose rows are to be predicted. Unlike a labeller, a teacher needs all the rows at once. */
public final class NewColumn {
    private final Column study;
    private final Markers markers;
    private final FeatureReader reader;
    private final List<double[]> batches = new ArrayList<>();

    /** Each different cell of a column of categories, and its place among them. */
    private final Map<Cell, Integer> cells = new LinkedHashMap<>();

    /** Takes the study's own column. */
    public NewColumn(Column study, Markers markers, Cleaning cleaning, Dates dates) {
        this.study = study;
        this.markers = markers;
        boolean indicator =
                DoubleStream.of(study.toArray()).allMatch(value -> Double.isNaN(value) || value == 0 || value == 1);
        this.reader = new FeatureReader(study.name(), study.kind(), indicator, cleaning, dates);
    }

    public void add(List<Cell> batch, long[] positions) {
        reader.requireReadable(batch, positions);
        batches.add(
                study.isCategorical()
                        ? batch.stream()
                                .mapToDouble(cell -> cells.computeIfAbsent(cell, unused -> cells.size()))
                                .toArray()
                        : reader.numbers(batch, positions));
    }

    /** The column, of the study's kind. A category that stands for one of these levels is spelt as that. */
    public Column build(List<String> levels) {
        DoubleStream values = batches.stream().flatMapToDouble(DoubleStream::of);
        if (!study.isCategorical()) {
            List<Double> missing =
                    study.kind() == Column.Kind.DATE ? markers.days().boxed().toList() : List.of();
            return Scale.column(
                    study.name(),
                    study.kind(),
                    values.map(value -> missing.contains(value) ? Double.NaN : value)
                            .toArray());
        }
        KnownLevels known = new KnownLevels(levels, markers);
        List<String> texts = cells.keySet().stream()
                .map(cell -> switch (reader.category(cell, known)) {
                    case NewValues.BLANK -> "";
                    case NewValues.UNSEEN -> Cell.trim(cell.written());
                    default -> levels.get(reader.category(cell, known));
                })
                .toList();
        return Column.categorical(
                study.name(), values.mapToObj(place -> texts.get((int) place)).toArray(String[]::new));
    }

    public boolean inPercent() {
        return reader.inPercent();
    }

    /** Says what was assumed in reading. Call it after the last batch. */
    public void report(List<String> warnings) {
        reader.report(warnings);
    }
}
