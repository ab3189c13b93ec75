package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Identifiers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Is each line one person? It recognises a table of counts that is taken for rows, and one of means that is taken for counts. */
final class CountCheck implements Check {
    private static final Pattern NAME =
            Pattern.compile("(?i)(n|num|count|cnt|freq|frequency|total|users|visitors)([_ .].*)?");

    /** A table of counts has few columns, and trying each of many would take long. */
    private static final int MOST_COLUMNS = 12;

    @Override
    public String name() {
        return "counts";
    }

    @Override
    public List<String> causes(Inspection data) {
        return (data.roles().count() != null ? means(data) : counts(data))
                .stream().toList();
    }

    private static Optional<String> means(Inspection data) {
        Study study = data.study();
        long lines = Arrays.stream(data.cohort().inputRows()).distinct().count();
        Grouping cells = cells(data, study.covariates().columns());
        return 2 * lines < study.rowCount()
                        && cells.and(study.outcome()).count() == cells.count()
                        && !data.cohort().census().hasBinaryOutcome()
                ? Optional.of(
                        "Each line has the only outcome of its covariates and arm, as a mean or a rate would. --count takes every row"
                                + " to have had exactly that outcome, so intervals and p-values would be far too small. Give one line for each"
                                + " value of the outcome, with the number of rows that had it.")
                : Optional.empty();
    }

    private static Optional<String> counts(Inspection data) {
        String weight = data.roles().weight();
        Stream<Column> weights = Stream.ofNullable(weight)
                .map(name -> data.table().column(name).select(data.cohort().inputRows()));
        return Stream.concat(weights, data.others().stream())
                .filter(column -> !column.isCategorical() && !column.hasMissing())
                .filter(column -> isNamed(data, column) || data.others().size() <= MOST_COLUMNS)
                .filter(column -> Identifiers.holdsCodes(column) && !Identifiers.looksLikeOne(column))
                .filter(column -> Arrays.stream(column.toArray()).average().orElse(0) >= 2 && countsLines(data, column))
                .findFirst()
                // One person's episodes also share their covariates and arm, and never their time.
                .filter(column -> new EntryCheck().causes(data).isEmpty())
                .map(column ->
                        "This looks like a table of counts, with one line for each combination of covariates, arm and outcome,"
                                + " and each line would be taken for one person. If column "
                                + Words.quoted(column.name())
                                + " says how many it stands for, use --count " + column.name()
                                + (column.name().equals(weight) ? " in place of --weight." : "."));
    }

    /** Whether, but for this column, lines share their covariates and arm often, and then never their outcome. */
    private static boolean countsLines(Inspection data, Column count) {
        Study study = data.study();
        int rows = study.rowCount();
        Grouping outcomes = Grouping.by(study.outcome());
        if (4 * outcomes.count() > rows) {
            return false;
        }
        boolean named = isNamed(data, count);
        Grouping cells = cells(
                data,
                study.covariates().columns().stream()
                        .filter(other -> !other.name().equals(count.name()))
                        .toList());
        int distinct = cells.and(study.outcome()).count();
        double chanceOfTie = IntStream.range(0, outcomes.count())
                .mapToDouble(g -> Math.pow((double) outcomes.size(g) / rows, 2))
                .sum();
        return distinct >= 1.3 * cells.count()
                && (named
                        ? distinct >= 0.95 * rows && cells.repeats() * chanceOfTie >= 4
                        : distinct == rows && cells.repeats() * chanceOfTie >= 8);
    }

    private static boolean isNamed(Inspection data, Column column) {
        return column.name().equals(data.roles().weight())
                || NAME.matcher(column.name()).matches();
    }

    private static Grouping cells(Inspection data, List<Column> covariates) {
        return Grouping.byAll(covariates, data.study().rowCount())
                .and(Arrays.stream(data.arms()).asDoubleStream().toArray());
    }
}
