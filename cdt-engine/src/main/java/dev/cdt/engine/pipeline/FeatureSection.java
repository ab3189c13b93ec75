package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.RuleWording;
import dev.cdt.engine.document.ColumnFormat;
import dev.cdt.engine.document.Format;
import dev.cdt.learn.rank.RankedColumn;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes what labelling must know of each covariate, and no more of any one row than the rules need. */
final class FeatureSection {
    /** Fewer rows than this could be recognised by their category, or by a bound. */
    private static final int FEWEST_ROWS = 5;

    private static final int FEWEST_FOR_RANGE = 30;
    private static final double TAIL = 0.01;

    private final Table training;
    private final Map<String, List<Condition>> conditions;
    private final Map<String, Set<String>> unlisted = new HashMap<>();

    FeatureSection(Table training, RuleSet rules) {
        this.training = training;
        this.conditions = rules.rules().stream()
                .flatMap(rule -> RuleWording.simplify(rule).stream())
                .collect(Collectors.groupingBy(Condition::feature));
        conditions.forEach((name, tests) -> unlisted.put(name, rareAndNeedless(training.column(name), tests)));
    }

    ColumnFormat.Feature feature(Covariate covariate) {
        String name = covariate.name();

        return new ColumnFormat.Feature(
                name,
                covariate.kind().name().toLowerCase(Locale.ROOT),
                covariate.hasMissing(),
                covariate.hasUnlisted()
                        || !unlisted.getOrDefault(name, Set.of()).isEmpty(),
                conditions.containsKey(name) ? range(training.column(name)) : Optional.empty());
    }

    List<Format.Condition> conditions(Rule rule) {
        return RuleWording.simplify(rule).stream()
                .map(this::withoutRare)
                .map(FeatureSection::condition)
                .toList();
    }

    private static Format.Condition condition(Condition condition) {
        Optional<Condition> set = Optional.of(condition).filter(each -> each.operator() == Condition.Operator.IN);
        return new Format.Condition(
                condition.feature(),
                condition.operator().symbol(),
                condition.threshold(),
                set.map(Condition::values),
                set.map(Condition::otherValues),
                condition.missing());
    }

    /** A condition that the same rows meet, without the rare categories that it need not name. */
    private Condition withoutRare(Condition condition) {
        Set<String> rare = unlisted.getOrDefault(condition.feature(), Set.of());
        return rare.isEmpty()
                ? condition
                : Condition.in(
                                condition.feature(),
                                condition.values(),
                                condition.otherValues().stream()
                                        .filter(level -> !rare.contains(level))
                                        .toList())
                        .withMissing(condition.missing());
    }

    /** The rare categories that no rule takes in, and that every rule treats as it treats a missing value. */
    private static Set<String> rareAndNeedless(Column column, List<Condition> tests) {
        if (!column.isCategorical()) {
            return Set.of();
        }
        int[] counts = new int[column.levels().size()];
        IntStream.range(0, column.size())
                .filter(row -> !column.isMissing(row))
                .forEach(row -> counts[(int) column.get(row)]++);
        Set<String> rare = IntStream.range(0, counts.length)
                .filter(level -> counts[level] < FEWEST_ROWS)
                .mapToObj(column.levels()::get)
                .collect(Collectors.toCollection(HashSet::new));
        for (Condition test : tests) {
            test.values().forEach(rare::remove);
            if (test.missing()) {
                test.otherValues().forEach(rare::remove);
            }
        }
        return rare;
    }

    /** Zeros are left out, since they are the same in most units. */
    static Optional<ColumnFormat.Range> range(Column column) {
        double[] values = Arrays.stream(
                        column.select(RankedColumn.of(column).order).toArray())
                .filter(value -> Double.isFinite(value) && value != 0)
                .toArray();
        boolean hasUnit = column.kind() == Column.Kind.NUMERIC || column.kind() == Column.Kind.DURATION;
        if (!hasUnit || values.length < FEWEST_FOR_RANGE) {
            return Optional.empty();
        }
        int beyond = Math.max(FEWEST_ROWS - 1, (int) (TAIL * values.length));
        double[] sizes = values[0] > 0
                ? values
                : RankedColumn.sorted(Arrays.stream(values).map(Math::abs).toArray());
        return Optional.of(new ColumnFormat.Range(
                rounded(values[beyond], RoundingMode.FLOOR),
                rounded(values[values.length - 1 - beyond], RoundingMode.CEILING),
                rounded(sizes[beyond], RoundingMode.FLOOR)));
    }

    private static double rounded(double value, RoundingMode direction) {
        double rounded =
                BigDecimal.valueOf(value).round(new MathContext(2, direction)).doubleValue();
        return Double.isFinite(rounded) ? rounded : Math.copySign(Double.MAX_VALUE, value);
    }
}
