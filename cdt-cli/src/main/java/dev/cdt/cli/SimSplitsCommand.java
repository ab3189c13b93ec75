package dev.cdt.cli;

import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.io.LoadedTable;
import dev.cdt.sim.RepeatedSplits;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "splits",
        description =
                "Count how often each feature defines a subgroup over repeated splits of your data, and with the treatment shuffled.",
        customSynopsis = "cdt sim splits FILE --outcome COL --treatment COL --out DIR [OPTIONS]",
        sortOptions = false,
        separator = " ")
final class SimSplitsCommand implements Runnable {
    private final Console console;

    @Parameters(paramLabel = "FILE", description = "As for cdt fit.")
    String file = "";

    @Option(names = "--splits", paramLabel = "N", description = "Default: 100. Raise it to extend a run.")
    int splits = 100;

    @Mixin
    SimOptions common = new SimOptions();

    @Mixin
    StudyOptions study = new StudyOptions();

    @Mixin
    MethodOptions method = new MethodOptions();

    @Mixin
    ReadOptions reading = new ReadOptions();

    SimSplitsCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Plugins plugins = common.plugins.load(console::warn);
        LoadedTable loaded =
                study.read(file, reading.reader(), analysis().plugins(plugins).build(), console);
        loaded.warnings().forEach(console::warn);
        common.run(
                console,
                plugins,
                method.threads,
                RepeatedSplits.of(loaded.table(), this::analysis).withSplits(splits));
    }

    private Cdt.Builder analysis() {
        Cdt.Builder builder = Cdt.builder();
        Customizers.addTo(builder);
        if (method.teachers.size() <= 1 && method.scripts.size() <= 1 && !method.teachers.contains("auto")) {
            // Stability changes no subgroup unless it chooses the teacher.
            builder.bootstraps(0);
        }
        study.addTo(builder, false);
        method.addTo(builder);
        return builder;
    }
}
