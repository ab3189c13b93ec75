package dev.cdt.engine.intake;

import com.google.inject.Inject;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.run.Words;
import dev.cdt.engine.settings.Roles;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Turns the user's table into a study, counting every row that it leaves out. */
public final class Intake {
    private final Run run;

    @Inject
    Intake(Run run) {
        this.run = run;
    }

    public Cohort prepare(Table table) {
        Roles roles = run.settings().roles();
        Map<String, String> taken = run.settings().roleColumns(run.plugins());
        taken.keySet().forEach(table::column);
        Column outcome = table.column(roles.outcome());
        Column treatment = table.column(roles.treatment());
        Arms arms = Arms.of(treatment, roles.treated(), roles.control());
        double[] assigned = arms.assign(treatment);

        RowFilter filter = new RowFilter(table.rowCount());
        int noTreatment = filter.drop(treatment::isMissing);
        int otherArms = filter.drop(row -> Double.isNaN(assigned[row]));
        int noOutcome = filter.drop(outcome::isMissing);
        int zeroWeight = roles.weight() == null ? 0 : filter.drop(isZero(table.column(roles.weight())));
        LeftOut leftOut = new LeftOut(noTreatment, otherArms, noOutcome, zeroWeight);
        leftOut.warnings(roles).forEach(run::warn);

        int[] rows = filter.kept();
        UsedRows used = new UsedRows(table, rows);
        double[] arm = Vectors.select(assigned, rows);
        arms.requireEnough(arm, table.rowCount());
        Study study = design(Study.of(used.columns(List.of()), arm, used.outcome(roles.outcome())), used, roles);
        study = study.withCovariates(new Covariates(run, taken).choose(table, used, study));
        if (Vectors.isConstant(study.outcome())) {
            run.warn(
                    "Column " + Words.quoted(roles.outcome()) + " is the same in every used row, so no effect can show."
                            + " Check that it is the outcome you meant.");
        }
        return new Cohort(
                study,
                rows,
                table.rowCount(),
                leftOut,
                arms,
                Optional.ofNullable(roles.propensity()).map(used::propensities),
                Optional.ofNullable(roles.holdout()).map(used::holdout));
    }

    private Study design(Study plain, UsedRows used, Roles roles) {
        Study study = plain.withAuxiliary(used.columns(run.settings().auxiliaryColumns(run.plugins())));
        if (roles.weight() != null) {
            study = study.withWeights(used.weights(roles.weight()));
        }
        return roles.cluster() == null ? study : study.withClusters(used.clusters(roles.cluster()));
    }

    private static IntPredicate isZero(Column weight) {
        return row -> !weight.isCategorical() && weight.get(row) == 0;
    }

    /** Drops rows for one reason after another, so that each is counted once. */
    private static final class RowFilter {
        private final BitSet dropped = new BitSet();
        private final int rows;

        RowFilter(int rows) {
            this.rows = rows;
        }

        int drop(IntPredicate reason) {
            int before = dropped.cardinality();
            IntStream.range(0, rows).filter(reason).forEach(dropped::set);
            return dropped.cardinality() - before;
        }

        int[] kept() {
            return Vectors.rowsWhere(rows, row -> !dropped.get(row));
        }
    }
}
