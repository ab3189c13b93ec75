package dev.cdt.cli;

import dev.cdt.io.Labeller;
import dev.cdt.io.Labelling;
import dev.cdt.io.ResultFile;
import dev.cdt.io.output.OutputFolder;
import java.io.BufferedWriter;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "apply",
        description =
                "Label a file's rows with a result's subgroups. Prints CSV: the input's columns, subgroup, effect, and a policy's action.",
        customSynopsis = "cdt apply RESULT FILE [OPTIONS]",
        sortOptions = false,
        footer = {"%nExample:", "  cdt apply results/result.json new-patients.csv --out labelled.csv"})
final class ApplyCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "RESULT", description = "The result.json that cdt fit wrote, or its folder.")
    Path result = Path.of("");

    @Parameters(
            index = "1",
            paramLabel = "FILE",
            description = "The rows to label, in any format that cdt fit reads; - for standard input.")
    String file = "";

    @Option(names = "--out", paramLabel = "FILE", description = "Write the CSV there, whole or not at all.")
    @Nullable
    Path out;

    @Option(
            names = "--accept",
            split = ",",
            paramLabel = "units",
            description = "Label the rows although a column seems to be in another unit than the analysis had.")
    List<String> accept = new ArrayList<>();

    @Mixin
    ReadOptions reading = new ReadOptions();

    ApplyCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        Labeller labeller =
                Labeller.of(ResultFile.read(result)).reader(reading.reader()).accept(accept.toArray(String[]::new));
        if (out == null) {
            label(labeller, new BufferedWriter(new Checked(console.out()), 1 << 16));
        } else {
            OutputFolder output = OutputFolder.ofFile(out, writer -> label(labeller, writer))
                    .protect(result)
                    .protect(result.resolve(ResultFile.NAME));
            // Standard input may be redirected from the very file.
            output.protect(Path.of(file.equals("-") ? "/dev/stdin" : file)).write();
        }
        return 0;
    }

    private void label(Labeller labeller, Writer writer) throws IOException {
        Labelling done = file.equals("-")
                ? labeller.label(console.in(), "standard input", writer)
                : labeller.label(Path.of(file), writer);
        writer.flush();
        done.warnings().forEach(console::warn);
    }

    /** A PrintWriter hides its failures, and a long file should not be read to its end for a reader that has gone. */
    private static final class Checked extends FilterWriter {
        private final PrintWriter printer;

        Checked(PrintWriter printer) {
            super(printer);
            this.printer = printer;
        }

        @Override
        public void write(char[] text, int offset, int length) {
            printer.write(text, offset, length);
            if (printer.checkError()) {
                throw new CancellationException(
                        "Standard output was closed, or its disk is full, before all rows were written.");
            }
        }
    }
}
