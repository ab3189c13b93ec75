package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Census;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Who was left out? A few rows without an arm or an outcome are ordinary. Most of them, or a kind of row, are not. */
final class LeftOutCheck implements Check {
    private static final double MOST = 0.5;

    /** The share of rows from which it matters that another column picks them out. */
    private static final double MANY = 0.25;

    @Override
    public String name() {
        return "missing";
    }

    @Override
    public List<String> causes(Inspection data) {
        List<String> outcomes = data.forEachArm(pair -> {
            Optional<String> cause = outcomes(pair);
            if (cause.isEmpty() || pair.settings().accepted().contains(name())) {
                Attrition.describe(pair).ifPresent(pair.journal()::caveat);
            }
            return cause.stream().toList();
        });
        return Stream.concat(arms(data).stream(), outcomes.stream()).toList();
    }

    private static Optional<String> outcomes(Inspection data) {
        Census census = data.cohort().census();
        long missing = census.leftOut().missingOutcome();
        double share = (double) missing / (missing + census.used());
        String start = "The outcome, column " + Words.quoted(data.roles().outcome()) + ", is blank in ";
        String remedy = data.roles().event() != null
                ? " The others may be unlike them. Fill in each row's time and event, or remove the rows that were never meant to have them."
                : " If a blank means 0 or no, as for those who bought nothing, write that in the file. If it means that the outcome was"
                        + " never meant to be measured, remove those rows.";
        if (share >= MOST || (missing > 0 && census.hasConstantOutcome())) {
            return Optional.of(start + Words.percent(share)
                    + " of the rows, so the effect would be that among the few others." + remedy);
        }
        for (int arm = 0; arm < 2; arm++) {
            if (Attrition.share(census, arm) >= MOST) {
                return Optional.of(start + Words.percent(Attrition.share(census, arm)) + " of the "
                        + (arm == 1 ? "treated" : "control") + " rows, so the arms are no longer comparable." + remedy);
            }
        }
        Column outcome = data.table().column(data.roles().outcome());
        double[] arms = census.arms().assign(data.table().column(data.roles().treatment()));
        return Optional.of(share)
                .filter(each -> each >= MANY)
                .flatMap(each -> picker(data, row -> !Double.isNaN(arms[row]), outcome::isMissing))
                .map(column -> start + Words.percent(share) + " of the rows, which column " + Words.quoted(column)
                        + " picks out. The others are no random part of the study." + remedy);
    }

    /** Rows with neither an arm nor an outcome were never in the study. */
    private static Optional<String> arms(Inspection data) {
        Column arm = data.table().column(data.roles().treatment());
        Column outcome = data.table().column(data.roles().outcome());
        IntPredicate measured = row -> !outcome.isMissing(row);
        long missing = IntStream.range(0, arm.size())
                .filter(measured.and(arm::isMissing))
                .count();
        double share = (double) missing
                / IntStream.range(0, arm.size()).filter(measured).count();
        if (!(share >= MANY)) {
            return Optional.empty();
        }
        Optional<String> picker = picker(data, measured, arm::isMissing);
        return share < MOST && picker.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        "The treatment, column " + Words.quoted(arm.name()) + ", is blank in "
                                + Words.percent(share) + " of the rows that have an outcome"
                                + picker.map(column -> ", which column " + Words.quoted(column) + " picks out")
                                        .orElse("")
                                + ". If a person's arm is on their first row only, the baseline would be analysed as the outcome. Give each person one row, with"
                                + " the arm, the covariates and the final outcome. If those rows were never in the study, remove them.");
    }

    /** A column whose values all but settle which of some rows are left out. */
    private static Optional<String> picker(Inspection data, IntPredicate among, IntPredicate leftOut) {
        int[] rows = Vectors.rowsWhere(data.table().rowCount(), among);
        long lost = Arrays.stream(rows).filter(leftOut).count();
        return data.others().stream()
                .map(Column::name)
                .filter(name -> {
                    Grouping groups = Grouping.by(data.table().column(name).select(rows));
                    double[] counts = groups.sums(i -> leftOut.test(rows[i]) ? 1 : 0);
                    return IntStream.range(0, groups.count())
                                    .filter(g -> groups.size(g) >= Math.max(10, rows.length / 25)
                                            && counts[g] >= 0.98 * groups.size(g))
                                    .mapToDouble(g -> counts[g])
                                    .sum()
                            >= 0.8 * Math.max(1, lost);
                })
                .findFirst();
    }
}
