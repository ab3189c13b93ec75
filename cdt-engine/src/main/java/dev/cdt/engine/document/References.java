package dev.cdt.engine.document;

import com.google.common.primitives.Longs;
import dev.cdt.api.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Checks that a document's parts fit each other. */
final class References {
    private References() {}

    static void check(Format.Document result) {
        Map<String, String> kinds = new HashMap<>();
        result.features().forEach(feature -> kinds.put(feature.name(), feature.kind()));
        int subgroups = result.subgroups().size();
        require(subgroups > 0, "it has no subgroups");
        for (int i = 0; i < subgroups; i++) {
            require(result.subgroups().get(i).id() == i + 1, "the subgroups are not numbered 1, 2, ...");
            for (Format.Condition condition : result.subgroups().get(i).conditions()) {
                String kind = kinds.get(condition.feature());
                boolean set = condition.op().equals("in");
                require(
                        kind != null
                                && set == kind.equals("categorical")
                                && (set ? condition.values().isPresent() : !Double.isNaN(condition.value())),
                        "a condition of subgroup " + (i + 1) + " does not fit its feature");
            }
        }
        List<String> arms =
                result.arms().orElse(List.of()).stream().map(Format.Arm::arm).toList();
        require(arms.stream().distinct().count() == arms.size(), "it names an arm twice");
        for (Format.Subgroup subgroup : result.subgroups()) {
            require(
                    subgroup.arms().orElse(List.of()).stream()
                                    .map(Format.ArmEffect::arm)
                                    .toList()
                                    .equals(arms)
                            && subgroup.action().isPresent()
                                    == (result.policy().isPresent()
                                            && !result.origin().equals("given")),
                    "subgroup " + subgroup.id() + " does not fit its arms or its policy");
        }
        require(result.partition() || result.policy().isEmpty(), "it has a policy for rules that overlap");
        require(
                !result.origin().equals("given")
                        || !result.planned().orElse(List.of()).isEmpty(),
                "it has no planned subgroups");
        require(!result.tree().isEmpty(), "it has no tree");
        for (int i = 0; i < result.tree().size(); i++) {
            Format.Node node = result.tree().get(i);
            int parent = node.parent().orElse(0);
            require(node.id() == i + 1 && parent <= i && (parent > 0) == (i > 0), "the tree is out of order");
            node.subgroup().ifPresent(id -> requireSubgroup(id, subgroups));
        }
        String seed = result.provenance().seed();
        require(
                seed.equals(Objects.toString(Longs.tryParse(seed), "")) && !seed.isEmpty(),
                "the seed is not a whole number");
        result.best().ifPresent(best -> requireSubgroup(best.subgroup(), subgroups));
        require(
                result.survival().isPresent()
                        == (!result.estimand().kind().equals("difference")
                                && result.estimand().horizon() > 0),
                "its estimand and its curves do not go together");
        result.survival().ifPresent(survival -> check(survival, subgroups));
        result.arms()
                .orElse(List.of())
                .forEach(arm -> arm.survival().ifPresent(survival -> check(survival, subgroups)));
    }

    private static void check(SurvivalFormat.Survival survival, int subgroups) {
        require(survival.subgroups().size() == subgroups, "it does not have curves for each subgroup");
        List<Double> marks = survival.riskTimes();
        require(
                marks.size() > 1 && marks.get(1) > 0 && marks.stream().allMatch(Double::isFinite),
                "its curves have no time scale");
        Stream.concat(Stream.of(survival.overall()), survival.subgroups().stream())
                .flatMap(arms -> Stream.of(arms.treated(), arms.control()))
                .forEach(curve -> require(
                        curve.times().size() == curve.heights().size()
                                && curve.atRisk().size() == marks.size()
                                && Stream.concat(curve.times().stream(), curve.heights().stream())
                                        .allMatch(Double::isFinite),
                        "a curve is incomplete"));
    }

    static void require(boolean sound, String fault) {
        if (!sound) {
            throw damaged(fault);
        }
    }

    static InputException damaged(String fault) {
        return new InputException(
                "This result is damaged: " + fault + ". Restore it from a copy, or run the analysis again.");
    }

    private static void requireSubgroup(int id, int count) {
        require(id >= 1 && id <= count, "it refers to subgroup " + id + ", which it lacks");
    }
}
