package dev.cdt.engine.result;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.engine.document.Codec;
import dev.cdt.engine.document.Format;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Everything an analysis found: an immutable, typed view of the document that result.json holds. Effects are treated
 * minus control, in the outcome's unit, unless the {@link #estimand()} has another scale. They have 95% intervals. A figure that could not be estimated is NaN here and null in
 * the document, and a warning says why.
 */
public final class Result {

    private final Map<String, Object> document;
    private final Format.Document fields;
    private final @Nullable Table usedRows;
    private final @Nullable Table predictions;
    private final List<String> predictionWarnings;

    private Result(
            Map<String, Object> document,
            Format.Document fields,
            @Nullable Table usedRows,
            @Nullable Table predictions,
            List<String> predictionWarnings) {
        this.document = document;
        this.fields = fields;
        this.usedRows = usedRows;
        this.predictions = predictions;
        this.predictionWarnings = List.copyOf(predictionWarnings);
    }

    /**
     * A result from parsed JSON: maps, lists, strings, numbers, booleans and nulls. Unknown fields are kept.
     *
     * @throws InputException if the document is damaged, or from a newer release
     */
    public static Result fromDocument(Map<String, ?> document) {
        Map<String, Object> copy = freeze(document);
        return new Result(copy, Codec.read(copy), null, null, List.of());
    }

    /** The unmodifiable document, in the order that result.json has it. Values may be null. */
    public Map<String, Object> toDocument() {
        return document;
    }

    /** This result with a table for {@link #usedRows()}. */
    public Result withUsedRows(Table rows) {
        return new Result(document, fields, rows, predictions, predictionWarnings);
    }

    /**
     * One row for each used row of the input, with the numeric columns {@code row} (from 1) and {@code teacher_effect}
     * (missing where held out), and the categorical columns {@code split} ("train" or "holdout") and {@code subgroup}
     * (its id; for overlapping rules the ids joined by ";", or missing if none). With several arms each has its own {@code teacher_effect_ARM}, and a
     * policy adds {@code action}. Empty for a stored result, and if no search was asked for.
     */
    public Optional<Table> usedRows() {
        return Optional.ofNullable(usedRows);
    }

    /** This result with its {@link #predictions()} and their warnings. */
    public Result withPredictions(Table rows, List<String> warnings) {
        return new Result(document, fields, usedRows, rows, warnings);
    }

    /**
     * One row for each new row that the teacher was asked to predict, with {@code row}, {@code teacher_effect} and {@code
     * subgroup} as in {@link #usedRows()}. The effect is missing for a row that the study says nothing about, and for all if the teacher failed.
     * Empty for a stored result.
     */
    public Optional<Table> predictions() {
        return Optional.ofNullable(predictions);
    }

    /** Why any {@link #predictions()} are missing, and what was assumed of the new rows. These quote cells, so they are not stored. */
    public List<String> predictionWarnings() {
        return predictionWarnings;
    }

    /** "validated", "whole", "paper", or one that a team added. */
    public String recipe() {
        return fields.recipe();
    }

    /** The teacher or stack that was used: the one that was chosen, if there were several. */
    public String teacher() {
        return fields.teacher();
    }

    public String student() {
        return fields.student();
    }

    public String estimator() {
        return fields.estimator();
    }

    public StudySummary study() {
        return new StudySummary(fields.study());
    }

    public Estimand estimand() {
        return new Estimand(fields.estimand());
    }

    /** Where the rules came from: "training" rows, a "search" of all rows, "given" if there are only {@link #planned()} ones, or "none" if there were too few clusters to look. */
    public String origin() {
        return fields.origin();
    }

    /** Those of the {@link #warnings()} that undermine the finding. With any, no subgroup is confirmed, whatever its p-value. */
    public List<String> caveats() {
        return fields.caveats();
    }

    /** The names of the checks that the user waived. */
    public List<String> accepted() {
        return fields.accepted();
    }

    /** Sentences on what the data settled without a flag, such as that the rows of an id that repeats are a cluster. */
    public List<String> settled() {
        return fields.settled();
    }

    public RowCounts rows() {
        return new RowCounts(fields.rows());
    }

    /** The covariates that were used. */
    public List<Feature> features() {
        return fields.features().stream().map(Feature::new).toList();
    }

    /** How each column of the input was read, used or not. None in a result of format 1 or 2. */
    public List<ColumnReading> columns() {
        return fields.columns().stream().map(ColumnReading::new).toList();
    }

    /** The effect in all used rows, by the chosen estimator. */
    public Effect overall() {
        return new Effect(fields.overall());
    }

    /** The plain difference in means, or between Kaplan-Meier curves, in all used rows. It is confounded in observational data. */
    public Effect unadjusted() {
        return new Effect(fields.unadjusted());
    }

    /**
     * Each arm against the control, if several were asked for; else none. What a result has only one of, such as {@link
     * #overall()} or the teacher's diagnostics, is then the first arm's. The rows and the tests are of all the arms.
     */
    public List<Arm> arms() {
        return fields.arms().orElse(List.of()).stream()
                .map(arm -> new Arm(arm, fields.rows().control()))
                .toList();
    }

    /** Empty unless a policy was asked for. */
    public Optional<Policy> policy() {
        return fields.policy().map(Policy::new);
    }

