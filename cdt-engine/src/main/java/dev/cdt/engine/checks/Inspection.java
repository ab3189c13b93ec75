package dev.cdt.engine.checks;

import com.google.common.base.Suppliers;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Identifiers;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** All that a {@link Check} may look at. What several checks need is worked out once, when first asked for. */
final class Inspection {
    private static final int SCREENED_ROWS = 4000;

    /** What stays the same whichever rows are inspected. The table has every row and column, used or not. */
    record Run(Settings settings, Table table, Set<String> setAside, Workers workers, Journal journal) {}

    private final Run run;
    private final Cohort cohort;
    private final List<Column> others;
    private final Supplier<Study> levelled = Suppliers.memoize(() -> Strata.levelled(study(), propensities()));
    private final Supplier<WorkingModel> model = Suppliers.memoize(() -> new WorkingModel(levelled(), workers()));
    private final Supplier<List<Timeline>> timelines = Suppliers.memoize(() -> Timeline.of(this));

    Inspection(Run run, Cohort cohort, List<Column> others) {
        this.run = run;
        this.cohort = cohort;
        this.others = others;
    }

    Settings settings() {
        return run.settings();
    }

    Roles roles() {
        return settings().roles();
    }

    Workers workers() {
        return run.workers();
    }

    Journal journal() {
        return run.journal();
    }

    /** Every row and column of the user's data, used or not. */
    Table table() {
        return run.table();
    }

    Cohort cohort() {
        return cohort;
    }

    /** The used rows. */
    Study study() {
        return cohort.study();
    }

    /** Each used row's arm, from 0 for the control. */
    int[] arms() {
        return cohort.arms();
    }

    /** The used rows of each column that has no role, be it a covariate, excluded or never asked for. */
    List<Column> others() {
        return others;
    }

    /** The columns that the user offered as covariates, and that cdt does not use. */
    Set<String> setAside() {
        return run.setAside();
    }

    /** The used rows of the columns that name strata and clusters. */
    Stream<Column> designColumns() {
        return Stream.concat(roles().strata().stream(), Stream.ofNullable(roles().cluster()))
                .map(name -> table().column(name).select(cohort.inputRows()));
    }

    boolean isCovariate(Column column) {
        return study().covariates().has(column.name());
    }

    /** Those of the other columns whose values may be shared by rows that belong together. */
    List<Column> groupingColumns() {
        int[] sample =
                Vectors.sampleRows(study().rowCount(), SCREENED_ROWS, settings().seed("design rows"));
        return others.stream()
                .filter(column -> column.kind() == Column.Kind.DATE
                        || Identifiers.holdsCodes(column)
                        || Grouping.by(column.select(sample)).count() <= sample.length / 2)
                .toList();
    }

    List<Timeline> timelines() {
        return timelines.get();
    }

    /** Each row's chance of treatment: as supplied, or else the treated share of its stratum, or of all rows. */
    double[] propensities() {
        return cohort.propensities().map(Propensities.Clip.NONE::apply).orElseGet(() -> {
            double share = Vectors.mean(study().treatment(), study().weights());
            return study().isStratified() ? Strata.shares(study()) : Vectors.of(study().rowCount(), row -> share);
        });
    }

    /** Each row's weight, times its arm less its chance of treatment. They have mean 0 in any group that the design fixed. */
    double[] armResiduals() {
        double[] weights = study().weights();
        double[] gaps = Vectors.minus(study().treatment(), propensities());
        // A gap in all rows together is the propensities' fault, and no group's.
        double mean = Vectors.mean(gaps, weights);
        return Vectors.of(gaps.length, row -> weights[row] * (gaps[row] - mean));
    }

    /** The rows, weighted by their inverse propensities. */
    Study levelled() {
        return levelled.get();
    }

    WorkingModel model() {
        return model.get();
    }

    Inspection with(Cohort replacement) {
        return replacement.equals(cohort) ? this : new Inspection(run, replacement, others);
    }

    /** With those of these columns that have no role among the covariates. */
    Inspection withAsCovariates(List<String> names) {
        Table covariates = study().covariates();
        List<Column> more = others.stream()
                .filter(column -> names.contains(column.name()) && !isCovariate(column))
                .toList();
        return more.isEmpty()
                ? this
                : with(cohort.withStudy(study().withCovariates(
                                covariates.withColumns(Stream.concat(covariates.columns().stream(), more.stream())
                                        .toList()))));
    }

    Inspection select(int[] rows) {
        return rows.length == study().rowCount() ? this : select(rows, cohort.select(rows));
    }

    /** One row of each cluster that has a single arm, and all the rows of any other. */
    Inspection unitsOfAssignment() {
        if (!study().isClustered()) {
            return this;
        }
        int[] clusters = study().clusters();
        double[] treatment = study().treatment();
        int[] arms = new int[study().clusterCount()];
        int[] last = new int[arms.length];
        for (int row = 0; row < clusters.length; row++) {
            arms[clusters[row]] |= 1 << (int) treatment[row];
            last[clusters[row]] = row;
        }
        return select(
                Vectors.rowsWhere(clusters.length, row -> arms[clusters[row]] == 3 || last[clusters[row]] == row));
    }

    /** Asks of each arm's rows with the control's, since the other arms could hide a fault. Each answer names its arm. */
    List<String> forEachArm(Function<Inspection, List<String>> question) {
        Arms all = cohort.census().arms();
        if (all.treatedNames().size() == 1) {
            return question.apply(this);
        }
        List<String> causes = new ArrayList<>();
        for (int arm = 1; arm < all.names().size(); arm++) {
            String name = all.names().get(arm);
            Inspection pair = select(cohort.rowsOf(arm), cohort.contrast(arm));
            journal()
                    .about(name, () -> question.apply(pair))
                    .forEach(cause -> causes.add("Arm " + Words.quoted(name) + ": " + cause));
        }
        return causes;
    }

    private Inspection select(int[] rows, Cohort part) {
        return new Inspection(
                run, part, others.stream().map(column -> column.select(rows)).toList());
    }
}
