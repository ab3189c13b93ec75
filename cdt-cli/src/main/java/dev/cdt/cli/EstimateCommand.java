package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.SourcedTable;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Export;
import dev.cdt.io.Labeller;
import dev.cdt.io.ResultFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

@Command(
        name = "estimate",
        description =
                "Estimate the effect in subgroups that were named beforehand, or test a stored result on new rows. It makes no search.",
        customSynopsis =
                "cdt estimate FILE --outcome COL[,COL...] --treatment COL (--by COL | --rule RULE | --plan FILE | --rules RESULT)... [OPTIONS]",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  cdt estimate trial.csv --outcome sbp_change --treatment arm --by sex --by age:50,65 --best low --out planned",
            "  cdt estimate next-month.csv --outcome visit --treatment emailed --rules results/result.json"
        })
final class EstimateCommand extends FitCommand {
    private static final Pattern ITEM = Pattern.compile("\"(?:[^\"\\\\]|\\\\.)+\"|[^,]+");

    @Option(
            names = "--rules",
            paramLabel = "RESULT",
            description = "Test the subgroups and any policy of a result of cdt fit on these rows.")
    @Nullable
    Path rules;

    private EstimateCommand(Console console) {
        super(console);
    }

    /** The command, without the flags of fit that bear only on a search. */
    static CommandLine create(Console console) {
        CommandLine line = new CommandLine(new EstimateCommand(console));
        CommandSpec command = line.getCommandSpec();
        Stream.of("recipe teacher script student holdout holdout-column bootstraps policy budget predict verbose"
                        .split(" ", -1))
                .map(name -> command.findOption("--" + name))
                .filter(Objects::nonNull)
                .forEach(command::remove);
        return line;
    }

    @Override
    public void run() {
        List<String> outcomes = ITEM.matcher(study.outcome)
                .results()
                .map(MatchResult::group)
                .map(new Unquoted()::convert)
                .toList();
        if (outcomes.size() > 1 && !study.outcomeOrder.isEmpty()) {
            throw new InputException("--outcome-order scores one outcome. Give one --outcome at a time.");
        }
        outcomes.stream().findFirst().ifPresent(first -> study.outcome = first);
        study.otherOutcomes = outcomes.stream().skip(1).toList();
        super.run();
    }

    @Override
    Stream<Path> inputs() {
        return Stream.concat(
                super.inputs(),
                Stream.ofNullable(rules).flatMap(path -> Stream.of(path, path.resolve(ResultFile.NAME))));
    }

    @Override
    boolean plans() {
        return true;
    }

    /** The stored rules' columns are read as that analysis read them. */
    @Override
    void prepare(Cdt.Builder builder) {
        if (rules == null) {
            return;
        }
        Result stored = ResultFile.read(rules);
        String[] waived = study.accept.stream().filter("units"::equals).toArray(String[]::new);
        builder.rules(stored, Labeller.of(stored).accept(waived)::label).source("rules", rules.toString());
        Export.cautions(stored).forEach(caution -> console().warn("The stored result: " + caution));
        for (Feature feature : stored.features()) {
            boolean tested = stored.subgroups().stream()
                    .flatMap(subgroup -> subgroup.rule().conditions().stream())
                    .anyMatch(condition -> condition.feature().equals(feature.name()));
            if (tested && feature.kind() == Column.Kind.CATEGORICAL) {
                study.categorical.add(feature.name());
            } else if (tested && feature.kind() == Column.Kind.DURATION) {
                reading.durations.add(feature.name());
            }
        }
    }

    @Override
    Result result(Cdt analysis, SourcedTable rows) {
        return analysis.estimate(rows);
    }
}
