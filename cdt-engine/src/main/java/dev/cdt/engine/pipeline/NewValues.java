package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.NewRows;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Takes one column's new values, and keeps count of how they differ from the study's. */
public final class NewValues {
    /** In place of a category's index, one that was never seen. */
    public static final int UNSEEN = -1;

    /** In place of a category's index, a missing value. */
    public static final int BLANK = -2;

    private static final int EXAMPLES = 3;

    private final String name;
    private final List<String> levels;
    private final boolean hadMissing;
    private final boolean hadUnlisted;
    private final UnitCheck units;
    private final Set<String> unseenExamples = new LinkedHashSet<>();
    private UnitCheck.Tally tally = UnitCheck.Tally.NONE;
    private long unseen;
    private long blanks;

    /** For a result's rules. */
    public NewValues(Result result, Feature feature) {
        this(
                feature.name(),
                Conditions.levels(result, feature.name()),
                feature.hasMissing(),
                feature.hasUnlisted(),
                new UnitCheck(result, feature));
    }

    NewValues(String name, List<String> levels, boolean hadMissing, boolean hadUnlisted, UnitCheck units) {
        this.name = name;
        this.levels = levels;
        this.hadMissing = hadMissing;
        this.hadUnlisted = hadUnlisted;
        this.units = units;
    }

    /** Takes a column that has the study's kind and spelling. */
    Observed read(NewRows.Columns rows) {
        Column column = rows.get(name, levels);
        if (!column.isCategorical()) {
            return numbers(column, rows.inPercent(name));
        }
        Map<String, Integer> known =
                IntStream.range(0, levels.size()).boxed().collect(Collectors.toMap(levels::get, code -> code));
        return categories(
                IntStream.range(0, column.size())
                        .map(row -> column.isMissing(row) ? BLANK : known.getOrDefault(column.text(row), UNSEEN))
                        .toArray(),
                column::text);
    }

    /** Takes each row's index among the known levels, and a way to quote a row. */
    public Observed categories(int[] codes, IntFunction<String> text) {
        BitSet unknown = new BitSet();
        for (int row = 0; row < codes.length; row++) {
            if (codes[row] == BLANK) {
                blanks++;
                unknown.set(row, !hadMissing);
            } else if (codes[row] == UNSEEN) {
                unseen++;
                unknown.set(row, !hadUnlisted);
                if (unseenExamples.size() < EXAMPLES) {
                    unseenExamples.add(Words.excerpt(text.apply(row)));
                }
            }
        }
        return new Observed(Column.categorical(name, codes, levels), unknown);
    }

    /** Takes numbers, dates or durations. */
    public Observed numbers(Column column, boolean inPercent) {
        BitSet unknown = new BitSet();
        for (int row = 0; row < column.size(); row++) {
            if (column.isMissing(row)) {
                blanks++;
                unknown.set(row, !hadMissing);
            }
        }
        tally = units.add(tally, column.toArray(), inPercent);
        return new Observed(column, unknown);
    }

    /** How many rows have had a category that is not among the known levels. */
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

    /** Says what the study did not have. Call it after the last row. */
    public void report(List<String> warnings) {
        String column = "Column " + Words.excerpt(name);
        if (unseen > 0) {
            String where = Assigner.rows(unseen) + ", such as " + String.join(", ", unseenExamples) + ".";
            warnings.add(
                    hadUnlisted
                            ? column + " has a category that the result does not list in " + where
                                    + " Such rows go where missing values go, as the analysis's rarest categories did."
                            : column + " has a category that the analysis never saw in " + where);
        }
        if (blanks > 0 && !hadMissing) {
            warnings.add(column + " is missing in " + Assigner.rows(blanks) + ", but never was in the analysis.");
        }
    }
}
