package dev.cdt.report;

import dev.cdt.engine.result.Result;
import dev.cdt.report.markup.TextTable;
import dev.cdt.report.wording.Advice;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.PlannedFinding;
import dev.cdt.report.wording.PlannedPanel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The planned subgroups' part of the text report. */
final class PlannedText {
    private PlannedText() {}

    /** The consumer wraps a paragraph, and adds it to the same text. */
    static void write(Result result, StringBuilder text, Consumer<String> paragraph) {
        if (new Narrative(result).isGiven()) {
            Advice.of(result).ifPresent(advice -> {
                text.append('\n');
                paragraph.accept(advice.lead());
                paragraph.accept(advice.value());
            });
        } else if (!result.planned().isEmpty()) {
            text.append('\n');
            paragraph.accept(PlannedFinding.BESIDE_A_SEARCH + " " + PlannedFinding.tests(result));
        }
        for (PlannedPanel panel : PlannedPanel.of(result)) {
            for (PlannedPanel.Table table : panel.tables()) {
                TextTable cells = new TextTable(0);
                cells.add(table.header());
                for (PlannedPanel.Line line : table.lines()) {
                    List<String> own = new ArrayList<>(line.cells());
                    own.set(0, (line.isLevel() ? "  " : "") + own.get(0));
                    cells.add(own);
                }
                text.append('\n');
                paragraph.accept(table.heading());
                text.append(cells);
                Optional.of(table.note()).filter(note -> !note.isEmpty()).ifPresent(paragraph);
            }
        }
    }
}
