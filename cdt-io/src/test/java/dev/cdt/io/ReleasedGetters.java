package dev.cdt.io;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.BestSubgroup;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Targeting;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;

/** Calls every getter that a release had, from a result down, and compares each with its field of the file. */
final class ReleasedGetters {
    /** By type, "getter" or "getter=/field". With nothing after "=", the getter gives another view of the same object. */
    private static final Map<String, String> GETTERS = Map.ofEntries(
            entry("Result", """
                    recipe teacher student estimator study rows features overall unadjusted isPartition=/partition
                    subgroups validation heterogeneity best stability featureFrequencies studentRmse=/studentFit/rmse
                    studentRSquared=/studentFit/rSquared tree overlap balance warnings provenance
                    estimand caveats arms evidence survival policy targeting"""),
            entry("StudySummary", """
                    outcome treatment treated control hasBinaryOutcome=/binaryOutcome isObservational=/observational
                    cluster weight strata count"""),
            entry(
                    "RowCounts",
                    "read used train holdout treated control missingOutcome missingTreatment otherArms zeroWeight oneArmStrata"),
            entry("Feature", "name kind hasMissing"),
            entry("Effect", "estimate standardError=/se lower upper treatedMean controlMean riskRatio"),
            entry("Interval", "estimate lower upper"),
            entry(
                    "Subgroup",
                    "id description=/rule rule= treated control effect= contrast contrastP=/contrast/p arms action"),
            entry("Estimand", "kind horizon target"),
            entry("Arm", "name=/arm rows teacher overall unadjusted heterogeneity overlap balance"),
            entry("ArmEffect", "arm treated effect= contrast contrastP=/contrast/p"),
            entry("Evidence", "p level rows detectable covariates"),
            entry("Moderator", "feature p arm groups"),
            entry("Band", "description=/rule treated control effect="),
            entry("Survival", "event eventValue bounded isBalanced=/balanced riskTimes overall"),
            entry("Survival.Arms", "treated control hazardRatio"),
            entry("Survival.Curve", "rows events eventsByHorizon restrictedMean survival times heights atRisk"),
            entry("Policy", "value gain single singleShare treatedShare budget spent costs"),
            entry("Targeting", "tree teacher difference"),
            entry("Targeting.Curve", "autoc qini points"),
            entry("Rule", "conditions"),
            entry("Condition", "feature operator=/op threshold=/value values otherValues missing"),
            entry("Validation", "level found"),
            entry("Heterogeneity", "statistic degreesOfFreedom=/df p pChiSquared"),
            entry("BestSubgroup", "subgroup hybrid= conditional"),
            entry("Stability", "teacher depth ssi"),
            entry("FeatureFrequency", "teacher depth feature frequency"),
            entry("Node", "id parent label subgroup trainTreated trainControl treated control teacherEffects"),
            entry("Spread", "mean standardDeviation=/sd min lowerQuartile=/q1 median upperQuartile=/q3 max"),
            entry("Overlap", """
                    min max lowerClip upperClip clipped effectiveTreated effectiveControl treatedHistogram
                    controlHistogram"""),
            entry("Balance", "feature before after"),
            entry("Provenance", "seed versions options notes source"));

    /** What the getters give for the fields that an earlier release did not write. */
    private static final Map<String, Object> IMPLIED =
            Map.of("/estimand/kind", "difference", "/estimand/target", "all", "/rows/oneArmStrata", 0L);

    private final JsonNode file;
    private final Set<String> unread = new TreeSet<>();

    private ReleasedGetters(JsonNode file) {
        this.file = file;
    }

    /** Fails on any difference. Returns the JSON pointers of the values that no getter gave. */
    static Set<String> compare(Result result, JsonNode file) throws ReflectiveOperationException {
        ReleasedGetters walk = new ReleasedGetters(file);
        walk.list("");
        walk.compare(result, "");
        for (Subgroup subgroup : result.survival().isPresent() ? result.subgroups() : List.<Subgroup>of()) {
            walk.compare(result.survival().orElseThrow().of(subgroup), "/survival/subgroups/" + (subgroup.id() - 1));
        }
        return walk.unread;
    }

    private void list(String path) {
        JsonNode node = file.at(path);
        node.fieldNames().forEachRemaining(name -> list(path + "/" + name));
        for (int i = 0; node.isArray() && i < node.size(); i++) {
            list(path + "/" + i);
        }
        if (node.isValueNode()) {
            unread.add(path);
        }
    }

    private void compare(Object value, String path) throws ReflectiveOperationException {
        JsonNode node = file.at(path);
        unread.remove(path);
        if (node.isMissingNode() && IMPLIED.containsKey(path)) {
            assertThat(value).as(path).isEqualTo(IMPLIED.get(path));
        } else if (List.of(Optional.empty(), OptionalInt.empty(), OptionalDouble.empty(), Double.NaN)
                .contains(value)) {
            assertThat(node.isNull() || node.isMissingNode())
                    .as("%s is absent", path)
                    .isTrue();
        } else if (value instanceof Optional<?> present) {
            assertThat(node.isNull() || node.isMissingNode())
                    .as("%s is absent", path)
                    .isFalse();
            compare(present.orElseThrow(), path);
        } else if (value instanceof OptionalDouble present) {
            compare(present.orElseThrow(), path);
        } else if (value instanceof List<?> items) {
            assertThat(items).as(path).hasSize(node.size());
            for (int i = 0; i < items.size(); i++) {
                compare(items.get(i), path + "/" + i);
            }
        } else if (value instanceof Map<?, ?> entries) {
            for (Map.Entry<?, ?> each : entries.entrySet()) {
                compare(each.getValue(), path + "/" + each.getKey());
            }
        } else if (GETTERS.containsKey(type(value))) {
            compareGetters(value, path);
        } else if (value instanceof Double number) {
            assertThat(number).as(path).isEqualTo(node.asDouble(Double.NaN));
        } else {
            assertThat(text(value)).as(path).isEqualTo(node.asText());
        }
    }

    private void compareGetters(Object view, String path) throws ReflectiveOperationException {
        for (String getter : GETTERS.get(type(view)).split("\\s+", -1)) {
            String[] parts = getter.split("=", -1);
            compare(
                    view.getClass().getMethod(parts[0]).invoke(view),
                    path + (parts.length > 1 ? parts[1] : "/" + getter));
        }
        if (view instanceof BestSubgroup best) {
            compare(best.isHighBest() ? "high" : "low", path + "/direction");
        } else if (view instanceof Policy policy) {
            compare(policy.isHighBest() ? "high" : "low", path + "/direction");
        } else if (view instanceof Targeting.Curve curve) {
            for (int i = 0; i < curve.shares().size(); i++) {
                compare(curve.shares().get(i), path + "/points/" + i + "/share");
            }
        }
    }

    private static String type(Object value) {
        return value.getClass().getName().replaceAll(".*\\.", "").replace('$', '.');
    }

    private static String text(Object value) {
        if (value instanceof Condition.Operator operator) {
            return operator.symbol();
        }
        if (value instanceof OptionalInt number) {
            return Integer.toString(number.orElseThrow());
        }
        return value instanceof Enum<?> constant ? constant.name().toLowerCase(Locale.ROOT) : value.toString();
    }
}
