package dev.cdt.sim.design;

import dev.cdt.api.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A conditional average effect tau(x). Each is constant on the cells that x1 = 0 and x2 = -0.5 and 0.5 mark out. */
public enum Shape {
    AND(Map.of("x1", List.of(0.0), "x2", List.of(0.5))),
    ADDITIVE(Map.of("x1", List.of(0.0), "x2", List.of(-0.5))),
    OR(Map.of("x1", List.of(0.0), "x2", List.of(-0.5, 0.5))),
    THRESHOLD(Map.of("x1", List.of(0.0))),
    CONSTANT(Map.of());

    @SuppressWarnings("ImmutableEnumChecker") // Map.of and List.of are immutable.
    private final Map<String, List<Double>> thresholds;

    Shape(Map<String, List<Double>> thresholds) {
        this.thresholds = thresholds;
    }

    static Shape named(String name) {
        List<String> names = Arrays.stream(values()).map(Shape::id).toList();
        if (!names.contains(name)) {
            throw InputException.unknown("design", name, names);
        }
        return values()[names.indexOf(name)];
    }

    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The true thresholds of each moderator. */
    public Map<String, List<Double>> thresholds() {
        return thresholds;
    }

    double effect(double x1, double x2) {
        return switch (this) {
            case AND -> x1 > 0 && x2 > 0.5 ? 2 : 0;
            case ADDITIVE -> (x1 > 0 ? 2 : 0) - (x2 < -0.5 ? 1 : 0);
            case OR -> (x1 > 0 ? 2 : 0) - (Math.abs(x2) > 0.5 ? 1 : 0);
            case THRESHOLD -> x1 > 0 ? 1 : 0;
            case CONSTANT -> 1;
        };
    }

    double lowest() {
        return effect(-1, -1);
    }
}
