package dev.cdt.cli;

import dev.cdt.api.data.SourcedTable;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import java.nio.file.Path;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "estimate",
        description = EstimateOptions.DESCRIPTION,
        customSynopsis =
                "cdt estimate FILE --outcome COL[,COL...] --treatment COL (--by COL | --rule RULE | --plan FILE | --rules RESULT)... [OPTIONS]",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  cdt estimate trial.csv --outcome sbp_change --treatment arm --by sex --by age:50,65 --best low --out planned",
            "  cdt estimate next-month.csv --outcome visit --treatment emailed --rules results/result.json"
        })
final class EstimateCommand extends FitCommand {
    @CommandLine.Mixin
    EstimateOptions estimate = new EstimateOptions();

    private EstimateCommand(Console console) {
        super(console);
    }

    static CommandLine create(Console console) {
        return EstimateOptions.withoutSearch(new EstimateCommand(console));
    }

    @Override
    public void run() {
        EstimateOptions.listOutcomes(this);
        super.run();
    }

    @Override
    protected Stream<Path> inputs() {
        return Stream.concat(super.inputs(), estimate.inputs());
    }

    @Override
    protected boolean plans() {
        return true;
    }

    @Override
    protected void prepare(Cdt.Builder builder) {
        reading.durations.addAll(estimate.addTo(builder, this));
    }

    @Override
    Result result(Cdt analysis, SourcedTable rows) {
        return analysis.estimate(rows);
    }
}
