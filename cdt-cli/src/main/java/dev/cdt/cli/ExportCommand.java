package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Export;
import dev.cdt.io.ResultFile;
import dev.cdt.io.output.OutputFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        description = "Print a result's rules as a SQL CASE expression, or its tree for Graphviz.",
        customSynopsis = "cdt export RESULT --format sql|dot [OPTIONS]",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  cdt export results/result.json --format sql --dialect postgres",
            "  cdt export results/result.json --format dot | dot -Tsvg > tree.svg"
        })
final class ExportCommand implements Runnable {
    private final Console console;

    @Parameters(paramLabel = "RESULT", description = "The result.json that cdt fit wrote, or its folder.")
    Path result = Path.of("");

    @Option(names = "--format", required = true, paramLabel = "sql|dot", description = "The language.")
    String format = "";

    @Option(
            names = "--dialect",
            paramLabel = "NAME",
            description =
                    "The database: postgres, sqlite, duckdb, spark or mysql; or bigquery, snowflake or sqlserver,"
                            + " which follow their documentation and have not been run. Default: SQL for PostgreSQL and DuckDB.")
    @Nullable
    String dialect;

    @Option(
            names = "--column",
            paramLabel = "subgroup|action",
            description = "What the SQL gives. Default: the action if the result has a policy, else the subgroup.")
    @Nullable
    String column;

    @Option(names = "--out", paramLabel = "FILE", description = "Write it there, whole or not at all.")
    @Nullable
    Path out;

    ExportCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Result stored = ResultFile.read(result);
        String text = switch (format.toLowerCase(Locale.ROOT)) {
            case "sql" -> sql(stored);
            case "dot" -> {
                if (dialect != null || column != null) {
                    throw new InputException((dialect != null ? "--dialect" : "--column")
                            + " is for --format sql. Leave it out with --format dot.");
                }
                yield Export.dot(stored);
            }
            default -> throw InputException.unknown("format", format, List.of("sql", "dot"));
        };
        Export.cautions(stored).forEach(console::warn);
        if (out == null) {
            console.out().print(text);
        } else {
            OutputFolder.ofFile(out, writer -> writer.write(text))
                    .protect(result)
                    .protect(result.resolve(ResultFile.NAME))
                    .write();
        }
    }

    private String sql(Result stored) {
        String wanted = Objects.requireNonNullElse(column, stored.policy().isPresent() ? "action" : "subgroup");
        return switch (wanted) {
            case "subgroup" -> dialect == null ? Export.sql(stored) : Export.sql(stored, dialect);
            case "action" -> dialect == null ? Export.actionSql(stored) : Export.actionSql(stored, dialect);
            default -> throw InputException.unknown("column", wanted, List.of("subgroup", "action"));
        };
    }
}
