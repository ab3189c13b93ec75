package dev.cdt.cli;

import dev.cdt.engine.result.Result;
import dev.cdt.io.ResultFile;
import dev.cdt.io.output.OutputFolder;
import dev.cdt.io.output.PlannedTable;
import dev.cdt.io.output.ResultTables;
import dev.cdt.report.HtmlReport;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The files of an analysis's folder. */
public final class ReportFiles {
    static final String ROWS = "rows.csv";
    static final String PREDICTIONS = "predictions.csv";

    public static final String PAGE = "report.html";
    public static final String SUBGROUPS = "subgroups.csv";
    public static final String PLANNED = "planned.csv";
    private static final String CHARTS = "charts/";

    private ReportFiles() {}

    /** Every name that an analysis may write or remove. */
    public static List<String> names() {
        return Stream.concat(
                        Stream.of(ResultFile.NAME, SUBGROUPS, PLANNED, ROWS, PREDICTIONS, PAGE),
                        HtmlReport.chartNames().stream().map(name -> CHARTS + name))
                .toList();
    }

    /** Adds those that can be made from a result alone, and removes any chart that only an earlier result had. */
    static OutputFolder addTo(OutputFolder folder, Result result) {
        Map<String, String> charts = HtmlReport.charts(result);
        OutputFolder output = folder.add(PAGE, HtmlReport.render(result));
        for (String name : HtmlReport.chartNames()) {
            String chart = charts.get(name);
            output = chart == null ? output.remove(CHARTS + name) : output.add(CHARTS + name, chart);
        }
        output = result.planned().isEmpty()
                ? output.remove(PLANNED)
                : output.add(PLANNED, writer -> PlannedTable.write(result, writer));
        return result.origin().equals("given")
                ? output.remove(SUBGROUPS)
                : output.add(SUBGROUPS, writer -> ResultTables.writeSubgroups(result, writer));
    }
}
