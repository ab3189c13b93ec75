package dev.cdt.engine.result;

import dev.cdt.api.InputException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The shape of a result document. Fields that it does not name are allowed, and kept. */
final class Schema {
    @FunctionalInterface
    private interface Shape {
        void check(@Nullable Object value, String path);
    }

    private record Scalar(String expected, Class<?> type, boolean whole) implements Shape {
        @Override
        public void check(@Nullable Object value, String path) {
            double number = value instanceof Number given ? given.doubleValue() : 0;
            if (!type.isInstance(value) || !Double.isFinite(number) || (whole && number != Math.rint(number))) {
                throw damaged(path + " is not " + expected);
            }
        }
    }

    private record OneOf(List<String> words) implements Shape {
        @Override
        public void check(@Nullable Object value, String path) {
            if (value == null || !words.contains(value)) {
                throw damaged(path + " is not one of " + words);
            }
        }
    }

    private record OrNull(Shape shape) implements Shape {
        @Override
        public void check(@Nullable Object value, String path) {
            if (value != null) {
                shape.check(value, path);
            }
        }
    }

    private record ListOf(Shape item) implements Shape {
        @Override
        public void check(@Nullable Object value, String path) {
            if (!(value instanceof List<?> items)) {
                throw damaged(path + " is not a list");
            }
            for (int i = 0; i < items.size(); i++) {
                item.check(items.get(i), path + "[" + i + "]");
            }
        }
    }

    private record Dictionary() implements Shape {
        @Override
        public void check(@Nullable Object value, String path) {
            asObject(value, path).forEach((key, entry) -> TEXT.check(entry, path + "." + key));
        }
    }

    private record Struct(Map<String, Shape> fields) implements Shape {
        Struct with(Shape shape, String... names) {
            Map<String, Shape> more = new LinkedHashMap<>(fields);
            for (String name : names) {
                more.put(name, shape);
            }
            return new Struct(more);
        }

        @Override
        public void check(@Nullable Object value, String path) {
            Map<?, ?> object = asObject(value, path);
            fields.forEach((name, shape) -> shape.check(object.get(name), path.isEmpty() ? name : path + "." + name));
        }
    }

    private static final Shape TEXT = new Scalar("text", String.class, false);
    private static final Shape FLAG = new Scalar("true or false", Boolean.class, false);
    private static final Shape COUNT = new Scalar("a whole number", Number.class, true);
    private static final Shape NUMBER = new Scalar("a number", Number.class, false);
    private static final Shape FIGURE = new OrNull(NUMBER);
    private static final Shape TEXTS = new ListOf(TEXT);
    private static final Struct OBJECT = new Struct(Map.of());

    private static final Struct INTERVAL = OBJECT.with(FIGURE, "estimate", "lower", "upper");
    private static final Struct EFFECT =
            INTERVAL.with(FIGURE, "se", "df", "treatedMean", "controlMean").with(new OrNull(INTERVAL), "riskRatio");
    private static final Struct CONDITION = OBJECT.with(TEXT, "feature")
            .with(new OneOf(List.of("<", ">=", "in")), "op")
            .with(FIGURE, "value")
            .with(new OrNull(TEXTS), "values", "otherValues")
            .with(FLAG, "missing");
    private static final Struct SUBGROUP = EFFECT.with(COUNT, "id", "treated", "control")
            .with(TEXT, "rule")
            .with(new ListOf(CONDITION), "conditions")
            .with(new OrNull(EFFECT.with(FIGURE, "p")), "contrast");
    private static final Struct NODE = OBJECT.with(TEXT, "label")
            .with(COUNT, "id", "trainTreated", "trainControl", "treated", "control")
            .with(new OrNull(COUNT), "parent", "subgroup")
            .with(OBJECT.with(FIGURE, "mean", "sd", "min", "q1", "median", "q3", "max"), "teacherEffects");
    private static final Struct OVERLAP = OBJECT.with(NUMBER, "min", "max", "lowerClip", "upperClip")
            .with(NUMBER, "effectiveTreated", "effectiveControl")
            .with(COUNT, "clipped")
            .with(new ListOf(COUNT), "treatedHistogram", "controlHistogram");
    private static final Struct BY_DEPTH = OBJECT.with(TEXT, "teacher").with(COUNT, "depth");
    private static final Struct RESULT = OBJECT.with(TEXT, "recipe", "teacher", "student", "estimator")
            .with(
                    OBJECT.with(TEXT, "outcome", "treatment", "treated", "control")
                            .with(FLAG, "binaryOutcome", "observational")
                            .with(new OrNull(TEXT), "cluster", "weight"),
                    "study")
            .with(
                    OBJECT.with(COUNT, "read", "used", "train", "holdout", "treated", "control")
                            .with(COUNT, "missingOutcome", "missingTreatment", "otherArms", "zeroWeight"),
                    "rows")
            .with(
                    new ListOf(OBJECT.with(TEXT, "name")
                            .with(new OneOf(List.of("numeric", "date", "categorical")), "kind")
                            .with(FLAG, "hasMissing")),
                    "features")
            .with(EFFECT, "overall", "unadjusted")
            .with(FLAG, "partition")
            .with(new ListOf(SUBGROUP), "subgroups")
            .with(new OrNull(OBJECT.with(NUMBER, "level").with(FLAG, "found")), "validation")
            .with(
                    new OrNull(
                            OBJECT.with(NUMBER, "statistic", "p", "pChiSquared").with(COUNT, "df")),
                    "heterogeneity")
            .with(
                    new OrNull(INTERVAL.with(COUNT, "subgroup")
                            .with(new OneOf(List.of("high", "low")), "direction")
                            .with(INTERVAL, "conditional")),
                    "best")
            .with(new ListOf(BY_DEPTH.with(FIGURE, "ssi")), "stability")
            .with(new ListOf(BY_DEPTH.with(TEXT, "feature").with(NUMBER, "frequency")), "featureFrequencies")
            .with(OBJECT.with(FIGURE, "rmse", "rSquared"), "studentFit")
            .with(new ListOf(NODE), "tree")
            .with(new OrNull(OVERLAP), "overlap")
            .with(new ListOf(OBJECT.with(TEXT, "feature").with(FIGURE, "before", "after")), "balance")
            .with(TEXTS, "warnings")
            .with(
                    OBJECT.with(TEXT, "seed").with(new Dictionary(), "versions", "options", "notes", "source"),
                    "provenance");

