package dev.cdt.sim.summary;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A mean over replicates, with its Monte Carlo standard error.
 *
 * @param replicates how many had a value
 */
public record Figure(double estimate, double se, int replicates) {
    public static final Figure NONE = new Figure(Double.NaN, Double.NaN, 0);

    /** The mean of the values that are not NaN. */
    public static Figure mean(DoubleStream values) {
        double[] known = values.toArray();
        return ratio(known, Arrays.stream(known).map(value -> 1).toArray());
    }

    /**
     * A ratio of totals, such as covering intervals over all intervals. One replicate's intervals depend on each other
     * and vary in number, so the error is the delta method's over replicates, not a binomial's over intervals.
     */
    public static Figure ratio(double[] tops, double[] bottoms) {
        int[] known = IntStream.range(0, tops.length)
                .filter(i -> !Double.isNaN(tops[i] + bottoms[i]))
                .toArray();
        int count = known.length;
        double total = Arrays.stream(known).mapToDouble(i -> bottoms[i]).sum();
        double ratio = Arrays.stream(known).mapToDouble(i -> tops[i]).sum() / total;
        double squares = Arrays.stream(known)
                .mapToDouble(i -> tops[i] - ratio * bottoms[i])
                .map(residual -> residual * residual)
                .sum();
        return count == 0
                ? NONE
                : new Figure(ratio, count > 1 ? Math.sqrt(squares * count / (count - 1)) / total : Double.NaN, count);
    }

    /** The equally weighted mean of independent figures; none if any is lacking. */
    static Figure average(List<Figure> parts) {
        if (!parts.stream().allMatch(Figure::exists)) {
            return NONE;
        }
        return new Figure(
                parts.stream().mapToDouble(Figure::estimate).sum() / parts.size(),
                Math.sqrt(parts.stream().mapToDouble(part -> part.se * part.se).sum()) / parts.size(),
                parts.stream().mapToInt(Figure::replicates).sum());
    }

    public boolean exists() {
        return replicates > 0;
    }

    /** The estimate, and its standard error in brackets. */
    public String text() {
        if (!exists()) {
            return "-";
        }
        return String.format(Locale.ROOT, "%.3f", estimate)
                + (Double.isNaN(se) ? "" : String.format(Locale.ROOT, " (%.3f)", se));
    }
}
