package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Factors;
import dev.cdt.engine.design.Identifiers;
import dev.cdt.learn.rows.Vectors;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Does a covariate come after the treatment? Adjusting for one can erase or reverse the effect. */
final class LeakCheck implements Check {
    private static final int ENOUGH_ROWS = 100_000;
    private static final String REMEDY =
            " A column measured after treatment can erase or reverse the effect. Leave any such out, with --exclude or from --covariates.";

    private static final String PLANNED =
            " A column that follows the treatment cannot define a planned subgroup either: drop it from --by, --rule and --plan.";

    @Override
    public String name() {
        return "leak";
    }

    @Override
    public List<String> causes(Inspection all) {
        List<String> planned = new Factors(all.settings())
                .columns(all.cohort()).stream().map(Column::name).toList();
        return inCovariates(all.withAsCovariates(planned)).stream()
                .map(cause ->
                        planned.stream().anyMatch(name -> cause.contains(Words.quoted(name))) ? cause + PLANNED : cause)
                .toList();
    }

    private static List<String> inCovariates(Inspection all) {
        return all.forEachArm(pair -> {
            Inspection data = pair.select(Vectors.sampleRows(
                    pair.study().rowCount(), ENOUGH_ROWS, pair.settings().seed("design rows")));
            List<String> separating = separating(data);
            if (!separating.isEmpty()) {
                return separating;
            }
            Map<String, String> copies = OutcomeCopies.in(data);
            // In a table of counts, the count goes with the outcome.
            if (!copies.isEmpty() && !new CountCheck().causes(all).isEmpty()) {
                return List.of();
            }
            return Stream.concat(
                            copies.values().stream().distinct().map(sign -> sign + REMEDY),
                            imbalance(data, copies.keySet()).stream())
                    .toList();
        });
    }

    private static List<String> separating(Inspection data) {
        Separation separation = new Separation(data.study());
        return data.study().covariates().columns().stream()
                .filter(separation::by)
                .map(column -> "Column " + Words.quoted(column.name())
                        + " gives away the treatment: it separates the treated from the control rows"
                        + " completely, so the arms cannot be compared at any value of it. If it follows from the treatment, leave it out, with --exclude or from --covariates."
                        + (Identifiers.holdsCodes(column) && Grouping.by(column).count() > 3
                                ? " If it names groups that were each given one arm, add --cluster " + column.name()
                                        + "."
                                : ""))
                .toList();
    }

    /** Without randomisation the arms may differ in anything. */
    private static Optional<String> imbalance(Inspection data, Set<String> named) {
        if (data.settings().observational() || PropensityCheck.objectsTo(data)) {
            return Optional.empty();
        }
        Study study = data.levelled();
        WorkingModel model = data.model();
        Imbalance arms = new Imbalance(study);
        Map<Boolean, List<String>> moved = arms.moved(data.workers()).stream()
                .filter(name -> !named.contains(name))
                .collect(Collectors.partitioningBy(name ->
                        arms.isRelated(name, study.outcome()) || arms.isRelated(name, partialResiduals(model, name))));
        List<String> suspects = Objects.requireNonNull(moved.get(true));
        // What adjustment takes from the plain difference is the arms' difference in predicted outcome.
        double shift = WorkingModel.difference(study, model.predicted);
        boolean shifted = Math.abs(shift) > model.error();
        String where;
        if (!suspects.isEmpty()) {
            where = Words.quotedList(suspects);
        } else if (named.isEmpty() && shifted && arms.differIn(model.predicted)) {
            // A measure and its baseline may differ only together, and the data cannot tell which came later.
            suspects = weightiest(study, model);
            where = Words.quotedList(suspects) + (suspects.size() > 1 ? ", taken together," : "");
        } else {
            List<String> idle = Objects.requireNonNull(moved.get(false));
            if (!idle.isEmpty()) {
                data.journal()
                        .warn("The arms differ in " + Words.quotedList(idle)
                                + " by more than randomisation allows, though the outcome does not go with that."
                                + " If a column was measured after treatment, leave it out with --exclude.");
            }
            return Optional.empty();
        }
        Column first = study.covariates().column(suspects.get(0));
        if (AllocationCheck.blames(data, first)
                || suspects.stream()
                        .anyMatch(name ->
                                AssignmentCheck.blames(data, study.covariates().column(name)))) {
            return Optional.empty();
        }
        String strata = Identifiers.holdsCodes(first) && !Grouping.by(first).areSmall()
                ? "--strata " + first.name()
                : "--strata";
        return Optional.of("The arms differ in " + where + " by more than randomisation allows, and "
                + (shifted
                        ? "adjusting moves the effect from " + Words.rounded(model.effect + shift) + " to "
                                + Words.rounded(model.effect)
                        : "the outcome goes with that")
                + "." + REMEDY
                + " If instead it was known beforehand, keep it: where the treated share differed between sites or periods, add "
                + strata
                + " or --propensity; where whole groups were randomised, --cluster; and where the treatment was not randomised, --observational."
                + suspects.stream()
                        .map(study.covariates()::column)
                        .filter(column -> AssignmentCheck.couldBeAnInstrument(data, column))
                        .findFirst()
                        .map(column -> " But if " + Words.quoted(column.name())
                                + " is what was assigned, and some people did not take that, do none of these. "
                                + AssignmentCheck.remedy(column))
                        .orElse(""));
    }

    private static double[] partialResiduals(WorkingModel model, String covariate) {
        double[] part = model.parts.get(covariate);
        return part == null ? model.residuals : Vectors.plus(model.residuals, part);
    }

    /** The covariates on which the predictions lean most, and the one that parts the arms' predictions most, which is first. */
    private static List<String> weightiest(Study study, WorkingModel model) {
        double shift = WorkingModel.difference(study, model.predicted);
        String first = Collections.max(
                        model.parts.entrySet(),
                        Comparator.comparingDouble(part -> WorkingModel.difference(study, part.getValue()) / shift))
                .getKey();
        return Stream.concat(Stream.of(first), model.weightiest().stream())
                .distinct()
                .toList();
    }
}
