package dev.cdt.report.page;

import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Survival;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.markup.Section;
import dev.cdt.report.wording.EventTimes;
import dev.cdt.report.wording.Narrative;
import java.util.List;

/** The events behind the effects, where the outcome is a time. */
final class SurvivalSection {
    private SurvivalSection() {}

    static List<Section> of(Result result) {
        return EventTimes.of(result).map(times -> section(result, times)).stream()
                .toList();
    }

    private static Section section(Result result, EventTimes times) {
        Survival survival = result.survival().orElseThrow();
        Narrative narrative = new Narrative(result);
        List<List<String>> table = times.table();
        return new Section("survival", "Events over time")
                .table(result.arms().isEmpty() ? 0 : 2, table.get(0), table.subList(1, table.size()))
                .note("Each arm's figure is adjusted"
                        + (result.estimand().scale().equals("hazard") ? " for the covariates" : " as the effects are")
                        + ". Events and hazard ratios cover the whole"
                        + " follow-up, and a hazard ratio below 1 means that the treated have the event later."
                        + survival.stratifiedBy()
                                .map(strata -> " Hazard ratios compare the arms within each stratum of "
                                        + strata.replace(",", ", ") + ".")
                                .orElse("")
                        + (narrative.hasSubgroups() ? " " + times.scale() : ""))
                .figure(
                        Chart.SURVIVAL.inline(result),
                        "Kaplan-Meier curves: the share still free of the event"
                                + (narrative.hasSubgroups() && narrative.holdsOut()
                                        ? ", in each " + narrative.unit() + "'s held-out rows"
                                        : "")
                                + ". The thick line is the treated arm, and the dashed line marks the horizon."
                                + (survival.isBalanced()
                                        ? " Rows are weighted by the inverse of their chance of their arm."
                                        : "")
                                + " Unlike the adjusted figures, curves and this table's hazard ratios do not allow for censoring that"
                                + " depends on the covariates.");
    }
}
