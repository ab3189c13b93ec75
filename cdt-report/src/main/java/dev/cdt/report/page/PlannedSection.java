package dev.cdt.report.page;

import dev.cdt.engine.result.Result;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.markup.Section;
import dev.cdt.report.markup.Tag;
import dev.cdt.report.wording.Advice;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.PlannedFinding;
import dev.cdt.report.wording.PlannedPanel;
import java.util.List;
import java.util.Optional;

/** The planned subgroups' plots and tables. The tables' layout is in their markup, so that it survives a paste into a word processor. */
final class PlannedSection {
    private static final String INDENT = "\u00A0".repeat(4);

    private PlannedSection() {}

    static List<Section> of(Result result) {
        if (result.planned().isEmpty()) {
            return List.of();
        }
        Section section = new Section("planned", "Planned subgroups");
        if (new Narrative(result).isGiven()) {
            Advice.of(result).map(Advice::value).ifPresent(section::paragraph);
        } else {
            section.paragraph(PlannedFinding.BESIDE_A_SEARCH + " " + PlannedFinding.tests(result));
        }
        section.figure(Chart.PLANNED.inline(result), "The effect in each planned subgroup.")
                .figure(
                        Chart.PLANNED_RATIOS.inline(result),
                        "The same subgroups as ratios. An effect can be the same for all on one scale, and differ on the other.");
        for (PlannedPanel panel : PlannedPanel.of(result)) {
            for (PlannedPanel.Table table : panel.tables()) {
                section.heading(table.heading())
                        .wide(new Tag("table")
                                .add(new Tag("thead").add(row("th", new PlannedPanel.Line(false, table.header()))))
                                .add(new Tag("tbody")
                                        .addAll(table.lines().stream()
                                                .map(line -> row("td", line))
                                                .toList())));
                Optional.of(table.note()).filter(note -> !note.isEmpty()).ifPresent(section::note);
            }
        }
        return List.of(section);
    }

    private static Tag row(String element, PlannedPanel.Line line) {
        Tag row = new Tag("tr")
                .add(Tag.of(
                                element,
                                (line.isLevel() ? INDENT : "") + line.cells().get(0))
                        .with("class", "words")
                        .with("style", "text-align:left" + (line.isLevel() ? "" : ";font-weight:bold")));
        line.cells().stream()
                .skip(1)
                .forEach(cell -> row.add(Tag.of(element, cell).with("style", "text-align:right")));
        return row;
    }
}
