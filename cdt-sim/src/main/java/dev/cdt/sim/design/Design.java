package dev.cdt.sim.design;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.Cdt;
import dev.cdt.sim.notation.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A way to simulate a study, with its known truth. */
public interface Design {
    /** A design that needs a file then knows only its name and its moderators. */
    static Design parse(String text) {
        return parse(text, null);
    }

    /** A design that draws its covariates from these rows, if it is of that kind. */
    static Design parse(String text, @Nullable Table file) {
        Spec spec = Spec.parse(text);
        if (FileDesign.HEADS.contains(spec.head())) {
            return new FileDesign(spec, file);
        }
        if (spec.head().equals(SurvivalDesign.HEAD)) {
            return new SurvivalDesign(spec);
        }
        if (BenchmarkDesign.HEADS.contains(spec.head())) {
            return new BenchmarkDesign(spec);
        }
        List<String> shapes = Arrays.stream(Shape.values()).map(Shape::id).toList();
        if (!shapes.contains(spec.head())) {
            throw InputException.unknown(
                    "design",
                    spec.head(),
                    Stream.of(shapes, List.of(SurvivalDesign.HEAD), BenchmarkDesign.HEADS, FileDesign.HEADS)
                            .flatMap(List::stream)
                            .toList());
        }
        return new NormalDesign(spec, Shape.valueOf(spec.head().toUpperCase(Locale.ROOT)));
    }

    /** The value in force of a numeric setting. */
    static double valueOf(String setting, Spec spec) {
        return NormalDesign.valueOf(setting, spec);
    }

    /** One spelling for all equal designs, since the name seeds the data. */
    String name();

    /** Refuses now what would fail in every replicate. */
    default void check() {}

    default boolean needsFile() {
        return false;
    }

    List<String> covariates();

    /** The covariates that tau(x) uses. */
    Set<String> moderators();

    /** The true thresholds of each moderator, where they are scored. */
    default Map<String, List<Double>> thresholds() {
        return Map.of();
    }

    /** The covariates, then "treatment", "outcome" and, any "cluster" or "event". */
    Table draw(Seed seed);

    /** An analysis that is told what an analyst would know: the clusters, and whether treatment was randomised. */
    default Cdt.Builder analysis() {
        return Cdt.builder();
    }

    /** Each drawn row's tau(x). */
    double[] effects(Table table);

    /** The population's mean effect among those who meet the rule. */
    double effect(Rule rule);
}
