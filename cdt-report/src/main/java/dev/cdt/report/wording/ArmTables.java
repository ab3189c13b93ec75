package dev.cdt.report.wording;

import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.ArmEffect;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Several arms' effects, in tables whose first line is their header. */
public final class ArmTables {
    public static final String SHARED_CONTROLS =
            "Each effect is against the control, and each interval is for that effect alone."
                    + " The arms share their controls, so their errors tend to go together.";

    private final Result result;
    private final Numbers numbers;

    public ArmTables(Result result) {
        this.result = result;
        this.numbers = new Numbers(result);
    }

    /** A line for each arm in each subgroup. The first three columns are words. */
    public List<List<String>> subgroups() {
        List<String> header = header("#", "Who", "Arm");
        header.addAll(result.replication().isPresent() ? List.of("Training") : List.of());
        header.addAll(result.isPartition() ? List.of() : List.of("Versus others", "Holm p"));
        List<List<String>> lines = new ArrayList<>(List.of(header));
        for (Subgroup subgroup : result.subgroups()) {
            List<String> who = List.of(Integer.toString(subgroup.id()), subgroup.description());
            for (ArmEffect arm : subgroup.arms()) {
                List<String> cells = new ArrayList<>(who);
                cells.addAll(figures(arm.arm(), arm.treated(), arm.control(), arm.effect()));
                result.replication()
                        .ifPresent(test -> cells.add(numbers.effect(arm.effect().trainingEstimate())));
                arm.contrast()
                        .ifPresent(contrast ->
                                cells.addAll(List.of(numbers.effect(contrast.estimate()), Numbers.p(arm.contrastP()))));
                lines.add(cells);
                who = List.of("", "");
            }
        }
        return lines;
    }

    /** A line for each arm in all rows. The first column is words. */
    public List<List<String>> overall() {
        List<String> header = header("Arm");
        header.add("Unadjusted");
        List<List<String>> lines = new ArrayList<>(List.of(header));
        for (Arm arm : result.arms()) {
            List<String> cells = figures(arm.name(), arm.rows(), arm.control(), arm.overall());
            cells.add(numbers.effect(arm.unadjusted().estimate()));
            lines.add(cells);
        }
        return lines;
    }

    /** Whether every arm is compared with all the controls. Not so where a stratum lacks an arm. */
    public boolean hasSameControls() {
        return result.arms().stream()
                .allMatch(arm -> arm.control() == result.rows().control());
    }

    /** Whom each effect is for, if that is not everyone. */
    public Optional<String> reach() {
        return hasSameControls()
                ? Optional.empty()
                : Optional.of(
                        "Some strata lack an arm. Each arm is compared with the controls of the strata that have it, so the arms' effects are not all for the same people.");
    }

    /** Names each arm that has no estimate in some subgroup. */
    List<String> gaps() {
        String unit = new Narrative(result).unit();
        List<String> sentences = new ArrayList<>();
        for (int k = 0; k < result.arms().size(); k++) {
            int arm = k;
            List<String> ids = result.subgroups().stream()
                    .filter(each -> Double.isNaN(each.arms().get(arm).effect().estimate()))
                    .map(each -> Integer.toString(each.id()))
                    .toList();
            if (!ids.isEmpty()) {
                sentences.add("The held-out " + (result.study().cluster().isPresent() ? "clusters" : "rows")
                        + " are too few to estimate arm " + result.arms().get(k).name() + " in " + unit
                        + (ids.size() > 1 ? "s " : " ") + Verdict.list(ids) + ".");
            }
        }
        return sentences;
    }

    /** A figure for each arm, and the control's: once if it is the same for all, and otherwise beside each. */
    String eachArm(Function<Arm, String> own, Function<Arm, String> control) {
        boolean shared = result.arms().stream().map(control).distinct().count() == 1;
        Function<Arm, String> controls =
                arm -> control.apply(arm) + " for " + result.study().control();
        return result.arms().stream()
                        .map(arm -> own.apply(arm) + " for " + arm.name()
                                + (shared ? "" : ", against " + controls.apply(arm)))
                        .collect(Collectors.joining("; "))
                + (shared ? "; " + controls.apply(result.arms().get(0)) : "") + ".";
    }

    private List<String> header(String... words) {
        List<String> header = new ArrayList<>(List.of(words));
        header.addAll(List.of("Treated", "Control", new Measure(result).heading(), "95% CI"));
        header.addAll(
                result.study().hasBinaryOutcome()
                        ? List.of(new Narrative(result).isAdjusted() ? "Adjusted rates" : "Rates")
                        : List.of());
        return header;
    }

    private List<String> figures(String arm, long treated, long control, Effect effect) {
        List<String> cells = new ArrayList<>(List.of(
                arm,
                Numbers.count(treated),
                Numbers.count(control),
                numbers.effect(effect.estimate()),
                numbers.interval(effect)));
        if (result.study().hasBinaryOutcome()) {
            cells.add(rates(effect));
        }
        return cells;
    }

    static String rates(Effect effect) {
        return Double.isNaN(effect.treatedMean())
                ? Numbers.UNKNOWN
                : Numbers.percent(effect.treatedMean(), 1) + " vs " + Numbers.percent(effect.controlMean(), 1);
    }
}
