package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Events;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds covariates from which the outcome can be read off. That shows a leak however small the effect is. */
final class OutcomeCopies {
    /** The share of the outcome's variance that no baseline measure explains. In a trial, lesser leaks show as imbalance. */
    private static final double IN_A_TRIAL = 0.995;

    private static final double OBSERVED = 0.97;

    /** From this share, a later measure and a strong baseline measure look the same in observational data. */
    private static final double DOUBTFUL = 0.9;

    private static final int FEWEST_EVENTS = 20;

    private OutcomeCopies() {}

    /** By covariate, a sentence on what shows it. */
    static Map<String, String> in(Inspection data) {
        Map<String, String> signs = new LinkedHashMap<>();
        Study study = data.study();
        double[] events = data.cohort()
                .events()
                .map(Events::happened)
                .orElseGet(() -> Arrays.stream(study.outcome())
                        .map(value -> value == 0 ? 0 : 1)
                        .toArray());
        for (Column column : study.covariates().columns()) {
            data.workers().checkCancelled();
            if (tells(column, events)) {
                signs.put(
                        column.name(),
                        "Column " + Words.quoted(column.name()) + " all but tells "
                                + (data.roles().event() != null
                                        ? "who had the event"
                                        : data.cohort().census().hasBinaryOutcome()
                                                ? "the outcome"
                                                : "whether the outcome is 0")
                                + ", which nothing known before treatment could.");
            }
        }
        if (signs.isEmpty()) {
            List<String> copies = copies(data);
            copies.forEach(
                    name -> signs.put(name, "The outcome is all but determined by " + Words.quotedList(copies) + "."));
        }
        return signs;
    }

    private static List<String> copies(Inspection data) {
        WorkingModel model = data.model();
        boolean observational = data.settings().observational();
        // A copy holds the effect too, and leaves next to none for the arm.
        double spread =
                Math.sqrt(Vectors.variance(data.study().outcome(), data.study().weights()));
        if (model.terms.isEmpty() || Math.abs(model.effect) > Math.max(3.5 * model.error(), 1e-6 * spread)) {
            return List.of();
        }
        WorkingModel.Term best = model.terms.get(0);
        if (best.explained() > (observational ? OBSERVED : IN_A_TRIAL)) {
            return List.of(best.feature());
        }
        if (model.explained() > IN_A_TRIAL) {
            return model.weightiest();
        }
        if (observational && (best.explained() > DOUBTFUL || model.explained() > OBSERVED)) {
            data.journal()
                    .caveat(
                            "The outcome follows " + Words.quotedList(model.weightiest())
                                    + " very closely, and once that is allowed for the"
                                    + " treatment adds little. The data cannot show which came first. If a column was measured after treatment, leave it out with --exclude.");
        }
        return List.of();
    }

    /**
     * Whether one cut, or the categories, part the rows with an event from the others all but perfectly; or whether most
     * of the rarer kind of row have values that no row of the other kind has, as with a count that is 0 unless the event happened.
     */
    private static boolean tells(Column column, double[] events) {
        double total = Arrays.stream(events).sum();
        double rarer = Math.min(total, events.length - total);
        if (rarer < FEWEST_EVENTS) {
            return false;
        }
        double kind = total == rarer ? 1 : 0;
        Grouping values = Grouping.by(
                Vectors.of(events.length, row -> column.isMissing(row) ? -Double.MAX_VALUE : column.get(row)));
        double[] rare = values.sums(row -> events[row] == kind ? 1 : 0);
        if (column.isCategorical() && !values.areSmall()) {
            double errors = IntStream.range(0, rare.length)
                    .mapToDouble(g -> Math.min(rare[g], values.size(g) - rare[g]))
                    .sum();
            if (errors <= 0.02 * rarer) {
                return true;
            }
        }
        double commonBelow = 0;
        double rareBelow = 0;
        double common = events.length - rarer;
        for (int g = 0; g < rare.length; g++) {
            double own = values.size(g) - rare[g];
            commonBelow += own;
            rareBelow += rare[g];
            // A strong risk factor has a few rows on the wrong side of any cut. One value for a whole kind of row is no
            // chance.
            double allowed = values.size(g) >= 0.5 * events.length ? 0.02 * rarer : 0.02 * rarer - 2;
            if (Math.min(rareBelow + common - commonBelow, commonBelow + rarer - rareBelow) <= allowed
                    || (own >= common - 0.01 * rarer && rare[g] <= 0.5 * rarer && rarer - rare[g] >= FEWEST_EVENTS)) {
                return true;
            }
        }
        return false;
    }
}
