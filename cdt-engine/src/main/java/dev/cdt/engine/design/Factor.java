package dev.cdt.engine.design;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.result.Subgroup;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Planned subgroups that share no row.
 *
 * @param levelOfRow for each row of the user's table, its place among the levels; -1 if it is in none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Factor(String name, boolean prespecified, List<Level> levels, int[] levelOfRow) {
    /**
     * One planned subgroup.
     *
     * @param rank its place in an ordered factor; else NaN
     * @param earlier the stored subgroup that it is
     * @param leftOver whether it is a last level for the rows that fit no other, which is shown only if it has some
     */
    public record Level(String label, String rule, double rank, Optional<Subgroup> earlier, boolean leftOver) {
        public Level(String label, String rule, double rank) {
            this(label, rule, rank, Optional.empty(), false);
        }

        static Level leftOver(String label, String rule) {
            return new Level(label, rule, Double.NaN, Optional.empty(), true);
        }
    }

    /** The columns that any rule may test: the covariates, and those that hold each row's levels, which no model sees. */
    public static Table testable(Study study) {
        Table covariates = study.covariates();
        return covariates.withColumns(Stream.concat(
                        covariates.columns().stream(),
                        study.auxiliary().columns().stream().filter(column -> !covariates.has(column.name())))
                .toList());
    }

    /** Without a last level for rows that are left over. */
    public Factor withoutLeftOver() {
        return new Factor(
                name,
                prespecified,
                levels.stream().filter(level -> !level.leftOver()).toList(),
                levelOfRow);
    }

    /** Its levels, as rules on the column of the factor that has this place in the plan. */
    public RuleSet rules(int place) {
        List<String> codes = codes();
        return RuleSet.partition(codes.stream()
                .map(code -> Rule.of(Condition.in(columnName(place), List.of(code), codes)))
                .toList());
    }

    Column column(int place) {
        return Column.categorical(columnName(place), levelOfRow, codes());
    }

    private List<String> codes() {
        return IntStream.range(0, levels.size()).mapToObj(Integer::toString).toList();
    }

    /** No file can have such a name. */
    private static String columnName(int place) {
        return "\0factor " + place;
    }
}
