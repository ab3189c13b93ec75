package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.SourcedTable;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.io.LoadedTable;
import dev.cdt.io.ResultFile;
import dev.cdt.io.TableReader;
import dev.cdt.io.output.OutputFolder;
import dev.cdt.io.output.ResultTables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
class FitCommand extends FitFlow {

    @Parameters(
            paramLabel = "FILE",
            description = "Delimited text, .xlsx, .parquet, .dta, .sas7bdat or .xpt; - for standard input.")
    String file = "";

    @Mixin
    PluginOptions plugins = new PluginOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write report.html, result.json, subgroups.csv, rows.csv and charts/*.svg there.")
    @Nullable
    Path out;

    /** The clients take a result from a private folder and then copy it, so they ask beforehand whether they can. */
    @Option(names = "--only-check-out", hidden = true)
    boolean onlyCheckOut;

    @Mixin
    ReadOptions reading = new ReadOptions();

    FitCommand(Console console) {
        super(console, "cdt");
    }

    @Override
    public void run() {
        if (predict != null && out == null) {
            throw new InputException("--predict writes predictions.csv in a folder. Name one with --out DIR.");
        }
        Optional<OutputFolder> folder = Optional.ofNullable(out).map(OutputFolder::at);
        for (Path input : Stream.concat(Stream.of(Path.of(file.equals("-") ? "/dev/stdin" : file)), inputs())
                .toList()) {
            folder = folder.map(output -> output.protect(input));
        }
        folder.ifPresent(output -> output.check(names()));
        if (onlyCheckOut) {
            return;
        }
        Result result = analyse(this::fit);
        folder.ifPresent(output -> write(result, output));
    }

    Result result(Cdt analysis, SourcedTable rows) {
        return analysis.fit(rows);
    }

    /** A user's own predictions.csv or planned.csv is in the way only of a run that would write one. */
    private List<String> names() {
        return ReportFiles.names().stream()
                .filter(name -> predict != null || !name.equals(ReportFiles.PREDICTIONS))
                .filter(name -> plans() || !name.equals(ReportFiles.PLANNED))
                .toList();
    }

    private Result fit(ProgressListener bar) {
        Plugins available = plugins.load(console()::warn);
        Cdt.Builder builder = builder(available, file).progress(bar);
        prepare(builder);
        Cdt checked = builder.build();
        bar.progress("Reading the data", 0);
        TableReader reader = reading.reader();
        LoadedTable loaded =
                study.read(file, method.threads == null ? reader : reader.threads(method.threads), checked, console());
        loaded.quotations().forEach(quotation -> console().say("Note: ", quotation));
        // The table lacks most excluded columns, so their names must not be taken for others'.
        study.exclude.removeIf(name -> !study.isKept(name, checked));
        Optional.ofNullable(predict).map(loaded::newRows).ifPresent(builder::predict);
        List<String> warnings = new ArrayList<>();
        Cdt analysis = respelt(builder, available, loaded.table().names(), warnings::add)
                .exclude(study.exclude.toArray(String[]::new))
                .build();
        warnings.addAll(loaded.warnings());
        return result(analysis, new Input(loaded.table(), loaded.source(), warnings, loaded.unusedColumns()));
    }

    private record Input(Table table, Map<String, String> source, List<String> warnings, List<Column> unusedColumns)
            implements SourcedTable {}

    private static void write(Result result, OutputFolder folder) {
        OutputFolder output = result.predictions().isPresent()
                ? folder.add(ReportFiles.PREDICTIONS, writer -> ResultTables.writePredictions(result, writer))
                : folder.remove(ReportFiles.PREDICTIONS);
        output = result.usedRows().isPresent()
                ? output.add(ReportFiles.ROWS, writer -> ResultTables.writeRows(result, writer))
                : output.remove(ReportFiles.ROWS);
        ReportFiles.addTo(output.add(ResultFile.NAME, ResultFile.toJson(result)), result)
                .write();
    }
}
