package dev.cdt.engine.checks;

import com.google.common.base.Suppliers;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Identifiers;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Is anyone listed in both arms, with one outcome? That pulls the effect towards 0, and no flag can mend it. */
final class DuplicateCheck implements Check {
    /** The natural logarithm of the odds against chance that it takes to stop. */
    private static final double SURPRISE = 14;

    @Override
    public String name() {
        return "duplicates";
    }

    @Override
    public List<String> causes(Inspection data) {
        if (data.roles().count() != null) {
            return List.of();
        }
        Stream<Column> roles = data.designColumns();
        int[] arms = data.arms();
        Supplier<Grouping> outcomes =
                Suppliers.memoize(() -> Grouping.by(data.study().outcome()));
        return Stream.concat(
                        roles,
                        data.others().stream()
                                .filter(Identifiers::holdsCodes)
                                .sorted(Comparator.comparing(column -> !Identifiers.isLabel(column))))
                .flatMap(column -> listedTwice(column, arms, outcomes).stream())
                .limit(1)
                .toList();
    }

    private static Optional<String> listedTwice(Column column, int[] arms, Supplier<Grouping> outcomes) {
        Grouping groups = Grouping.by(column);
        // In larger groups, one outcome for all says only that the column measures it.
        if (groups.repeats() == 0 || groups.repeats() > 2 * groups.count()) {
            return Optional.empty();
        }
        Grouping values = outcomes.get();
        int mixed = 0;
        int alike = 0;
        double surprise = 0;
        for (int group = 0; group < groups.count(); group++) {
            int[] rows = groups.rows(group);
            if (Arrays.stream(rows).anyMatch(row -> arms[row] != arms[rows[0]])) {
                mixed++;
                if (Arrays.stream(rows).allMatch(row -> values.ids[row] == values.ids[rows[0]])) {
                    alike++;
                    surprise -= StrictMath.log((double) values.size(values.ids[rows[0]]) / arms.length);
                }
            }
        }
        if (alike < Math.max(10, 0.98 * mixed)
                || surprise < SURPRISE + 0.05 * mixed
                || !(Identifiers.isLabel(column)
                        || groups.isRoughIn(Vectors.of(arms.length, row -> values.ids[row])))) {
            return Optional.empty();
        }
        return Optional.of("In column " + Words.quoted(column.name()) + ", " + Words.count(alike, "value")
                + " are each listed in more than one arm, with one and the same outcome. Counting them in both pulls the effect"
                + " towards 0, and neither strata nor clusters mend that. Keep only the row of the arm that each was first given,"
                + " or remove all their rows.");
    }
}
