package dev.cdt.cli;

import dev.cdt.io.LoadedTable;
import dev.cdt.sim.RepeatedSplits;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "actg175",
        description = "Repeat the paper's case study on your copy of the ACTG 175 trial.",
        customSynopsis = "cdt sim actg175 FILE --out DIR [OPTIONS]",
        sortOptions = false,
        separator = " ")
final class SimCaseStudyCommand implements Runnable {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "ACTG175, with its columns as in the R package speff2trial.")
    Path file = Path.of("");

    @Option(names = "--splits", paramLabel = "N", description = "Default: 100. Raise it to extend a run.")
    int splits = 100;

    @Mixin
    SimOptions common = new SimOptions();

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "Fits at once. Default: one for each core.")
    @Nullable
    Integer threads;

    @Mixin
    ReadOptions reading = new ReadOptions();

    SimCaseStudyCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        LoadedTable loaded = reading.reader().read(file);
        loaded.warnings().forEach(console::warn);
        common.run(
                console,
                common.plugins.load(console::warn),
                threads,
                RepeatedSplits.actg175(loaded.table(), seed).withSplits(splits));
    }
}
