package dev.cdt.engine.intake;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.settings.Roles;
import dev.cdt.engine.wording.Words;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Turns the user's table into a study, counting every row that it leaves out. */
public final class Intake {
    private final Run run;
    private final Roles roles;

    @Inject
    Intake(Run run) {
        this.run = run;
        this.roles = run.settings().roles();
    }

    public Cohort prepare(Table table) {
        run.settings().roleColumns(run.plugins()).keySet().forEach(table::column);
        Arms arms = Arms.of(table.column(roles.treatment()), roles.treated(), roles.control());
        UsedRows used = new UsedRows(table, roles, arms, row -> "data row " + (row + 1));
        used.leftOut().warnings(roles).forEach(run::warn);
        long treated = Arrays.stream(used.treatment()).filter(arm -> arm == 1).count();
        Arms.requireEnough(treated, used.rows().length - treated, table.rowCount());
        Study study = study(candidates(table.names()), used, "the used rows");
        if (Vectors.isConstant(study.outcome())) {
            warnOfConstantOutcome();
        }
        return new Cohort(
                study, used.rows(), table.rowCount(), used.leftOut(), arms, used.propensities(), used.heldOut());
    }

    /**
     * The used rows with their design and the covariates that can tell them apart.
     *
     * @param what what messages call these rows
     */
    public Study study(List<String> candidates, UsedRows used, String what) {
        Study design = design(used).withAuxiliary(used.columns(run.settings().auxiliaryColumns(run.plugins())));
        return design.withCovariates(new Covariates(run).choose(candidates, used, design, what));
    }

    /** The used rows' arms, outcomes, weights and clusters. */
    public Study design(UsedRows used) {
        Study study = used.plain();
        if (study.isWeighted()) {
            double[] weights = study.weights();
            study = study.withWeights(
                    nearOne(weights, Arrays.stream(weights).max().orElse(1)));
        }
        return used.clusters().map(study::withClusters).orElse(study);
    }

    /** Those of these columns that the user offers as covariates, in their order, not that of --covariates. */
    public List<String> candidates(List<String> columns) {
        Map<String, String> taken = run.settings().roleColumns(run.plugins());
        Set<String> present = Set.copyOf(columns);
        Stream.of(taken.keySet(), roles.covariates(), roles.excluded(), roles.categorical())
                .flatMap(Collection::stream)
                .filter(name -> !present.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw InputException.unknown("column", name, columns);
                });
        for (String name : roles.covariates()) {
            if (taken.containsKey(name)) {
                throw new InputException("Column " + Words.quoted(name) + " is " + taken.get(name)
                        + ", so it cannot be a covariate. Remove it from --covariates.");
            }
        }
        Set<String> listed = Set.copyOf(roles.covariates());
        return columns.stream()
                .filter(name -> listed.isEmpty() || listed.contains(name))
                .filter(name -> !taken.containsKey(name) && !roles.excluded().contains(name))
                .toList();
    }

    public void warnOfConstantOutcome() {
        run.warn("Column " + Words.quoted(roles.outcome()) + " is the same in every used row, so no effect can show."
                + " Check that it is the outcome you meant.");
    }

    /** Only the ratios of weights matter. A power of two brings them near 1 without rounding any. */
    public static double[] nearOne(double[] weights, double largest) {
        return Vectors.of(weights.length, row -> Math.scalb(weights[row], -Math.getExponent(largest)));
    }
}
