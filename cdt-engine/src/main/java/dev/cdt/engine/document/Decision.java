package dev.cdt.engine.document;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.arms.Contrasts;
import dev.cdt.engine.distributions.Sidak;
import dev.cdt.engine.format.Codec;
import dev.cdt.engine.format.Format;
import dev.cdt.engine.format.PolicyFormat;
import dev.cdt.engine.inference.Bounds;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.policy.Costs;
import dev.cdt.engine.policy.Curves;
import dev.cdt.engine.policy.Policy;
import dev.cdt.engine.policy.Targeting;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.subgroups.SplitTree;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes several arms, a policy or both. It starts from each arm's result against the control, all under one set of
 * rules. What a result has only one of stays the first arm's, except for the rows, the tests and the warnings.
 */
public final class Decision {
    private final Settings settings;
    private final Split split;
    private final List<String> names;
    private final List<Format.Document> byArm;
    private final Map<String, @Nullable Object> document;
    private final List<Map<String, @Nullable Object>> subgroups;
    private final List<Column> rows;

    /** Takes the split of all the arms, each row's arm, and the results in the order that they were written. */
    public Decision(Settings settings, Split split, int[] arms, RuleSet rules, List<Result> results) {
        this.settings = settings;
        this.split = split;
        names = split.cohort().census().arms().names();
        byArm = results.stream().map(result -> Codec.read(result.toDocument())).toList();
        document = Codec.write(byArm.get(0));
        subgroups = byArm.get(0).subgroups().stream().map(Codec::write).toList();
        document.put("subgroups", subgroups);
        rows = new ArrayList<>(results.get(0).usedRows().orElseThrow().columns());
        if (!settings.choices().arms().isEmpty()) {
            addArms();
            rows.clear();
            rows.addAll(RowTable.of(split, rules, new double[split.trainingRows().length])
                    .columns());
            rows.removeIf(column -> column.name().equals("teacher_effect"));
            for (int arm = 1; arm < names.size(); arm++) {
                double[] effects = Vectors.of(arms.length, row -> Double.NaN);
                Column own = results.get(arm - 1).usedRows().orElseThrow().column("teacher_effect");
                Vectors.scatter(own.toArray(), Contrasts.rows(arms, arm), effects);
                rows.add(Column.numeric(own.name() + "_" + names.get(arm), effects));
            }
        }
    }

    public void add(Policy policy, Costs costs) {
        int[] actions = policy.plan().actions();
        IntStream.range(0, actions.length).forEach(g -> subgroups.get(g).put("action", names.get(actions[g])));
        int[] leaves = SplitTree.of(policy.plan().rules())
                .leafOfRow(
                        split.study().covariates(),
                        Vectors.allRows(split.study().rowCount()));
        rows.add(Column.categorical(
                "action", IntStream.of(leaves).map(leaf -> actions[leaf]).toArray(), names));
        Double budget = settings.choices().budget();
        document.put(
                "policy",
                Codec.write(new PolicyFormat.Policy(
                        figure(policy.value()),
                        figure(policy.gain()),
                        names.get(policy.single().action()),
                        policy.single().share(),
                        policy.treatedShare(),
                        Objects.requireNonNullElse(budget, Double.NaN),
                        policy.plan().spent(),
                        costs.stated(),
                        settings.highIsBest() ? "high" : "low")));
    }

    public void add(Curves.Both curves) {
        document.put(
                "targeting",
                Codec.write(new PolicyFormat.Targeting(
                        curve(curves.tree()),
                        curves.teacher().map(Decision::curve),
                        curves.teacher().map(teacher -> curve(teacher.minus(curves.tree()))))));
    }

    /** Reading it back puts the fields in their order. */
    public Result toResult() {
        return Result.fromDocument(Codec.write(Codec.read(document))).withUsedRows(Table.of(rows));
    }

