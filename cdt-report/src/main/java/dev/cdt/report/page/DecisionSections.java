package dev.cdt.report.page;

import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Targeting;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.markup.Section;
import dev.cdt.report.wording.Advice;
import dev.cdt.report.wording.ArmTables;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Verdict;
import java.util.ArrayList;
import java.util.List;

/** Which option to give to whom: several arms' effects, the policy, and the targeting curve. */
final class DecisionSections {
    private DecisionSections() {}

    /** In place of {@link EffectSections}. */
    static List<Section> arms(Result result) {
        Narrative narrative = new Narrative(result);
        Verdict verdict = new Verdict(result);
        ArmTables tables = new ArmTables(result);
        String level = narrative.validation().map(text -> " " + text).orElse("");
        Section effects = table(new Section("effects", "Each arm's effect"), 1, tables.overall())
                .note("The table is of all rows.")
                .figure(
                        Chart.FOREST.inline(result),
                        "Diamonds span each arm's 95% confidence interval in all rows, and the solid line marks no effect."
                                + (narrative.hasSubgroups() ? " Squares are held-out estimates, with theirs." : level));
        if (!narrative.hasSubgroups()) {
            return List.of(effects.note(ArmTables.SHARED_CONTROLS));
        }
        Section subgroups = new Section(
                        "subgroups", (result.isPartition() ? "Subgroups" : "Rules") + verdict.qualifier())
                .figure(
                        Chart.TREE.inline(result),
                        "Follow the conditions from the top. One tree serves all the arms, and effects are from the held-out rows.");
        if (!result.isPartition()) {
            subgroups.paragraph(Narrative.OVERLAPPING_RULES);
        }
        subgroups
                .wide(Section.tableOf(3, tables.subgroups().get(0), body(tables.subgroups()))
                        .with("class", "arms"))
                .note(ArmTables.SHARED_CONTROLS
                        + (narrative.hasTrainingEstimates() ? " " + Narrative.TRAINING_ESTIMATES : "")
                        + level);
        verdict.heldOutComparison().ifPresent(effects::paragraph);
        return List.of(subgroups, effects);
    }

    static List<Section> policy(Result result) {
        List<Section> sections = new ArrayList<>();
        Advice.of(result).ifPresent(advice -> {
            sections.add(table(new Section("policy", "Who gets what"), 2, advice.actions())
                    .paragraph(advice.value())
                    .figure(
                            Chart.GAIN.inline(result),
                            "The gain against treating no one, averaged over all people, as one subgroup after another is treated. The"
                                    + " policy's subgroups come first. Bars are 95% confidence intervals, and the dashed line treats a random share"
                                    + (result.arms().size() > 1 ? ", each with the best arm of their subgroup." : "."))
                    .note(
                            "Actions were chosen on the training rows, as was the single action that they are compared with. Their"
                                    + " worth is a mean of doubly robust scores in the held-out rows, so the search does not bias it. An"
                                    + " action may thus disagree with its subgroup's held-out effect."));
            result.targeting().ifPresent(targeting -> sections.add(targeting(result, advice, targeting)));
        });
        return sections;
    }

    private static Section targeting(Result result, Advice advice, Targeting targeting) {
        Section section = new Section("targeting", "What the simple rules give up");
        advice.sacrifice(targeting).ifPresent(section::paragraph);
        section.figure(
                Chart.TARGETING.inline(result),
                "The benefit, net of cost, among the held-out people whom a ranking puts first, less that among them all."
                        + " Bars are the tree's 95% confidence intervals, and the band is the teacher's. The tree ranks by"
                        + " subgroup, so its curve is flat across the best one.");
        return table(section, 1, advice.curves(targeting)).note(Advice.CURVES);
    }

    private static Section table(Section section, int wordColumns, List<List<String>> lines) {
        return section.table(wordColumns, lines.get(0), body(lines));
    }

    private static List<List<String>> body(List<List<String>> lines) {
        return lines.subList(1, lines.size());
    }
}