    /** Present with a policy for two arms. */
    public Optional<Targeting> targeting() {
        return fields.targeting().map(Targeting::new);
    }

    /** Whether each row is in exactly one subgroup. If not, the subgroups are overlapping rules. */
    public boolean isPartition() {
        return fields.partition();
    }

    /** The subgroups in the order of their ids, from 1. With none found, there is one without conditions, whose effect is {@link #overall()}. */
    public List<Subgroup> subgroups() {
        return fields.subgroups().stream().map(Subgroup::new).toList();
    }

    /** The subgroups that were named beforehand: each outcome's factors in turn, and within an outcome each arm's. */
    public List<PlannedFactor> planned() {
        return fields.planned().orElse(List.of()).stream()
                .map(PlannedFactor::new)
                .toList();
    }

    /** Events, Kaplan-Meier curves and hazard ratios. Empty unless the outcome is a time to an event. */
    public Optional<Survival> survival() {
        return fields.survival().map(Survival::new);
    }

    /** Whether the effect differs at all, and with which covariates. Empty in a result stored by release 0.1.0. */
    public Optional<Evidence> evidence() {
        return fields.evidence().map(Evidence::new);
    }

    /** By quarter of the predicted outcome, whatever the arm. Empty with very few rows, and in a result of format 1 or 2. */
    public Optional<Quarters> byRisk() {
        return Quarters.ofRisk(fields.bands());
    }

    /** By quarter of the effect that the teachers predict. Empty too if no teacher had a say in the evidence test. */
    public Optional<Quarters> byTeacher() {
        return Quarters.ofTeacher(fields.bands());
    }

    /** Each teacher that was fitted, and then each stack of them. None in a result of format 1 or 2. */
    public List<TeacherScore> teachers() {
        return fields.teachers().stream().map(TeacherScore::new).toList();
    }

    /** How the splits were checked against the training data. Empty under recipe "paper". */
    public Optional<Validation> validation() {
        return fields.validation().map(Validation::new);
    }

    /** Empty with one subgroup or overlapping rules, or if it could not be computed. */
    public Optional<Heterogeneity> heterogeneity() {
        return fields.heterogeneity().map(Heterogeneity::new);
    }

    /** Empty with several arms or a policy, and where the other scale cannot be had. */
    public Optional<OtherScale> otherScale() {
        return fields.otherScale().map(OtherScale::new);
    }

    /** Of the held-out rows, or of a stored result that was tested. Empty with no subgroups or no such rows, and in a result of format 1 or 2. */
    public Optional<Replication> replication() {
        return fields.replication().map(Replication::new);
    }

    /**
     * Empty unless one subgroup of a partition is clearly better than each of the others, and the held-out rows do not
     * contradict the training rows. A result of format 1 or 2 has one even near a tie.
     */
    public Optional<BestSubgroup> best() {
        return fields.best().map(BestSubgroup::new);
    }

    /** Each candidate teacher's stability at depths 1 to 4; none if there were no bootstraps. */
    public List<Stability> stability() {
        return fields.stability().stream().map(Stability::new).toList();
    }

    /** For each candidate teacher and depth, the features that some bootstrap tree split on. */
    public List<FeatureFrequency> featureFrequencies() {
        return fields.featureFrequencies().stream().map(FeatureFrequency::new).toList();
    }

    /** The root mean squared difference between the student's and the teacher's predictions, on training rows. */
    public double studentRmse() {
        return fields.studentFit().rmse();
    }

    /** The share of the variance in the teacher's predictions that the student explains; NaN if they are constant. */
    public double studentRSquared() {
        return fields.studentFit().rSquared();
    }

    /** The nodes, each parent before its children and the root first. Overlapping rules all hang from the root. */
    public List<Node> tree() {
        return fields.tree().stream().map(Node::new).toList();
    }

    /** Of the overall effect to hidden confounding. Empty in a trial, and in a result of format 1 or 2. */
    public Optional<Sensitivity> sensitivity() {
        return fields.sensitivity().map(Sensitivity::new);
    }

    /** Empty if the propensity is a constant. */
    public Optional<Overlap> overlap() {
        return fields.overlap().map(Overlap::new);
    }

    /** None if the propensity is a constant. */
    public List<Balance> balance() {
        return fields.balance().stream().map(Balance::new).toList();
    }

    public List<String> warnings() {
        return fields.warnings();
    }

    public Provenance provenance() {
        return new Provenance(fields.provenance());
    }

    @Override
    public String toString() {
        return "overall: " + overall()
                + subgroups().stream().map(subgroup -> "\n" + subgroup).collect(Collectors.joining());
    }

    private static Map<String, Object> freeze(Map<?, ?> object) {
        Map<String, Object> copy = new LinkedHashMap<>();
        object.forEach((key, value) -> copy.put(String.valueOf(key), freezeValue(value)));
        return Collections.unmodifiableMap(copy);
    }

    private static @Nullable Object freezeValue(@Nullable Object value) {
        if (value instanceof Map<?, ?> object) {
            return freeze(object);
        }
        return value instanceof List<?> list
                ? list.stream().map(Result::freezeValue).toList()
                : value;
    }
}
