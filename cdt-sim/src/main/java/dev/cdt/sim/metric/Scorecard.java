package dev.cdt.sim.metric;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.io.output.CsvWriter;
import dev.cdt.sim.baseline.Baseline;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.method.Fit;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Judges one fit against its design's truth. A figure that does not apply is left out. */
public final class Scorecard {
    public static final List<String> KEY = List.of("design", "method", "replicate");
    public static final List<String> COLUMNS = List.of(
            "design",
            "method",
            "replicate",
            "seed",
            "status",
            "f1",
            "tp",
            "fp",
            "subgroups",
            "any_split",
            "threshold_rmse_x1",
            "threshold_rmse_x2",
            "effect_rmse",
            "intervals",
            "covered",
            "overall_covered",
            "best_hybrid_covered",
            "best_conditional_covered",
            "best_naive_covered",
            "heterogeneity_p",
            "true_null",
            "evidence_p",
            "detected",
            "top_covariate",
            "top_is_moderator",
            "first_feature",
            "width",
            "ssi_1",
            "ssi_2",
            "ssi_3",
            "ssi_4",
            "teacher",
            "teacher_mse",
            "gain",
            "calibration",
            "candidates",
            "features",
            "thresholds_x1",
            "thresholds_x2",
            "warnings",
            "cpu_seconds",
            "error");

    /** True effects that differ by less than this differ by rounding alone. */
    private static final double EQUAL = 1e-9;

    private final Design design;
    private final Fit fit;
    private final Map<String, String> cells = new HashMap<>();

    private Scorecard(Design design, Fit fit) {
        this.design = design;
        this.fit = fit;
    }

    /** The seed draws the rows on which to judge a fit that held none out. */
    public static Map<String, String> of(Design design, Table table, Fit fit, Seed fresh) {
        Scorecard card = new Scorecard(design, fit);
        card.features();
        int[] heldOut = fit.rows("holdout");
        card.effects(table, heldOut.length > 0 ? table.select(heldOut) : design.draw(fresh));
        fit.result().evidence().ifPresent(card::evidence);
        card.teachers();
        if (!Baseline.IDS.contains(fit.result().teacher())) {
            card.accuracy(table);
        }
        if (fit.linear().isEmpty()) {
            card.put("subgroups", fit.rules().size());
            design.thresholds().forEach(card::thresholds);
        }
        if (fit.linear().isEmpty() && fit.unmerged().isEmpty()) {
            card.inference(fit.result());
        }
        card.put("warnings", fit.result().warnings().size());
        return card.cells;
    }

    /** A covariate's name as the list in column "features" spells it. */
    public static String word(String feature) {
        return URLEncoder.encode(feature, StandardCharsets.UTF_8);
    }

    private void features() {
        List<String> found = fit.features();
        Set<String> moderators = design.moderators();
        int hits = (int) found.stream().filter(moderators::contains).count();
        put("tp", hits);
        put("fp", found.size() - hits);
        put("f1", moderators.isEmpty() ? Double.NaN : 2.0 * hits / (found.size() + moderators.size()));
        put("any_split", !found.isEmpty());
        cells.put("features", found.stream().map(Scorecard::word).collect(Collectors.joining(" ")));
        fit.firstFeature().ifPresent(feature -> cells.put("first_feature", feature));
    }

    private void evidence(Evidence evidence) {
        put("evidence_p", evidence.p());
        put("detected", evidence.found());
        evidence.covariates().stream().findFirst().ifPresent(top -> {
            cells.put("top_covariate", top.feature());
            if (!design.moderators().isEmpty()) {
                put("top_is_moderator", design.moderators().contains(top.feature()));
            }
        });
    }

    private void thresholds(String feature, List<Double> truths) {
        List<Double> found = fit.conditions().stream()
                .filter(condition -> condition.feature().equals(feature))
                .map(Condition::threshold)
                .distinct()
                .sorted()
                .toList();
        cells.put("thresholds_" + feature, joined(found));
        double meanSquare = found.stream()
                .mapToDouble(cut -> truths.stream()
                        .mapToDouble(truth -> (cut - truth) * (cut - truth))
                        .min()
                        .orElseThrow())
                .average()
                .orElse(Double.NaN);
        put("threshold_rmse_" + feature, Math.sqrt(meanSquare));
    }

    private void effects(Table table, Table unseen) {
        put("effect_rmse", Math.sqrt(error(HeldOutEffects.of(fit, table, unseen), unseen)));
    }

    private void accuracy(Table table) {
        put("teacher_mse", error(fit.teacherEffects(), table.select(fit.rows("train"))));
        fit.result().teachers().stream()
                .filter(score -> score.teacher().equals(fit.result().teacher()))
                .forEach(score -> {
                    put("gain", score.gain());
                    put("calibration", score.calibration());
                });
    }

    /** The mean squared error against the rows' true effects. */
    private double error(double[] estimates, Table rows) {
        double[] truth = design.effects(rows);
        return IntStream.range(0, truth.length)
                        .mapToDouble(row -> (estimates[row] - truth[row]) * (estimates[row] - truth[row]))
                        .sum()
                / truth.length;
    }

    private void teachers() {
        String teacher = fit.result().teacher();
        cells.put("teacher", teacher);
        List<Double> ssi = fit.stability().getOrDefault(teacher, List.of());
        for (int depth = 1; depth <= ssi.size(); depth++) {
            put("ssi_" + depth, ssi.get(depth - 1));
        }
        StringJoiner candidates = new StringJoiner(";");
        fit.stability().forEach((id, values) -> candidates.add(id + " " + joined(values)));
        cells.put("candidates", candidates.toString());
    }

    /** An interval that could not be computed counts as a miss. */
    private void inference(Result result) {
        List<Subgroup> subgroups = result.subgroups();
        double[] truths = subgroups.stream()
                .mapToDouble(subgroup -> design.effect(subgroup.rule()))
                .toArray();
        put("intervals", truths.length);
        put("covered", (int) IntStream.range(0, truths.length)
                .filter(g -> covers(subgroups.get(g).effect(), truths[g]))
                .count());
        put(
                "width",
                subgroups.stream()
                        .mapToDouble(subgroup ->
                                subgroup.effect().upper() - subgroup.effect().lower())
                        .filter(width -> !Double.isNaN(width))
                        .average()
                        .orElse(Double.NaN));
        put("overall_covered", covers(result.overall(), design.effect(Rule.of())));
        result.best().ifPresent(best -> {
            double truth = truths[best.subgroup() - 1];
            put("best_hybrid_covered", covers(best.hybrid(), truth));
            put("best_conditional_covered", covers(best.conditional(), truth));
            put("best_naive_covered", covers(subgroups.get(best.subgroup() - 1).effect(), truth));
        });
        result.heterogeneity().ifPresent(test -> {
            DoubleSummaryStatistics range = Arrays.stream(truths).summaryStatistics();
            put("heterogeneity_p", test.p());
            put("true_null", range.getMax() - range.getMin() < EQUAL);
        });
    }

    private static boolean covers(Effect effect, double truth) {
        return effect.lower() <= truth && truth <= effect.upper();
    }

    private static boolean covers(Interval interval, double truth) {
        return interval.lower() <= truth && truth <= interval.upper();
    }

    private void put(String column, boolean holds) {
        put(column, holds ? 1 : 0);
    }

    private void put(String column, double value) {
        cells.put(column, CsvWriter.cell(value));
    }

    private static String joined(List<Double> values) {
        return values.stream()
                .map(value -> Double.isNaN(value) ? "NaN" : CsvWriter.cell(value))
                .collect(Collectors.joining(" "));
    }
}
