package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Events;
import dev.cdt.engine.outcome.Trend;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Notices blanks that mean censored. Such rows are left out, and those that remain then have the event too soon. */
final class EventBlanks {
    /** Chance gives so many standard errors about once in 15,000 studies. */
    private static final double DEVIATE = 4;

    private static final double LEAST_GAP = 0.1;

    private final Column time;
    private final Column status;
    private final double[] arms;
    private final IntPredicate happened;

    /** Sees all rows of the compared arms, used or not. */
    EventBlanks(Inspection data, Events events) {
        double[] assigned = data.cohort()
                .census()
                .arms()
                .assign(data.table().column(data.roles().treatment()));
        int[] rows = Vectors.rowsWhere(assigned.length, row -> !Double.isNaN(assigned[row]));
        arms = Vectors.select(assigned, rows);
        time = data.table().column(data.roles().outcome()).select(rows);
        status = data.table().column(events.column()).select(rows).asCategorical();
        int level = status.levels().indexOf(events.value());
        happened = row -> status.get(row) == level;
    }

    Optional<String> cause() {
        return blankTimes().or(this::blankStatuses);
    }

    /** Times that are missing for one status more than for the other. */
    private Optional<String> blankTimes() {
        int[] known = Vectors.rowsWhere(time.size(), row -> !status.isMissing(row));
        Trend gap = Trend.of(known, row -> happened.test(row) ? 0 : 1, row -> time.isMissing(row) ? 1 : 0);
        if (Math.abs(gap.deviate()) < DEVIATE || Math.abs(gap.slope()) < LEAST_GAP) {
            return Optional.empty();
        }
        return Optional.of("The time, column " + Words.quoted(time.name()) + ", is blank in "
                + blankShare(known, happened.negate()) + " of the censored rows and " + blankShare(known, happened)
                + " of those with the event. Leaving them out would choose rows by their outcome. "
                + (gap.slope() > 0
                        ? "Give each censored row the time for which it was followed."
                        : "Give each event its time."));
    }

    private String blankShare(int[] rows, IntPredicate kind) {
        return Words.percent(Arrays.stream(rows)
                .filter(kind)
                .map(row -> time.isMissing(row) ? 1 : 0)
                .average()
                .orElseThrow());
    }

    /** Of the blank rows against the events. */
    private Optional<EndOfFollowUp.Sign> sign() {
        int[] rows = Vectors.rowsWhere(arms.length, happened.or(status::isMissing));
        return new EndOfFollowUp(time.select(rows), Vectors.select(arms, rows), List.of())
                .sign(i -> status.isMissing(rows[i]));
    }

    /** Blanks in a column that otherwise holds only events, or whose times end as follow-up does. */
    private Optional<String> blankStatuses() {
        long blanks =
                IntStream.range(0, status.size()).filter(status::isMissing).count();
        if (100 * blanks < status.size()) {
            return Optional.empty();
        }
        Optional<String> why = Levels.present(status).size() == 1
                ? Optional.of("no other row is censored")
                : sign().map(sign -> "those rows " + sign.words);
        return why.map(reason -> "Column " + Words.quoted(status.name()) + ", the event, is blank in "
                + Words.count(blanks, "row") + ", and " + reason + ", so a blank seems to mean censored. Leaving them"
                + " out would choose rows by their outcome. Give them a value for censored, such as 0 or no, and the"
                + " time for which they were followed.");
    }
}
