package dev.cdt.spark.submit;

import dev.cdt.cli.Console;
import dev.cdt.cli.FitFlow;
import dev.cdt.cli.ReportFiles;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.pipeline.Driver;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.io.ResultFile;
import dev.cdt.io.output.OutputFolder;
import dev.cdt.io.output.PlannedTable;
import dev.cdt.io.output.ResultTables;
import dev.cdt.report.HtmlReport;
import dev.cdt.spark.SparkCdt;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fit",
        description = "As cdt fit, on Spark: learn subgroups from a sample, and estimate them in all other rows.",
        customSynopsis =
                "spark-submit [--jars PLUGINS] cdt-spark.jar fit PATH --id COL --outcome COL --treatment COL [OPTIONS]",
        sortOptions = false,
        separator = " ")
class FitCommand extends FitFlow {

    @Parameters(paramLabel = "PATH", description = "Parquet or CSV: a file, folder or pattern that Spark can read.")
    String path = "";

    @Option(
            names = "--id",
            paramLabel = "COL",
            description = "Different in every row; its hash splits them. Optional with --cluster or --holdout-column.")
    @Nullable
    String id;

    @Option(names = "--sample-rows", paramLabel = "N", description = "The most rows to learn from. Default: 50000.")
    @Nullable
    Integer sampleRows;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description =
                    "Write report.html, result.json and the tables there: on the driver, or at a URI such as hdfs://...")
    @Nullable
    String out;

    @Mixin
    Source source = new Source();

    FitCommand(Console console) {
        super(console, "spark-submit cdt-spark.jar");
    }

    @Override
    public void run() {
        Plugins plugins = Plugins.installed();
        plugins.problems().forEach(console()::warn);
        Cdt.Builder builder = builder(plugins, path);
        prepare(builder);
        withColumns(builder);
        // Settings are refused before a cluster is asked for anything.
        onSpark(builder.build());
        try (Session session = Session.open("cdt fit")) {
            Optional<Destination> destination =
                    Optional.ofNullable(out).map(folder -> new Destination(folder, session.spark()));
            destination.ifPresent(folder -> folder.check(
                    names(),
                    Stream.concat(Stream.of(path), inputs().map(Path::toString)).toList()));
            Result result = analyse(bar -> source.analyse(
                    session.spark(),
                    path,
                    builder.progress(bar),
                    columns -> {
                        // This respells --id too, so it comes first.
                        withColumns(respelt(builder, plugins, columns, note -> builder.override(Driver.warning(note))));
                        return new TextColumns(builder, id, source.missing, outcomeOrder());
                    },
                    data -> result(onSpark(builder.build()), data)));
            destination.ifPresent(folder -> folder.write(files(result)));
        }
    }

    Result result(SparkCdt analysis, Dataset<Row> data) {
        return analysis.fit(data);
    }

    private SparkCdt onSpark(Cdt analysis) {
        SparkCdt spark = SparkCdt.of(analysis);
        spark = id == null ? spark : spark.id(id);
        return sampleRows == null ? spark : spark.sampleRows(sampleRows);
    }

    /** A user's own planned.csv is in the way only of a run that would write one. */
    private List<String> names() {
        return Stream.of(ResultFile.NAME, ReportFiles.SUBGROUPS, ReportFiles.PLANNED, ReportFiles.PAGE)
                .filter(name -> plans() || !name.equals(ReportFiles.PLANNED))
                .toList();
    }

    private static Map<String, OutputFolder.Content> files(Result result) {
        Map<String, OutputFolder.Content> files = new LinkedHashMap<>();
        files.put(ResultFile.NAME, writer -> writer.write(ResultFile.toJson(result)));
        if (!result.origin().equals("given")) {
            files.put(ReportFiles.SUBGROUPS, writer -> ResultTables.writeSubgroups(result, writer));
        }
        if (!result.planned().isEmpty()) {
            files.put(ReportFiles.PLANNED, writer -> PlannedTable.write(result, writer));
        }
        files.put(ReportFiles.PAGE, writer -> writer.write(HtmlReport.render(result)));
        return files;
    }
}
