package dev.cdt.io.rules;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.engine.pipeline.NewValues;
import dev.cdt.engine.pipeline.Observed;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.source.Cell;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gives one feature's new values to the rules, from a file or a table. */
public final class FeatureValues {
    private final Feature feature;
    private final Markers markers;
    private final KnownLevels known;
    private final Scale scale;
    private final NewValues seen;

    public FeatureValues(Result result, Feature feature, Markers markers) {
        this.feature = feature;
        this.markers = markers;
        this.known = new KnownLevels(result, feature.name(), markers);
        this.scale = new Scale(result, feature, markers);
        this.seen = new NewValues(result, feature);
    }

    public Feature feature() {
        return feature;
    }

    KnownLevels levels() {
        return known;
    }

    boolean takesBooleans() {
        return scale.takesBooleans();
    }

    /**
     * Takes a column that is already in memory.
     *
     * @throws InputException if it is of a kind that cannot hold the feature
     */
    public Observed read(Column column) {
        if (feature.kind() == Column.Kind.CATEGORICAL && known.fits(column.kind())) {
            Column text = column.asCategorical();
            int[] found = text.levels().stream()
                    .mapToInt(level -> known.exactly(level) == KnownLevels.NONE && markers.includes(level)
                            ? NewValues.BLANK
                            : known.find(level))
                    .toArray();
            return categories(
                    IntStream.range(0, text.size())
                            .map(row -> text.isMissing(row) ? NewValues.BLANK : found[(int) text.get(row)])
                            .toArray(),
                    text::text);
        }
        if (feature.kind() == column.kind()) {
            return numbers(column.toArray(), false);
        }
        throw new InputException("Column " + column + " was "
                + feature.kind().name().toLowerCase(Locale.ROOT) + " in the analysis. Read it as the analysis did.");
    }

    /** Takes each row's index among the known levels, and a way to quote a row. */
    Observed categories(int[] codes, IntFunction<String> text) {
        return seen.categories(codes, row -> Cell.trim(text.apply(row)));
    }

    /** Takes numbers, days or seconds, among which may be markers of missing values. */
    Observed numbers(double[] stored, boolean inPercent) {
        return seen.numbers(
                Scale.column(
                        feature.name(),
                        feature.kind(),
                        DoubleStream.of(stored).map(scale::read).toArray()),
                inPercent);
    }

    /** How the values so far differ from the study's. */
    public NewValues seen() {
        return seen;
    }
}
