package dev.cdt.report;

import dev.cdt.engine.result.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Real results with some fields changed, for the cases that only a lucky seed would give. */
final class Edits {
    private Edits() {}

    /** The path is a field, or a field of one, as in "evidence.rows". */
    static Result with(Result result, String path, @Nullable Object value) {
        return Result.fromDocument(with(result.toDocument(), path, value));
    }

    /** Ranks x1, x2 and so on in this order, with the bands of the result's first covariate. */
    static Result withP(Result result, double... p) {
        Map<?, ?> evidence =
                (Map<?, ?>) Objects.requireNonNull(result.toDocument().get("evidence"));
        Map<?, ?> first = (Map<?, ?>) ((List<?>) Objects.requireNonNull(evidence.get("covariates"))).get(0);
        List<?> covariates = IntStream.range(0, p.length)
                .mapToObj(j -> with(with(first, "feature", "x" + (j + 1)), "p", p[j]))
                .toList();
        return with(with(with(result, "evidence.covariates", covariates), "evidence.p", p[0]), "evidence.level", 0.05);
    }

    /** As if no covariate had passed, and the sources had these p-values. */
    static Result withSources(Result result, double p, double covariates, double risk, double teacher) {
        return with(
                with(withP(result, 0.3, 0.6), "evidence.p", p),
                "evidence.sources",
                List.of(
                        Map.of("source", "covariates", "p", covariates),
                        Map.of("source", "risk", "p", risk),
                        Map.of("source", "teacher", "p", teacher)));
    }

    /** As if the teacher had expected each difference the other way round. */
    static Result withTeacherReversed(Result result) {
        List<?> nodes = (List<?>) Objects.requireNonNull(result.toDocument().get("tree"));
        return with(
                result,
                "tree",
                result.tree().stream()
                        .map(node -> with(
                                (Map<?, ?>) nodes.get(node.id() - 1),
                                "teacherEffects.mean",
                                -node.teacherEffects().mean()))
                        .toList());
    }

    static Result withCovariates(Result result, int count) {
        return withP(
                result,
                IntStream.range(0, count).mapToDouble(j -> j / (double) count).toArray());
    }

    private static Map<String, Object> with(Map<?, ?> object, String path, @Nullable Object value) {
        Map<String, Object> copy = new LinkedHashMap<>();
        object.forEach((key, each) -> copy.put((String) key, each));
        String[] steps = path.split("\\.", 2);
        copy.put(
                steps[0],
                steps.length == 1
                        ? value
                        : with((Map<?, ?>) Objects.requireNonNull(object.get(steps[0])), steps[1], value));
        return copy;
    }
}
