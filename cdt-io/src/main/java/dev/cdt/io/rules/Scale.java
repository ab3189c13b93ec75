package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.source.Cell;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What a stored value is to the thresholds on a number, date or duration. Every way of labelling takes it from here.
 *
 * <p>A marker is missing. A single-precision number is the decimal that it prints as, and a time is rounded to the
 * nearest second in UTC, as {@link Cell} reads them for the analysis.
 */
public final class Scale {
    private final Feature feature;
    private final boolean takesBooleans;
    private final List<Double> markers;

    public Scale(Result result, Feature feature, Markers named) {
        this.feature = feature;
        this.takesBooleans = feature.kind() == Column.Kind.NUMERIC
                && Conditions.on(result, feature.name())
                        .allMatch(condition -> condition.threshold() == 1 || condition.testsPresenceOnly());
        DoubleStream values = switch (feature.kind()) {
            case NUMERIC -> named.numbers();
            case DATE -> named.days(result);
            default -> DoubleStream.empty();
        };
        this.markers = values.distinct().boxed().toList();
    }

    Column.Kind kind() {
        return feature.kind();
    }

    boolean hadMissing() {
        return feature.hasMissing();
    }

    static Column column(String name, Column.Kind kind, double[] values) {
        return switch (kind) {
            case DATE -> Column.dates(name, values);
            case DURATION -> Column.durations(name, values);
            default -> Column.numeric(name, values);
        };
    }

    /** Whether the rules only tell 1 from 0, so that true and false may stand for them. */
    public boolean takesBooleans() {
        return takesBooleans;
    }

    /** The values that mean missing: numbers, or days since 1970-01-01. */
    public List<Double> markers() {
        return markers;
    }

    /** The value, or NaN for a marker. */
    double read(double value) {
        return markers.contains(value + 0.0) ? Double.NaN : value;
    }

    /**
     * The single-precision numbers whose exact value could meet the condition where their decimal does not, or the
     * reverse. Only the one nearest to a threshold or marker can: 0.7 is stored as 0.699999988.
     */
    List<Float> singlesInDoubt(Condition condition) {
        DoubleStream nearMarkers =
                markers.stream().mapToDouble(marker -> marker).filter(marker -> (float) marker != marker);
        // Some databases round the threshold instead, which matters if the decimal is below it.
        DoubleStream nearThreshold = DoubleStream.of(condition.threshold())
                .filter(threshold -> Math.min((float) threshold, decimal((float) threshold)) < threshold);
        return DoubleStream.concat(nearMarkers, nearThreshold)
                .mapToObj(value -> (float) value)
                .filter(Float::isFinite)
                .distinct()
                .toList();
    }

    static double decimal(float single) {
        return Cell.single(single).value();
    }
}
