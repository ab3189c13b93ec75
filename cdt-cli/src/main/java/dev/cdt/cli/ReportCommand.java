package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.engine.result.Result;
import dev.cdt.io.ResultFile;
import dev.cdt.io.output.OutputFolder;
import dev.cdt.report.TextReport;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "report",
        description = "Print a stored result as cdt fit did, and write its report again.",
        customSynopsis = "cdt report RESULT [--out DIR [--copy]] [--verbose]",
        sortOptions = false,
        footer = {"%nExample:", "  cdt report results/result.json --out report"})
final class ReportCommand implements Runnable {
    private final Console console;

    @Parameters(paramLabel = "RESULT", description = "The result.json that cdt fit wrote, or its folder.")
    Path result = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write report.html, subgroups.csv and charts/*.svg there.")
    @Nullable
    Path out;

    @Option(
            names = "--copy",
            description =
                    "Copy result.json and its rows.csv and predictions.csv there too, in place of any other result.")
    boolean copy;

    @Option(names = "--verbose", description = "Also print the tree's diagnostics and its stability.")
    boolean verbose;

    ReportCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Result stored = ResultFile.read(result);
        if (out != null) {
            OutputFolder folder = OutputFolder.at(out);
            ReportFiles.addTo(copy ? withCopies(folder, out, stored) : beside(folder, out, stored), stored)
                    .write();
        } else if (copy) {
            throw new InputException("--copy needs a folder to copy to. Add --out DIR.");
        }
        stored.warnings().forEach(console::warn);
        console.out().print(verbose ? TextReport.render(stored) : TextReport.summary(stored));
    }

    /** Only a folder's tables of rows are known to belong to its result. */
    private OutputFolder withCopies(OutputFolder folder, Path path, Result stored) {
        Path file = Files.isDirectory(result) ? result.resolve(ResultFile.NAME) : result;
        OutputFolder output = folder.add(ResultFile.NAME, copyOf(file));
        for (String name : List.of(ReportFiles.ROWS, ReportFiles.PREDICTIONS)) {
            if (isTableOfRows(result.resolve(name))) {
                output = output.add(name, copyOf(result.resolve(name)));
            } else if (!holds(path, stored)) {
                output = output.remove(name);
            }
        }
        return output;
    }

    /** A folder may hold a file of the user's under such a name. */
    private static boolean isTableOfRows(Path file) {
        try (Stream<String> lines = Files.lines(file, StandardCharsets.ISO_8859_1)) {
            return lines.limit(1).anyMatch(header -> header.matches("row,.*teacher_effect.*"));
        } catch (IOException | UncheckedIOException absent) {
            return false;
        }
    }

    private static boolean holds(Path folder, Result stored) {
        try {
            return ResultFile.toJson(ResultFile.read(folder.resolve(ResultFile.NAME)))
                    .equals(ResultFile.toJson(stored));
        } catch (InputException noResult) {
            return false;
        }
    }

    private static OutputFolder.Content copyOf(Path file) {
        return writer -> {
            try (Reader reader = Files.newBufferedReader(file)) {
                reader.transferTo(writer);
            }
        };
    }

    /** One analysis's report beside another's rules would be taken for theirs. */
    private OutputFolder beside(OutputFolder folder, Path path, Result stored) {
        Path file = path.resolve(ResultFile.NAME);
        return folder.protect(result).protect(result.resolve(ResultFile.NAME)).require(() -> {
            if (Files.exists(file) && !holds(path, stored)) {
                throw new InputException(
                        file + " is another result, whose report would be overwritten. Choose another --out.");
            }
        });
    }
}
