package dev.cdt.io.rules;

import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Feature;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Tests a column of categories in SQL, as {@link KnownLevels} and {@link FeatureValues} do. */
record CategorySql(Feature feature, KnownLevels known, Markers markers, SqlDialect dialect, String column) {
    private static final String OR = "\n      OR ";

    /** Lists the values that meet the condition, so that one which the analysis never saw meets none. */
    String test(Condition condition) {
        Set<String> unlikeMissing = Set.copyOf(condition.missing() ? condition.otherValues() : condition.values());
        Map<Boolean, List<String>> meets = known.levels().stream()
                .collect(Collectors.partitioningBy(level -> unlikeMissing.contains(level) != condition.missing()));
        // Where the study's own unlisted categories meet it, all that can be listed is what does not.
        boolean byExclusion = condition.missing() && feature.hasUnlisted();
        List<String> tests = isAny(Objects.requireNonNull(meets.get(!byExclusion)));
        if ((condition.missing() && feature.hasMissing()) != byExclusion) {
            tests.add(isMissing());
        }
        if (tests.isEmpty()) {
            return byExclusion ? Sql.ALWAYS : Sql.NEVER;
        }
        String any = String.join(OR, tests);
        return byExclusion ? dialect.unless(any) : tests.size() > 1 ? "(" + any + ")" : any;
    }

    /** Whether the study had rows with such a value. */
    String isKnown() {
        return test(Condition.in(feature.name(), known.levels(), List.of()).withMissing(true));
    }

    private List<String> isAny(List<String> levels) {
        List<String> exact = levels.stream().filter(known::needsExactMatch).toList();
        List<String> codes = known.codes(levels).map(Sql::literal).toList();
        List<String> tests = isSpelt(
                known.spellings(levels)
                        .filter(Predicate.not(Set.copyOf(codes)::contains))
                        .toList(),
                codes);
        if (!exact.isEmpty()) {
            tests.add(0, isExactly(exact));
        }
        dialect.isMoment(column, known.moments(levels).toArray()).ifPresent(tests::add);
        return tests;
    }

    /** A word such as NA is not missing where it is a category. */
    private String isMissing() {
        String marked = String.join(
                OR,
                isSpelt(
                        markers.words(),
                        markers.numbers().distinct().mapToObj(Sql::literal).toList()));
        List<String> categories =
                known.levels().stream().filter(markers::includes).toList();
        return column + " IS NULL" + OR
                + (categories.isEmpty() ? marked : "((" + marked + ") AND NOT (" + isExactly(categories) + "))");
    }

    private List<String> isSpelt(List<String> words, List<String> codes) {
        List<String> tests = new ArrayList<>();
        if (!words.isEmpty()) {
            tests.add(among(dialect.folded(column, hasSpace(words)), words, this::lowerCase));
        }
        if (!codes.isEmpty()) {
            tests.add(dialect.isCode(column, codes));
        }
        return tests;
    }

    private String isExactly(List<String> levels) {
        return among(
                known.ignoresSpacing() ? dialect.trimmed(column, hasSpace(levels)) : dialect.text(column),
                levels,
                dialect::literal);
    }

    private static boolean hasSpace(List<String> words) {
        return words.stream().anyMatch(word -> word.contains(" "));
    }

    private String among(String text, List<String> values, UnaryOperator<String> literal) {
        return dialect.strictly(text) + " IN "
                + values.stream().map(literal).distinct().collect(Collectors.joining(", ", "(", ")"));
    }

    /** Databases differ on the case of letters beyond ASCII, so each lowers those for itself. */
    private String lowerCase(String text) {
        return SqlDialect.isAscii(text)
                ? dialect.literal(text.toLowerCase(Locale.ROOT))
                : "LOWER(" + dialect.literal(text) + ")";
    }
}
