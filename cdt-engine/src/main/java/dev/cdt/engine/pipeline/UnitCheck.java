package dev.cdt.engine.pipeline;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.document.ColumnFormat;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Asks whether a new column is in the unit that the analysis had. Every way of labelling that sees the rows takes it from here. */
public final class UnitCheck {
    public static final String NAME = "units";

    /** With a column's name, the key by which an analysis's source records that it was written in percent. */
    public static final String PERCENT = "percent.";

    /** Fewer rows may all be unusual by chance, so they get a warning. */
    private static final int FEWEST_ROWS = 30;

    private static final int FEWEST_VALUES = 10;

    /** Another population may lie a little beyond the study's. Another unit lies further. */
    private static final double MARGIN = 1.1;

    /** A value is outside if it is below the first, above the second, or nearer to 0 than the third. */
    public record Limits(double low, double high, double smallest) {
        boolean exclude(double value) {
            return value < low || value > high || Math.abs(value) < smallest;
        }
    }

    /**
     * What a new column holds.
     *
     * @param values how many are neither missing nor 0
     * @param outside how many of those are outside the {@link Limits}
     * @param example one that is
     */
    public record Tally(long rows, long values, long outside, double example, boolean inPercent) {
        static final Tally NONE = new Tally(0, 0, 0, Double.NaN, false);
    }

    private final String name;
    private final Column.Kind kind;
    private final Optional<ColumnFormat.Range> usual;
    private final boolean wasInPercent;
    private final boolean cutsAboveOne;

    /** Whether any rule asks more than whether the value is missing. */
    private final boolean matters;

    public UnitCheck(Result result, Feature feature) {
        this.name = feature.name();
        this.kind = feature.kind();
        this.usual = feature.range().map(range -> new ColumnFormat.Range(range.low(), range.high(), range.smallest()));
        this.wasInPercent = result.provenance().source().containsKey(PERCENT + name);
        this.cutsAboveOne = Conditions.on(result, feature.name())
                .anyMatch(condition -> !condition.testsPresenceOnly() && Math.abs(condition.threshold()) > 1);
        this.matters = Conditions.on(result, feature.name()).anyMatch(condition -> !condition.testsPresenceOnly());
    }

    /** For a teacher, to which every value matters. It takes the training rows, and the analysis's source. */
    UnitCheck(Column training, Map<String, String> source) {
        this.name = training.name();
        this.kind = training.kind();
        this.usual = FeatureSection.range(training);
        this.wasInPercent = source.containsKey(PERCENT + name);
        this.cutsAboveOne = Arrays.stream(training.toArray()).anyMatch(value -> Math.abs(value) > 1);
        this.matters = true;
    }

    /** Refuses a waiver of any other check, and tells whether this one is waived. */
    public static boolean isWaivedBy(String... checks) {
        for (String check : checks) {
            if (!check.equals(NAME)) {
                throw InputException.unknown("check", check, List.of(NAME));
            }
        }
        return checks.length > 0;
    }

    /** Empty if the result has no range for the feature, or if the rules only ask whether it is missing. */
    public Optional<Limits> limits() {
        return usual.filter(range -> matters)
                .map(range -> new Limits(
                        Math.min(range.low() / MARGIN, range.low() * MARGIN),
                        Math.max(range.high() / MARGIN, range.high() * MARGIN),
                        range.smallest() / MARGIN));
    }

    /** A tally with some more rows. */
    Tally add(Tally before, double[] more, boolean inPercent) {
        Limits limits = limits().orElse(new Limits(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0));
        long values = before.values();
        long outside = before.outside();
        double example = before.example();
        for (double value : more) {
            if (value != 0 && !Double.isNaN(value)) {
                values++;
                if (limits.exclude(value) && outside++ == 0) {
                    example = value;
                }
            }
        }
        return new Tally(before.rows() + more.length, values, outside, example, inPercent);
    }

    /** Why the column seems to be in another unit, if it does. */
    public Optional<Doubt> doubt(Tally tally) {
        String column = "Column " + Words.excerpt(name);
        boolean wasFraction =
                usual.map(range -> Math.max(-range.low(), range.high()) <= 1).orElse(!cutsAboveOne);
        if (matters && tally.inPercent() && !wasInPercent && wasFraction) {
            return Optional.of(new Doubt(
                    column
                            + " is written in percent, so 5% is read as 5, but the analysis had plain numbers there, such as 0.05.",
                    true));
        }
        if (2 * tally.outside() <= tally.values()) {
            return Optional.empty();
        }
        ColumnFormat.Range range = usual.orElseThrow();
        String sign = wasInPercent ? "%" : "";
        return Optional.of(new Doubt(
                column + " seems to be in another unit. In the analysis, nearly all its values other than 0 were from "
                        + kind.format(range.low()) + sign + " to " + kind.format(range.high()) + sign
                        + (range.low() < 0 && range.high() > 0
                                ? ", and at least " + kind.format(range.smallest()) + sign + " from 0"
                                : "")
                        + ". Here that is not so for " + tally.outside() + " of " + tally.values() + ", such as "
                        + kind.format(tally.example()) + (tally.inPercent() ? "%." : "."),
                tally.inPercent() != wasInPercent || (tally.rows() >= FEWEST_ROWS && tally.values() >= FEWEST_VALUES)));
    }

    /** A sign of another unit. It stops the labelling if the rows are enough to be sure of it. */
    public record Doubt(String cause, boolean stops) {}

    /**
     * The warnings on doubts that do not stop the labelling.
     *
     * @throws InputException with every cause, if some do
     */
    public static List<String> settle(List<Doubt> doubts, boolean waived) {
        String causes = doubts.stream()
                .filter(Doubt::stops)
                .map(doubt -> doubt.cause() + "\n")
                .collect(Collectors.joining());
        if (!waived && !causes.isEmpty()) {
            throw new InputException(causes
                    + "Such rows would get the wrong subgroups and effects. Convert the values to the unit that the analysis had. If they are in that unit already, add --accept "
                    + NAME + ".");
        }
        return doubts.stream()
                .map(doubt -> doubt.stops()
                        ? "Check \"" + NAME + "\" was waived. " + doubt.cause()
                        : doubt.cause() + " So few rows may only be unusual, so they are labelled.")
                .toList();
    }
}
