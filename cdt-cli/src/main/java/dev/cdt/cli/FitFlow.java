package dev.cdt.cli;

import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.io.ColumnNames;
import dev.cdt.io.ResultFile;
import dev.cdt.report.TextReport;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags and the steps that the fit command has wherever it runs. A front end supplies the rows and the files. */
public abstract class FitFlow implements Runnable {
    private final Console console;
    private final String program;

    @Mixin
    StudyOptions study = new StudyOptions();

    @Mixin
    MethodOptions method = new MethodOptions();

    @Mixin
    DecisionOptions decision = new DecisionOptions();

    @Mixin
    PlanOptions planned = new PlanOptions();

    @Option(
            names = "--predict",
            paramLabel = "FILE",
            description = "New rows. The teacher's effect for each goes to predictions.csv in --out.")
    @Nullable
    Path predict;

    @Option(names = "--json", description = "Print result.json instead of text.")
    boolean json;

    @Option(names = "--verbose", description = "Also print the tree's diagnostics and its stability.")
    boolean verbose;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    /** The program is what the command that repeats the analysis starts with. */
    protected FitFlow(Console console, String program) {
        this.console = console;
        this.program = program;
    }

    /** The analysis that the distribution and the flags describe. */
    protected final Cdt.Builder builder(Plugins plugins, String input) {
        Cdt.Builder builder = Cdt.builder().plugins(plugins);
        Customizers.addTo(builder);
        study.addTo(builder, !decision.arms.isEmpty());
        method.addTo(builder);
        decision.addTo(builder);
        if (predict != null) {
            // Enough to check the choice. The rows can be read only once the study has been.
            builder.predict(Table.of());
        }
        planned.addTo(
                builder,
                Objects.requireNonNull(spec).commandLine().getParseResult().matchedOptions());
        List<String> args = spec.root().commandLine().getParseResult().originalArgs();
        return builder.source("input", input).source("command", RepeatCommand.of(program, args));
    }

    /** Once the columns are known, gives the flags, and so the builder, the data's own spelling of their names. */
    protected final Cdt.Builder respelt(
            Cdt.Builder builder, Plugins plugins, List<String> columns, Consumer<String> note) {
        ColumnFlags.respell(Objects.requireNonNull(spec), plugins, columns, note);
        study.otherOutcomes = study.otherOutcomes.stream()
                .map(name -> ColumnNames.match(name, columns, note))
                .toList();
        study.addTo(builder, !decision.arms.isEmpty());
        method.addTo(builder);
        decision.addTo(builder);
        return builder;
    }

    /** The files besides the data that are read, which no output may replace. */
    protected Stream<Path> inputs() {
        return Stream.of(planned.plan, predict).filter(Objects::nonNull);
    }

    /** Whether there will be planned subgroups. */
    protected boolean plans() {
        return !planned.isEmpty();
    }

    /** What a command adds before the data are read. */
    protected void prepare(Cdt.Builder builder) {}

    /** Empty if none was given. */
    protected final List<String> outcomeOrder() {
        return study.outcomeOrder();
    }

    /** For a table whose reader does not take over --exclude and --categorical. */
    protected final Cdt.Builder withColumns(Cdt.Builder builder) {
        study.addColumnsTo(builder);
        return builder;
    }

    /** Runs the analysis and prints it. That comes before any file, so that a full disk does not cost the result. */
    protected final Result analyse(Function<ProgressListener, Result> analysis) {
        Result result;
        try (ProgressBar bar = new ProgressBar(console)) {
            result = analysis.apply(bar);
        }
        result.warnings().stream()
                .filter(warning -> json || !result.caveats().contains(warning))
                .forEach(console::warn);
        result.predictionWarnings().forEach(console::warn);
        console.out().print(json ? ResultFile.toJson(result) : text(result));
        console.out().flush();
        return result;
    }

    private String text(Result result) {
        return verbose ? TextReport.render(result) : TextReport.summary(result);
    }

    protected final Console console() {
        return console;
    }
}
