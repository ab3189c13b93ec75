package dev.cdt.cli;

import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.io.LoadedTable;
import dev.cdt.io.OutputFolder;
import dev.cdt.io.ResultFile;
import dev.cdt.io.ResultTables;
import dev.cdt.report.HtmlReport;
import dev.cdt.report.TextReport;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fit",
        description = "Find the subgroups in which a treatment works differently, and estimate each one's effect.",
        customSynopsis = "cdt fit FILE --outcome COL --treatment COL [OPTIONS]",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  cdt fit trial.csv --outcome sbp_change --treatment arm --best low",
            "  cdt fit emails.csv --outcome visit --treatment segment --treated B --control A --exclude spend --out results"
        })
final class FitCommand implements Runnable {
    private static final List<String> OUTPUTS = List.of(ResultFile.NAME, "subgroups.csv", "rows.csv", "report.html");
    private static final String CHARTS = "charts/";

    private final Console console;

    @Parameters(
            paramLabel = "FILE",
            description = "Delimited text, .xlsx, .parquet, .dta or .sas7bdat; - for standard input.")
    String file = "";

    @Mixin
    StudyOptions study = new StudyOptions();

    @Mixin
    MethodOptions method = new MethodOptions();

    @Mixin
    PluginOptions plugins = new PluginOptions();

    @Option(names = "--json", description = "Print result.json instead of text.")
    boolean json;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write report.html, result.json, subgroups.csv, rows.csv and charts/*.svg there.")
    @Nullable
    Path out;

    @Mixin
    ReadOptions reading = new ReadOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Path input = Path.of(file.equals("-") ? "/dev/stdin" : file);
        Optional<OutputFolder> folder =
                Optional.ofNullable(out).map(path -> OutputFolder.at(path).protect(input));
        folder.ifPresent(output -> output.check(outputs()));
        Result result = analyse();
        result.warnings().forEach(console::warn);
        // Printed first, so that a full disk does not cost the user the result.
        console.out().print(json ? ResultFile.toJson(result) : TextReport.render(result));
        console.out().flush();
        folder.ifPresent(output -> write(result, output));
    }

    private Result analyse() {
        try (ProgressBar bar = new ProgressBar(console)) {
            Cdt.Builder builder =
                    Cdt.builder().plugins(plugins.load(console::warn)).progress(bar);
            Customizers.addTo(builder);
            study.addTo(builder);
            method.addTo(builder);
            Cdt checked = builder.build();
            bar.progress("Reading the data", 0);
            LoadedTable loaded = study.read(file, reading.reader(), checked, console);
            loaded.warnings().forEach(builder::inputWarning);
            loaded.source().forEach(builder::source);
            List<String> args = Objects.requireNonNull(spec)
                    .root()
                    .commandLine()
                    .getParseResult()
                    .originalArgs();
            return builder.source("input", file)
                    .source("command", RepeatCommand.of(args))
                    .build()
                    .fit(loaded.table());
        }
    }

    private static List<String> outputs() {
        return Stream.concat(OUTPUTS.stream(), HtmlReport.chartNames().stream().map(name -> CHARTS + name))
                .toList();
    }

    private static void write(Result result, OutputFolder folder) {
        Map<String, String> charts = HtmlReport.charts(result);
        OutputFolder output = folder.add("report.html", HtmlReport.render(result));
        for (String name : HtmlReport.chartNames()) {
            String chart = charts.get(name);
            output = chart == null ? output.remove(CHARTS + name) : output.add(CHARTS + name, chart);
        }
        output.add(ResultFile.NAME, ResultFile.toJson(result))
                .add("subgroups.csv", writer -> ResultTables.writeSubgroups(result, writer))
                .add("rows.csv", writer -> ResultTables.writeRows(result, writer))
                .write();
    }
}
