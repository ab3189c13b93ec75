package dev.cdt.sim.design;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/** Exact means over the covariates' distribution: standard normals, independent but for x1 and x3. */
final class Population {
    /** A standard normal has no mass to speak of beyond this. */
    private static final double FAR = 8;

    private static final int STEPS = 400;
    private static final int MIDPOINTS = 100;

    private record Range(double low, double high) {
        static Range of(Rule rule, String feature) {
            Range range = new Range(-FAR, FAR);
            for (Condition condition : rule.conditions()) {
                if (condition.feature().equals(feature)) {
                    range = range.within(
                            condition.operator() == Condition.Operator.LESS_THAN
                                    ? new Range(-FAR, condition.threshold())
                                    : new Range(condition.threshold(), FAR));
                }
            }
            return range;
        }

        Range within(Range other) {
            double from = Math.max(low, other.low);
            return new Range(from, Math.max(from, Math.min(high, other.high)));
        }

        double middle() {
            return (low + high) / 2;
        }

        double mass(double mean, double deviation) {
            return normalCdf((high - mean) / deviation) - normalCdf((low - mean) / deviation);
        }
    }

    private Population() {}

    /** The mean, among those who meet the rule, of a function of x1 and x2 that is constant on each cell. */
    static double mean(Shape shape, DoubleBinaryOperator function, Rule rule, double correlation) {
        double sum = 0;
        double total = 0;
        for (Range first : cells(shape.edges("x1"))) {
            double firstMass = jointMass(first.within(Range.of(rule, "x1")), Range.of(rule, "x3"), correlation);
            for (Range second : cells(shape.edges("x2"))) {
                double mass = firstMass * second.within(Range.of(rule, "x2")).mass(0, 1);
                sum += mass * function.applyAsDouble(first.middle(), second.middle());
                total += mass;
            }
        }
        return sum / total;
    }

    /** The mean, among those who meet the rule, of any function of one independent covariate, by the midpoint rule. */
    static double mean(Rule rule, String feature, DoubleUnaryOperator function) {
        Range range = Range.of(rule, feature);
        double sum = 0;
        double total = 0;
        for (int i = 0; i < MIDPOINTS; i++) {
            double x = range.low() + (i + 0.5) * (range.high() - range.low()) / MIDPOINTS;
            double density = StrictMath.exp(-x * x / 2);
            sum += density * function.applyAsDouble(x);
            total += density;
        }
        return sum / total;
    }

    private static List<Range> cells(List<Double> edges) {
        return IntStream.rangeClosed(0, edges.size())
                .mapToObj(i -> new Range(i == 0 ? -FAR : edges.get(i - 1), i == edges.size() ? FAR : edges.get(i)))
                .toList();
    }

    static double normalCdf(double z) {
        return Erf.erfc(-z / Math.sqrt(2)) / 2;
    }

    /** Simpson's rule over x1, of its density times the chance of x3's range given x1. */
    private static double jointMass(Range x1, Range x3, double correlation) {
        if (correlation == 0) {
            return x1.mass(0, 1) * x3.mass(0, 1);
        }
        double step = (x1.high() - x1.low()) / STEPS;
        double sum = 0;
        for (int i = 0; i <= STEPS; i++) {
            double x = x1.low() + i * step;
            int weight = i == 0 || i == STEPS ? 1 : 2 + 2 * (i % 2);
            sum += weight
                    * StrictMath.exp(-x * x / 2)
                    * x3.mass(correlation * x, Math.sqrt(1 - correlation * correlation));
        }
        return sum * step / 3 / Math.sqrt(2 * Math.PI);
    }
}
