package dev.cdt.engine.design;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Turns the user's table into a study, counting every row that it leaves out. */
public record Intake(Settings settings, Roles roles, Plugins plugins, Covariates covariates, Journal journal) {

    @Inject
    public Intake {}

    /** The used rows of a table that is all in memory. */
    public Cohort prepare(Table table) {
        settings.roleColumns(plugins).keySet().forEach(table::column);
        Census census = new Census(
                roles.taken() == null || !settings.choices().arms().isEmpty()
                        ? arms(table.column(roles.treatment()))
                        : Uptake.assigned(table, roles),
                Optional.empty());
        UsedRows used = new UsedRows(table, roles, census, row -> "data row " + (row + 1));
        census.add(used);
        check(census);
        return cohort(candidates(table.names()), used, census, "the used rows");
    }

    /** Finds the arms among a column's values. */
    public Arms arms(Column treatment) {
        List<String> several = settings.choices().arms();
        return several.isEmpty()
                ? Arms.of(treatment, roles.treated(), roles.control())
                : Arms.several(
                        treatment,
                        several,
                        Objects.requireNonNull(roles.control()),
                        settings.choices().policy());
    }

    /** Reports what was left out, and refuses too few rows. */
    public void check(Census census) {
        census.leftOut().warnings(roles).forEach(journal::warn);
        if (census.leftOut().oneArmStrata() > 0 && Math.min(census.rows(0), census.rows(1)) < Arms.FEWEST_IN_ARM) {
            throw new InputException(
                    "The strata of " + Words.quotedList(roles.strata()) + " leave nothing to compare: "
                            + Words.count(census.leftOut().oneArmStrata(), "row")
                            + " are in strata that lack an arm. Name the groups within which the treatment was randomised, or drop --strata.");
        }
        Arms.requireEnough(census.rows(1), census.rows(0), census.read());
        if (census.arms().treatedNames().size() > 1) {
            census.arms().requireEnoughInEach(census);
        }
        if (census.hasConstantOutcome()) {
            journal.warn(
                    "Column " + Words.quoted(roles.outcome()) + " is the same in every used row, so no effect can show."
                            + " Check that it is the outcome you meant.");
        }
    }

    /**
     * Some or all of the used rows, with the covariates that can tell them apart.
     *
     * @param what what messages call these rows
     */
    public Cohort cohort(List<String> candidates, UsedRows used, Census census, String what) {
        Study plain = census.design(used);
        Study design = plain.withAuxiliary(plain.auxiliary()
                .withColumns(Stream.concat(
                                plain.auxiliary().columns().stream(),
                                used.columns(settings.auxiliaryColumns(plugins)).columns().stream())
                        .toList()));
        List<Column> offered = candidates.stream()
                .filter(name -> !roles.strata().contains(name)
                        || roles.covariates().contains(name)
                        || Strata.makeACovariate(
                                design.withStrata(Strata.crossed(used.columns(List.of(name)), List.of(name)))))
                .map(name -> covariates.read(name, used))
                .toList();
        Study study = design.withCovariates(design.covariates()
                .withColumns(covariates.choose(offered, what, settings.plan().searches())));
        Capacity.require(
                study.rowCount(),
                study.covariates().columns().size(),
                settings.plan().searches());
        Cohort cohort = Cohort.of(study, used, census);
        // A fault in the plan is told before any time is spent.
        new Factors(settings).read(cohort);
        return cohort;
    }

    /** Those of these columns that the user offers as covariates, in their order, not that of --covariates. */
    public List<String> candidates(List<String> columns) {
        Map<String, String> taken = new LinkedHashMap<>(settings.roleColumns(plugins));
        Set<String> present = Set.copyOf(columns);
        Stream.of(taken.keySet(), roles.covariates(), roles.excluded(), roles.categorical())
                .flatMap(Collection::stream)
                .filter(name -> !present.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw InputException.unknown("column", name, columns);
                });
        roles.strata().forEach(taken::remove);
        for (String name : roles.covariates()) {
            if (taken.containsKey(name)) {
                throw new InputException("Column " + Words.quoted(name) + " is " + taken.get(name)
                        + ", so it cannot be a covariate. Remove it from --covariates.");
            }
        }
        return columns.stream()
                .filter(name -> offers(name) && !taken.containsKey(name))
                .toList();
    }

    /** Whether the flags leave a column as a covariate, if it has no other role. */
    public boolean offers(String name) {
        return (roles.covariates().isEmpty() || roles.covariates().contains(name))
                && !roles.excluded().contains(name);
    }
}