    private Schema() {}

    static void check(Map<String, ?> document) {
        COUNT.check(document.get("formatVersion"), "formatVersion");
        Fields result = new Fields(document);
        if (result.count("formatVersion") > Result.FORMAT_VERSION) {
            throw new InputException("This result has format version " + result.count("formatVersion")
                    + ", and this release reads up to " + Result.FORMAT_VERSION + ". Upgrade cdt to open it.");
        }
        require(result.count("formatVersion") >= 1, "formatVersion is below 1");
        RESULT.check(document, "");
        checkReferences(result);
    }

    private static void checkReferences(Fields result) {
        Map<String, String> kinds = new HashMap<>();
        result.objects("features", feature -> feature)
                .forEach(feature -> kinds.put(feature.text("name"), feature.text("kind")));
        List<Fields> subgroups = result.objects("subgroups", subgroup -> subgroup);
        require(!subgroups.isEmpty(), "it has no subgroups");
        for (int i = 0; i < subgroups.size(); i++) {
            require(subgroups.get(i).count("id") == i + 1, "the subgroups are not numbered 1, 2, ...");
            for (Fields condition : subgroups.get(i).objects("conditions", each -> each)) {
                String kind = kinds.get(condition.text("feature"));
                boolean set = condition.text("op").equals("in");
                require(
                        kind != null && set == kind.equals("categorical") && condition.has(set ? "values" : "value"),
                        "a condition of subgroup " + (i + 1) + " does not fit its feature");
            }
        }
        List<Fields> nodes = result.objects("tree", node -> node);
        require(!nodes.isEmpty(), "it has no tree");
        for (int i = 0; i < nodes.size(); i++) {
            Fields node = nodes.get(i);
            int parent = node.optionalInteger("parent").orElse(0);
            require(node.count("id") == i + 1 && parent <= i && (parent > 0) == (i > 0), "the tree is out of order");
            requireSubgroup(node, subgroups.size());
        }
        require(isLong(result.object("provenance").text("seed")), "the seed is not a whole number");
        result.optional("best").ifPresent(best -> requireSubgroup(best, subgroups.size()));
    }

    /** The seed is stored as text, since many JSON readers would round a long. */
    private static boolean isLong(String text) {
        try {
            return Long.toString(Long.parseLong(text)).equals(text);
        } catch (NumberFormatException e) {
            return false;
        }
    }

    private static void requireSubgroup(Fields fields, int count) {
        int id = fields.optionalInteger("subgroup").orElse(1);
        require(id >= 1 && id <= count, "it refers to subgroup " + id + ", which it lacks");
    }

    private static Map<?, ?> asObject(@Nullable Object value, String path) {
        if (value instanceof Map<?, ?> object) {
            return object;
        }
        throw damaged(path + " is not an object");
    }

    private static void require(boolean sound, String fault) {
        if (!sound) {
            throw damaged(fault);
        }
    }

    private static InputException damaged(String fault) {
        return new InputException(
                "This result is damaged: " + fault + ". Restore it from a copy, or run the analysis again.");
    }
}
