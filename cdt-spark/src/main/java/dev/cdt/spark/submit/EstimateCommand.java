package dev.cdt.spark.submit;

import dev.cdt.cli.Console;
import dev.cdt.cli.EstimateOptions;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.spark.SparkCdt;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "estimate",
        description = EstimateOptions.DESCRIPTION,
        customSynopsis = "spark-submit cdt-spark.jar estimate PATH --id COL --outcome COL[,COL...] --treatment COL"
                + " (--by COL | --rule RULE | --plan FILE | --rules RESULT)... [OPTIONS]",
        sortOptions = false,
        separator = " ")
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
        estimate.addTo(builder, this);
    }

    @Override
    Result result(SparkCdt analysis, Dataset<Row> data) {
        return analysis.estimate(data);
    }
}
