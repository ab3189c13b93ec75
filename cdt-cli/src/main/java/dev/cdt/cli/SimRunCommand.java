package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.io.LoadedTable;
import dev.cdt.sim.Plan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Run or resume a study of simulated data: every method on every design.",
        customSynopsis = "cdt sim run [PRESET] --out DIR [OPTIONS]",
        sortOptions = false,
        separator = " ")
public final class SimRunCommand implements Runnable {
    private final Console console;

    @Parameters(
            paramLabel = "PRESET",
            arity = "0..1",
            description = "See cdt sim list. Without one, give --design and --method.")
    @Nullable
    String preset;

    @Option(
            names = "--replicates",
            paramLabel = "N",
            description = "Default: the preset's, or 100. Raise it to extend a run; 0 only summarises.")
    @Nullable
    Integer replicates;

    @Option(
            names = "--design",
            split = ",",
            paramLabel = "DESIGN",
            description =
                    "A design to add: and, additive, or, threshold, u, interaction, constant or one of a preset's, with settings as in and:pve=0.2:n=1000; or, with --data, one like file:baseline=age/50:effect=[sex=F].")
    List<String> designs = new ArrayList<>();

    @Option(
            names = "--only-designs",
            split = ",",
            paramLabel = "PATTERN",
            description = "Run only these designs; * stands for any text.")
    List<String> onlyDesigns = new ArrayList<>();

    @Mixin
    SimOptions common = new SimOptions();

    @Option(
            names = "--script",
            paramLabel = "FILE",
            description =
                    "A teacher in Python or R, which is trusted code, as the method script. Several are script_1, script_2, ...")
    List<Path> scripts = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "ID.NAME=VALUE",
            description = "An option for every method, such as bcf.chains=1.")
    Map<String, String> options = new LinkedHashMap<>();

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "Fits at once. Default: one for each core.")
    @Nullable
    Integer threads;

    @Option(
            names = "--data",
            paramLabel = "FILE",
            description = "The rows from which file and benchtm designs draw their covariates.")
    @Nullable
    Path data;

    @Option(
            names = "--exclude",
            split = ",",
            paramLabel = "COLUMN",
            description = "Columns of --data that are no covariates.")
    List<String> exclude = new ArrayList<>();

    @Option(
            names = "--categorical",
            split = ",",
            paramLabel = "COLUMN",
            description = "Columns of --data whose numbers are categories.")
    List<String> categorical = new ArrayList<>();

    @Mixin
    ReadOptions reading = new ReadOptions();

    public SimRunCommand(Console console) {
        this.console = console;
    }

    @Override
    public void run() {
        Plan plan = plan();
        common.run(console, common.plugins.load(console::warn), threads, (runner, bar) -> runner.run(plan, common.out));
    }

    public Path folder() {
        return common.out;
    }

    public Plan plan() {
        Plan plan = preset == null
                ? Plan.of(designs, common.methods.isEmpty() && !scripts.isEmpty() ? List.of("script") : common.methods)
                : Plan.preset(preset).withDesigns(designs).withMethods(common.methods);
        plan = scripts.isEmpty() ? plan : plan.withScripts(scripts);
        for (Map.Entry<String, String> option : options.entrySet()) {
            plan = plan.withOption(option.getKey(), option.getValue());
        }
        if (data != null) {
            LoadedTable loaded =
                    reading.reader().exclude(exclude).categorical(categorical).read(data);
            loaded.warnings().forEach(console::warn);
            plan = plan.withData(loaded.table());
        } else if (!exclude.isEmpty() || !categorical.isEmpty()) {
            throw new InputException("--exclude and --categorical name columns of --data. Give it, or drop them.");
        }
        return plan.onlyDesigns(onlyDesigns)
                .onlyMethods(common.onlyMethods)
                .withSeed(seed)
                .withReplicates(replicates == null ? plan.replicates() : replicates);
    }
}
