package dev.cdt.io.rules;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.source.Cell;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Gives one feature's new values to the rules, from a file or a table, and keeps count of how they differ from the study's. */
public final class FeatureValues {
    /** In place of a category's index, where {@link KnownLevels#NONE} is one that was never seen. */
    static final int BLANK = -2;

    private static final int EXAMPLES = 3;

    private final Feature feature;
    private final Markers markers;
    private final KnownLevels known;
    private final Scale scale;
    private final UnitCheck units;
    private final Set<String> unseenExamples = new LinkedHashSet<>();
    private UnitCheck.Tally tally = UnitCheck.Tally.NONE;
    private long unseen;
    private long blanks;

    public FeatureValues(Result result, Feature feature, Markers markers) {
        this.feature = feature;
        this.markers = markers;
        this.known = new KnownLevels(result, feature.name(), markers);
        this.scale = new Scale(result, feature, markers);
        this.units = new UnitCheck(result, feature);
    }

    public Feature feature() {
        return feature;
    }

    KnownLevels levels() {
        return known;
    }

    boolean takesBooleans() {
        return scale.takesBooleans();
    }

    /**
     * Takes a column that is already in memory.
     *
     * @throws InputException if it is of a kind that cannot hold the feature
     */
    public Observed read(Column column) {
        if (feature.kind() == Column.Kind.CATEGORICAL && known.fits(column.kind())) {
            Column text = column.asCategorical();
            int[] found = text.levels().stream()
                    .mapToInt(level -> known.exactly(level) == KnownLevels.NONE && markers.includes(level)
                            ? BLANK
                            : known.find(level))
                    .toArray();
            return categories(
                    IntStream.range(0, text.size())
                            .map(row -> text.isMissing(row) ? BLANK : found[(int) text.get(row)])
                            .toArray(),
                    text::text);
        }
        if (feature.kind() == column.kind()) {
            return numbers(column.toArray(), false);
        }
        throw new InputException("Column " + column + " was "
                + feature.kind().name().toLowerCase(Locale.ROOT) + " in the analysis. Read it as the analysis did.");
    }

    /** Takes each row's index among the known levels, and a way to quote a row. */
    Observed categories(int[] codes, IntFunction<String> text) {
        BitSet unknown = new BitSet();
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] == BLANK) {
                blanks++;
                unknown.set(row, !feature.hasMissing());
            } else if (codes[row] == KnownLevels.NONE) {
                unseen++;
                unknown.set(row, !feature.hasUnlisted());
                if (unseenExamples.size() < EXAMPLES) {
                    unseenExamples.add(Cell.quote(Cell.trim(text.apply(row))));
                }
            }
        }
        return new Observed(
                Column.categorical(
                        feature.name(),
                        IntStream.of(codes).map(code -> Math.max(-1, code)).toArray(),
                        known.levels()),
                unknown);
    }

    /** Takes numbers, days or seconds, among which may be markers of missing values. */
    Observed numbers(double[] stored, boolean inPercent) {
        double[] values = new double[stored.length];
        BitSet unknown = new BitSet();
        for (int row = 0; row < values.length; row++) {
            values[row] = scale.read(stored[row]);
            if (Double.isNaN(values[row])) {
                blanks++;
                unknown.set(row, !feature.hasMissing());
            }
        }
        tally = units.add(tally, values, inPercent);
        return new Observed(scale.column(values), unknown);
    }

    /** How many rows have had a category that the result does not list. */
    public long unseen() {
        return unseen;
    }

    /** Whether later rows could change {@link #doubt}. */
    public boolean needsAllRows() {
        return units.limits().isPresent();
    }

    public Optional<UnitCheck.Doubt> doubt() {
        return units.doubt(tally);
    }

    /** Says what the rules were not made for. Call it after the last row. */
    public void report(List<String> warnings) {
        String column = "Column " + Cell.quote(feature.name());
        if (unseen > 0) {
            String where = Assigner.rows(unseen) + ", such as " + String.join(", ", unseenExamples) + ".";
            warnings.add(
                    feature.hasUnlisted()
                            ? column + " has a category that the result does not list in " + where
                                    + " Such rows go where missing values go, as the analysis's rarest categories did."
                            : column + " has a category that the analysis never saw in " + where);
        }
        if (blanks > 0 && !feature.hasMissing()) {
            warnings.add(column + " is missing in " + Assigner.rows(blanks) + ", but never was in the analysis.");
        }
    }
}
