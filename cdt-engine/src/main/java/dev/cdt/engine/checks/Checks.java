package dev.cdt.engine.checks;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.wording.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The stage that stops an analysis which the data contradict. One message gives every cause. */
public record Checks(Settings settings, Plugins plugins, Workers workers, Journal journal) {
    private static final List<Check> ALL = List.of(new StatusCheck(), new CostCheck());

    @Inject
    public Checks {}

    /** Refuses a waiver of a check that does not exist. */
    public static void requireKnown(List<String> accepted) {
        List<String> names = ALL.stream().map(Check::name).toList();
        for (String name : accepted) {
            if (!names.contains(name)) {
                throw InputException.unknown("check", name, names);
            }
        }
    }

    /** Asks every check, and stops for those that object and were not waived. */
    public void run(Table table, List<Column> unused, Cohort cohort) {
        Table all = table.withColumns(
                Stream.concat(table.columns().stream(), unused.stream()).toList());
        Set<String> taken = settings.roleColumns(plugins).keySet();
        List<Column> others = all.columns().stream()
                .filter(column -> !taken.contains(column.name()))
                .map(column -> column.select(cohort.inputRows()))
                .toList();
        Inspection data = new Inspection(settings, all, cohort, others, workers, journal);
        List<String> objections = new ArrayList<>();
        for (Check check : ALL) {
            for (String cause : check.causes(data)) {
                if (settings.accepted().contains(check.name())) {
                    journal.warn("Check " + Words.quoted(check.name()) + " was waived. " + cause);
                } else {
                    objections.add(cause + " If you know better, add --accept " + check.name() + ".");
                }
            }
        }
        if (!objections.isEmpty()) {
            throw new InputException(String.join("\n", objections));
        }
    }
}