    private void addArms() {
        Format.Document last = byArm.get(byArm.size() - 1);

        document.put(
                "rows",
                Codec.write(ResultDocument.rows(settings, split.cohort().census(), split.trainingRows().length)));
        document.put("warnings", last.warnings());
        document.put("caveats", last.caveats());
        document.put("settled", last.settled());
        document.put("provenance", Codec.write(last.provenance()));
        document.put("evidence", Codec.write(evidence()));
        document.put("heterogeneity", heterogeneity().map(Codec::write).orElse(null));
        document.put("best", null);
        document.put("features", FeatureSection.ofAllArms(byArm));
        document.put(
                "arms",
                byArm.stream()
                        .map(own -> Codec.write(new Format.Arm(
                                own.study().treated(),
                                own.rows().treated(),
                                own.teacher(),
                                own.overall(),
                                own.unadjusted(),
                                own.heterogeneity(),
                                own.overlap(),
                                own.balance(),
                                own.stability(),
                                own.featureFrequencies())))
                        .toList());
        IntStream.range(0, subgroups.size())
                .forEach(g -> subgroups
                        .get(g)
                        .put(
                                "arms",
                                byArm.stream()
                                        .map(own -> armEffect(
                                                own.study().treated(),
                                                own.subgroups().get(g)))
                                        .toList()));
    }

    private static Map<String, @Nullable Object> armEffect(String arm, Format.Subgroup own) {
        return Codec.write(new Format.ArmEffect(arm, own.treated(), own.effect(), own.contrast()));
    }

    /** Each arm's p-values already allow for the others. A covariate is shown by the arm in which it is strongest. */
    private Format.Evidence evidence() {
        List<Format.Evidence> tests =
                byArm.stream().map(own -> own.evidence().orElseThrow()).toList();
        List<Format.Moderator> all = new ArrayList<>();
        for (int place = 0; place < tests.get(0).covariates().size(); place++) {
            for (int k = 0; k < tests.size(); k++) {
                Format.Moderator own = tests.get(k).covariates().get(place);
                all.add(new Format.Moderator(own.feature(), own.p(), Optional.of(names.get(k + 1)), own.groups()));
            }
        }
        all.sort(Comparator.comparingDouble(Format.Moderator::p));
        Map<String, Format.Moderator> strongest = new LinkedHashMap<>();
        all.forEach(each -> strongest.putIfAbsent(each.feature(), each));
        return new Format.Evidence(
                tests.stream().mapToDouble(Format.Evidence::p).min().orElseThrow(),
                tests.get(0).level(),
                split.study().rowCount(),
                tests.stream().mapToDouble(Format.Evidence::detectable).max().orElseThrow(),
                List.copyOf(strongest.values()));
    }

    /** That of the arm whose subgroups differ most clearly, corrected for the number of arms. */
    private Optional<Format.Heterogeneity> heterogeneity() {
        return byArm.stream()
                .flatMap(own -> own.heterogeneity().stream())
                .min(Comparator.comparingDouble(Format.Heterogeneity::p))
                .map(test -> new Format.Heterogeneity(
                        test.statistic(),
                        test.df(),
                        Sidak.p(test.p(), byArm.size()),
                        Sidak.p(test.pChiSquared(), byArm.size())));
    }

    private static PolicyFormat.Ranking curve(Targeting targeting) {
        List<Estimate> points = targeting.curve();
        return new PolicyFormat.Ranking(
                figure(targeting.autoc()),
                figure(targeting.qini()),
                IntStream.range(0, points.size())
                        .mapToObj(k -> new PolicyFormat.Point((k + 1.0) / points.size(), figure(points.get(k))))
                        .toList());
    }

    /** The difference between a policy and itself is 0 exactly, and has no error to be unsure of. */
    private static Format.Difference figure(Estimate estimate) {
        return estimate.effect() == 0 && estimate.standardError() == 0
                ? new Format.Difference(0, 0, 0, 0, Double.NaN)
                : EffectSection.difference(estimate, Bounds.of(estimate));
    }
}
