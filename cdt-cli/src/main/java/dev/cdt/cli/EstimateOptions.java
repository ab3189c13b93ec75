package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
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
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** What turns a fit command into one that estimates, wherever it runs. */
public final class EstimateOptions {
    public static final String DESCRIPTION =
            "Estimate the effect in subgroups that were named beforehand, or test a stored result on new rows. It makes no search.";

    private static final Pattern ITEM = Pattern.compile("\"(?:[^\"\\\\]|\\\\.)+\"|[^,]+");

    @Option(
            names = "--rules",
            paramLabel = "RESULT",
            description = "Test the subgroups and any policy of a result of cdt fit on these rows.")
    @Nullable
    Path rules;

    /** A command, without the flags of fit that bear only on a search. */
    public static CommandLine withoutSearch(FitFlow estimate) {
        CommandLine line = new CommandLine(estimate);
        CommandSpec command = line.getCommandSpec();
        Stream.of("recipe teacher script student holdout holdout-column bootstraps policy budget predict verbose"
                        .split(" ", -1))
                .map(name -> command.findOption("--" + name))
                .filter(Objects::nonNull)
                .forEach(command::remove);
        return line;
    }

    /** Reads the command's --outcome as a list. Call it first. */
    public static void listOutcomes(FitFlow command) {
        StudyOptions study = command.study;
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
    }

    /** The stored result's file, by either of its names. */
    public Stream<Path> inputs() {
        return Stream.ofNullable(rules).flatMap(path -> Stream.of(path, path.resolve(ResultFile.NAME)));
    }

    /**
     * Adds any stored result, whose rules' categories are then read as that analysis read them.
     *
     * @return the columns that it read as durations
     */
    public List<String> addTo(Cdt.Builder builder, FitFlow command) {
        if (rules == null) {
            return List.of();
        }
        Result stored = ResultFile.read(rules);
        String[] waived = command.study.accept.stream().filter("units"::equals).toArray(String[]::new);
        builder.rules(stored, Labeller.of(stored).accept(waived)::label).source("rules", rules.toString());
        Export.cautions(stored).forEach(caution -> command.console().warn("The stored result: " + caution));
        command.study.categorical.addAll(tested(stored, Column.Kind.CATEGORICAL));
        return tested(stored, Column.Kind.DURATION);
    }

    private static List<String> tested(Result stored, Column.Kind kind) {
        return stored.features().stream()
                .filter(feature -> feature.kind() == kind)
                .map(Feature::name)
                .filter(name -> stored.subgroups().stream()
                        .flatMap(subgroup -> subgroup.rule().conditions().stream())
                        .anyMatch(condition -> condition.feature().equals(name)))
                .toList();
    }
}
