package dev.cdt.engine.checks;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.ColumnTable;
import dev.cdt.engine.design.HonestSplit;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.scores.PropensitySource;
import dev.cdt.engine.stage.Scores;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stage that computes the right thing where the data settle it, and otherwise stops. One message gives every cause. */
public record Checks(
        Settings settings,
        Combinations combinations,
        Plugins plugins,
        Intake intake,
        HonestSplit honestSplit,
        PropensitySource propensitySource,
        Options options,
        Workers workers,
        Journal journal) {
    private static final List<Check> ALL = List.of(
            new OutcomeCheck(),
            new CountCheck(),
            new StatusCheck(),
            new EntryCheck(),
            new FollowUpCheck(),
            new LeftOutCheck(),
            new DuplicateCheck(),
            new ClusterCheck(),
            new AssignmentCheck(),
            new AllocationCheck(),
            new PropensityCheck(),
            new WeightCheck(),
            new LeakCheck(),
            new CostCheck());

    @Inject
    public Checks {}

    /** Refuses a waiver of a check that does not exist. The check of new rows is not made here, so the caller names it. */
    public static void requireKnown(List<String> accepted, String ofNewRows) {
        List<String> names = Stream.concat(ALL.stream().map(Check::name), Stream.of(OverlapCheck.NAME, ofNewRows))
                .toList();
        for (String name : accepted) {
            if (!names.contains(name)) {
                throw InputException.unknown("check", name, names);
            }
        }
    }

    /** Asks every check, and stops for those that object and were not waived. It returns the rows as they were settled. */
    public Cohort run(Table table, List<Column> unused, Cohort cohort) {
        Inspection data = inspect(table, unused, cohort);
        for (Check check : ALL) {
            data = settings.accepted().contains(check.name()) ? data : data.with(check.settle(data));
        }
        List<String> objections = new ArrayList<>();
        for (Check check : ALL) {
            workers.checkCancelled();
            objections.addAll(unwaived(check.name(), check.causes(data)));
        }
        if (!objections.isEmpty()) {
            objections.addAll(lateObjections(data.cohort()));
        }
        stopFor(objections);
        return data.cohort()
                .withColumns(ColumnTable.of(
                        table,
                        unused,
                        settings.roleColumns(plugins),
                        intake::offers,
                        data.study().covariates()));
    }

    /** The one check that needs the propensities. It describes the arms' overlap, if those vary. */
    public Optional<Comparability> overlap(Study study, Propensities propensities) {
        if (!propensities.vary()) {
            return Optional.empty();
        }
        Comparability comparability = Comparability.of(study, propensities, settings.target());
        stopFor(unwaived(
                OverlapCheck.NAME,
                new OverlapCheck(settings, combinations, journal).causes(study, propensities, comparability)));
        return Optional.of(comparability);
    }

    /** The same check, of chances that were estimated among several arms. It returns the scores with those clipped. */
    public Scores overlap(Scores estimated, List<String> names) {
        Clipping clipping = new Clipping(estimated, options.get(EngineOptions.CLIP));
        stopFor(unwaived(OverlapCheck.NAME, clipping.causes(names, journal)));
        return clipping.scores();
    }

    /** What the check of overlap would say later, so that a user who must stop anyway hears it now. */
    private List<String> lateObjections(Cohort cohort) {
        if (!settings.propensitiesVary() || cohort.isSample()) {
            return List.of();
        }
        try {
            Split whole = honestSplit.split(cohort);
            List<Split> parts = honestSplit.contrasts(whole);
            journal.eachArm(
                    whole.treatedNames(), k -> overlap(parts.get(k).study(), propensitySource.find(parts.get(k))));
            return List.of();
        } catch (InputException stop) {
            return List.of(String.valueOf(stop.getMessage()));
        }
    }

    private Inspection inspect(Table table, List<Column> unused, Cohort cohort) {
        Table all = table.withColumns(
                Stream.concat(table.columns().stream(), unused.stream()).toList());
        Set<String> taken = settings.roleColumns(plugins).keySet();
        Table covariates = cohort.study().covariates();
        boolean whole =
                cohort.inputRows().length == all.rowCount() && settings.roles().count() == null;
        List<Column> others = all.columns().stream()
                .filter(column -> !taken.contains(column.name()))
                .map(column -> covariates.has(column.name())
                        ? covariates.column(column.name())
                        : whole ? column : column.select(cohort.inputRows()))
                .toList();
        Set<String> setAside = table.names().stream()
                .filter(name -> intake.offers(name) && !covariates.has(name))
                .collect(Collectors.toSet());
        return new Inspection(new Inspection.Run(settings, all, setAside, workers, journal), cohort, others);
    }

    private List<String> unwaived(String check, List<String> causes) {
        if (settings.accepted().contains(check)) {
            causes.forEach(cause -> journal.warn("Check " + Words.quoted(check) + " was waived. It found: " + cause));
            return List.of();
        }
        return causes.stream()
                .map(cause -> cause + " If you know better, add --accept " + check + ".")
                .toList();
    }

    private static void stopFor(List<String> objections) {
        if (!objections.isEmpty()) {
            throw new InputException(
                    objections.size() == 1
                            ? objections.get(0)
                            : objections.stream()
                                    .collect(Collectors.joining(
                                            "\n- ", "There are " + objections.size() + " reasons to stop.\n- ", "")));
        }
    }
}
