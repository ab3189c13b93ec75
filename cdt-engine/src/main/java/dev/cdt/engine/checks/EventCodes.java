package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Events;
import dev.cdt.learn.rank.Levels;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Holds the reading of the event column against the times: which value is the event, and what any third value is. */
final class EventCodes {
    /** The deviates from which one of many covariates, and the arm, are taken to bear on a hazard. */
    private static final double RELATED = 3.5;

    private static final double MOVED_BY_THE_ARM = 2.5;

    private final Inspection data;
    private final Events events;
    private final Column codes;
    private final List<String> others;
    private final EndOfFollowUp ends;
    private final IntPredicate happened;
    private final String name;

    EventCodes(Inspection data, Events events) {
        this.data = data;
        this.events = events;
        int[] rows = data.cohort().inputRows();
        codes = data.table().column(events.column()).select(rows).asCategorical();
        others = Levels.present(codes).stream()
                .filter(value -> !value.equals(events.value()))
                .toList();
        ends = new EndOfFollowUp(
                data.table().column(data.roles().outcome()).select(rows),
                data.study().treatment(),
                data.others());
        happened = row -> events.happened()[row] == 1;
        name = "Column " + Words.quoted(events.column());
    }

    Optional<String> cause() {
        if (others.isEmpty()) {
            return Optional.empty();
        }
        boolean borneOut = ends.side(happened.negate()).isPresent();
        Optional<String> reversed = borneOut
                ? Optional.empty()
                : ends.side(happened)
                        .filter(sign -> sign == EndOfFollowUp.Sign.PILE || !onlyEventsArePredictable())
                        .map(this::reversed);
        if (reversed.isPresent()) {
            return reversed;
        }
        if (others.size() > 1) {
            return thirdKind(borneOut);
        }
        return !borneOut && data.roles().eventValue() == null && StatusNames.suggestTheCensored(events.column())
                ? Optional.of(
                        name + " is named as if it marked the censored rows, and the times do not show which they are."
                                + " Name the value that means the event with --event-value: 0 for CDISC's CNSR.")
                : Optional.empty();
    }

    /**
     * Events that all come at much the same time look like an end of follow-up. But then a covariate bears on their
     * hazard, and neither the arm nor any covariate on that of the other rows. A date may be that of entry, so it does not count.
     */
    private boolean onlyEventsArePredictable() {
        Grouping times = Grouping.by(data.study().outcome());
        List<double[]> terms = data.model().terms.stream()
                .filter(term -> data.study().covariates().column(term.feature()).kind() != Column.Kind.DATE)
                .map(term -> term.column().toArray())
                .toList();
        return terms.stream().anyMatch(term -> logRank(times, happened, term) > RELATED)
                && terms.stream().allMatch(term -> logRank(times, happened.negate(), term) < RELATED)
                && logRank(times, happened.negate(), data.study().treatment()) < MOVED_BY_THE_ARM;
    }

    /** The absolute deviate of Cox's score test, of whether a value bears on the hazard of ending in one way. */
    private static double logRank(Grouping times, IntPredicate ended, double[] values) {
        SummaryStatistics atRisk = new SummaryStatistics();
        double score = 0;
        double variance = 0;
        for (int time = times.count() - 1; time >= 0; time--) {
            int[] rows = times.rows(time);
            Arrays.stream(rows).forEach(row -> atRisk.addValue(values[row]));
            for (int row : rows) {
                if (ended.test(row)) {
                    score += values[row] - atRisk.getMean();
                    variance += atRisk.getPopulationVariance();
                }
            }
        }
        return variance > 0 ? Math.abs(score) / Math.sqrt(variance) : 0;
    }

    private String reversed(EndOfFollowUp.Sign sign) {
        return name + " seems to be coded the other way round. The rows where it is " + Words.quoted(events.value())
                + " were read as events, but they " + sign.words + ", as at an end of follow-up. "
                + (others.size() == 1
                        ? "Give --event-value " + others.get(0) + "."
                        : "Name the value that means the event with --event-value.");
    }

    /** Several reasons for censoring are one kind. A competing risk is not, and comes earlier than the end of follow-up. */
    private Optional<String> thirdKind(boolean borneOut) {
        boolean cdisc = events.value().equals("0") && others.stream().allMatch(value -> value.matches("[0-9]+"));
        if (cdisc || (borneOut && others.stream().noneMatch(this::comesEarly))) {
            data.journal()
                    .settle(name + " has " + (others.size() + 1) + " values: " + Words.quoted(events.value())
                            + " was read as the event, and the other " + others.size() + " as reasons for censoring"
                            + (cdisc
                                    ? ", as in CDISC's CNSR."
                                    : ", since their times are alike and end as follow-up does."));
            return Optional.empty();
        }
        return Optional.of(
                name + ", the event, has " + others.size() + " values besides " + Words.quoted(events.value())
                        + ", and the times do not show that they all mean censored. cdt cannot model a third kind of event, such"
                        + " as a competing risk. Recode it: as the event, to study the first of either, or as censored, if it"
                        + " only ended the follow-up.");
    }

    /** Before the other censored rows, or no later than the events. */
    private boolean comesEarly(String value) {
        int level = codes.levels().indexOf(value);
        IntPredicate own = row -> codes.get(row) == level;
        return ends.areLater(own.negate(), happened.negate()) || !ends.areLater(own, own.or(happened));
    }
}
