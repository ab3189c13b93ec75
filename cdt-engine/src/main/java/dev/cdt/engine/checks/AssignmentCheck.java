package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Is the treatment what was assigned? If it only follows a column of assignments, some people chose for themselves, and no
 * adjustment can make up for that. A side effect follows the treatment just as closely, so only its name tells such a column.
 */
final class AssignmentCheck implements Check {
    private static final Pattern NAME = Pattern.compile(
            "(?i)assign|randomi[sz]|allocat|(?<![a-z])itt(?![a-z])|^(offer(ed)?|invited|encouraged|lottery)$");

    /** Such a column moves the treated share by so much, and by so many standard errors. */
    private static final double LEAST_SHIFT = 0.2;

    private static final double LEAST_DEVIATE = 5;

    @Override
    public String name() {
        return "assignment";
    }

    @Override
    public List<String> causes(Inspection data) {
        return data.others().stream()
                // Where nothing was randomised, an offer that was left out is no fault.
                .filter(column ->
                        blames(data, column) && (!data.settings().observational() || data.isCovariate(column)))
                .limit(1)
                .map(column -> "The treatment, " + Words.quoted(data.roles().treatment()) + ", follows column "
                        + Words.quoted(column.name())
                        + " closely but not exactly, as when people do not take what they were assigned. Those who take a treatment differ from those who do not."
                        + " " + remedy(column))
                .toList();
    }

    static String remedy(Column assigned) {
        return "For the effect on those who comply, add --instrument " + assigned.name()
                + "; for the effect of assignment, make that column the --treatment, and exclude the other.";
    }

    static boolean blames(Inspection data, Column column) {
        return NAME.matcher(column.name()).find()
                && !NAME.matcher(data.roles().treatment()).find()
                && couldBeAnInstrument(data, column);
    }

    /** Whether it has two values, and the treated share differs between them by far more than the design says, without their being the arms. */
    static boolean couldBeAnInstrument(Inspection data, Column column) {
        Grouping groups = Grouping.by(column);
        if (data.roles().taken() != null || groups.count() != 2) {
            return false;
        }
        double[] treatment = data.study().treatment();
        double[] treated = groups.sums(row -> treatment[row]);
        boolean exact = Math.abs(treated[0] / groups.size(0) - treated[1] / groups.size(1)) == 1;
        double[] chances = data.propensities();
        double[] excess = groups.sums(row -> treatment[row] - chances[row]);
        return !exact
                && Math.abs(excess[0] / groups.size(0) - excess[1] / groups.size(1))
                        > Math.max(
                                LEAST_SHIFT, LEAST_DEVIATE * Math.sqrt(0.25 / groups.size(0) + 0.25 / groups.size(1)));
    }
}
