package dev.cdt.report.wording;

import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.ArmEffect;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.ArrayList;
import java.util.List;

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
                cells.addAll(figures(arm.arm(), arm.treated(), subgroup.control(), arm.effect()));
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
            List<String> cells = figures(arm.name(), arm.rows(), result.rows().control(), arm.overall());
            cells.add(numbers.effect(arm.unadjusted().estimate()));
            lines.add(cells);
        }
        return lines;
    }

    private List<String> header(String... words) {
        List<String> header = new ArrayList<>(List.of(words));
        header.addAll(List.of("Treated", "Control", "Effect", "95% CI"));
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
                numbers.interval(effect.lower(), effect.upper())));
        if (result.study().hasBinaryOutcome()) {
            cells.add(Numbers.percent(effect.treatedMean(), 1) + " vs " + Numbers.percent(effect.controlMean(), 1));
        }
        return cells;
    }
}
