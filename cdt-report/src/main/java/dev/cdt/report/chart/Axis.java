package dev.cdt.report.chart;

import dev.cdt.report.wording.Numbers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A scale with round ticks, from the pixel {@code left} to the pixel {@code right}. An upright one runs backwards, since
 * heights are counted from the top. Values beyond its ends are placed at them.
 *
 * @param ratios the ticks of a logarithmic scale; none for a linear one
 */
public record Axis(double low, double high, double step, double left, double right, List<Double> ratios) {
    private static final double ROUNDING = 1e-9;

    public Axis(double low, double high, double step, double left, double right) {
        this(low, high, step, left, right, List.of());
    }

    /** For effects. It covers no effect, and is logarithmic if they are ratios. */
    static Axis ofEffects(List<Double> values, boolean ratios, double left, double right) {
        if (!ratios) {
            return covering(values, left, right);
        }
        double[] ticks = LogAxis.ticks(
                values.stream().map(Math::log).filter(Double::isFinite).toList(), Math.abs(right - left));
        return new Axis(
                ticks[0],
                ticks[ticks.length - 1],
                1,
                left,
                right,
                Arrays.stream(ticks).boxed().toList());
    }

    /** Where there is no effect. */
    double origin() {
        return ratios.isEmpty() ? 0 : 1;
    }

    /** The shortest scale with legible ticks that covers 0 and every finite value. */
    static Axis covering(List<Double> values, double left, double right) {
        return between(Stream.concat(values.stream(), Stream.of(0.0)).toList(), left, right);
    }

    /** As {@link #covering}, but it reaches to 0 only if the values are all alike. */
    public static Axis between(List<Double> values, double left, double right) {
        DoubleSummaryStatistics range = values.stream()
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .summaryStatistics();
        boolean spread = range.getMax() - range.getMin() > 1e-300 + ROUNDING * Math.abs(range.getMax());
        double min = spread ? range.getMin() : Math.min(0, range.getMin());
        double max = spread ? range.getMax() : Math.max(1, range.getMax());
        double power = Math.pow(10, Math.floor(Math.log10((max - min) / 10)));
        Axis axis = new Axis(min, max, max - min, left, right);
        for (int multiple : new int[] {1, 2, 5, 10, 20, 50, 100}) {
            double step = multiple * power;
            double low = Math.floor(min / step) * step;
            double high = Math.ceil(max / step) * step;
            // An end stops short of a round number that is far from any value, unless the scale needs that tick.
            Axis trimmed = new Axis(Math.max(low, min - step / 3), Math.min(high, max + step / 3), step, left, right);
            axis = trimmed.ticks().length > 1 ? trimmed : new Axis(low, high, step, left, right);
            if (axis.isLegible()) {
                break;
            }
        }
        return axis;
    }

    public double at(double value) {
        double share = ratios.isEmpty() ? (value - low) / (high - low) : Math.log(value / low) / Math.log(high / low);
        return left + (right - left) * Math.max(0, Math.min(1, share));
    }

    /** Draws grid lines from {@code top} to {@code bottom}, and the labels below. */
    void draw(Canvas canvas, double top, double bottom) {
        for (double tick : ticks()) {
            canvas.line(at(tick), top, at(tick), bottom + 4, tick == origin() ? Canvas.MUTED : Canvas.GRID);
        }
        canvas.line(left, bottom, right, bottom, Canvas.MUTED);
        label(canvas, bottom + 5);
    }

    public void label(Canvas canvas, double top) {
        for (double tick : ticks()) {
            canvas.text(at(tick), top, label(tick), Font.MUTED, "middle");
        }
    }

    public double[] ticks() {
        if (!ratios.isEmpty()) {
            return ratios.stream().mapToDouble(Double::doubleValue).toArray();
        }
        return LongStream.rangeClosed(
                        (long) Math.ceil(low / step - ROUNDING), (long) Math.floor(high / step + ROUNDING))
                .mapToDouble(index -> index * step)
                .toArray();
    }

    private boolean isLegible() {
        double room = Math.abs(right - left) * step / (high - low);
        return left > right
                ? room >= 1.5 * Font.LINE
                : room >= 36 && Arrays.stream(ticks()).allMatch(tick -> Font.MUTED.width(label(tick)) + 10 <= room);
    }

    public String label(double tick) {
        if (!ratios.isEmpty()) {
            return LogAxis.label(tick);
        }
        int exponent = (int) Math.floor(Math.log10(step) + ROUNDING);
        if (tick == 0) {
            return "0";
        }
        return Math.abs(exponent) > 4
                ? Math.round(tick / Math.pow(10, exponent)) + "e" + exponent
                : Numbers.fixed(tick, Math.max(0, -exponent));
    }
}
