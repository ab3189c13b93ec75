package dev.cdt.engine.checks;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Identifiers;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.run.Roles;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Are the rows independent? Those that are not become clusters, wherever the split can still keep them whole. */
final class ClusterCheck implements Check {
    @Override
    public String name() {
        return "clusters";
    }

    @Override
    public Cohort settle(Inspection data) {
        List<ImpliedClusters> found = maySettle(data) ? ImpliedClusters.in(data) : List.of();
        if (found.isEmpty()) {
            return data.cohort();
        }
        ImpliedClusters clusters = found.get(0);
        // No rule may be on an id.
        Set<String> ids = found.stream()
                .flatMap(each -> each
                        .column()
                        .filter(column -> Identifiers.isLabel(column)
                                || (each.equals(clusters) && Identifiers.holdsCodes(column)))
                        .stream())
                .map(Column::name)
                .collect(Collectors.toSet());
        Study study = data.study();
        List<Column> covariates = study.covariates().columns().stream()
                .filter(column -> !ids.contains(column.name()))
                .toList();
        if (covariates.isEmpty()) {
            throw new InputException(
                    clusters.sign() + ", so it names clusters, and no other covariate is left to define"
                            + " subgroups with. Add a column that describes the rows before treatment.");
        }
        data.journal()
                .settle(clusters.sign() + ". They are not independent, so they were analysed as "
                        + Words.count(clusters.groups().count(), "cluster") + ".");
        return data.cohort()
                .withStudy(Strata.withClusters(
                        study.withCovariates(Table.of(covariates)), clusters.groups().ids, data.arms()));
    }

    @Override
    public List<String> causes(Inspection data) {
        if (maySettle(data) || data.roles().count() != null) {
            return List.of();
        }
        Optional<ImpliedClusters> found = data.roles().cluster() != null
                ? ImpliedClusters.aboveClusters(data)
                : ImpliedClusters.in(data).stream().findFirst();
        return found.stream()
                .map(clusters ->
                        clusters.sign() + ". They are not independent, so intervals and p-values would be too small. "
                                + clusters.column()
                                        .map(column -> "Use --cluster " + column.name())
                                        .orElse("Add a column that numbers those groups, and name it with --cluster")
                                + (data.roles().holdout() == null ? "." : ", and hold out whole clusters."))
                .toList();
    }

    /** Not against the user's own clusters or split, and not where only a sample is in memory. */
    private static boolean maySettle(Inspection data) {
        Roles roles = data.roles();
        return roles.cluster() == null
                && roles.count() == null
                && roles.holdout() == null
                && !data.cohort().isSample();
    }
}
