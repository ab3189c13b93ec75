package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Result;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.Numeral;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The categories of one feature that a result's rules name, and the other ways in which each may be spelt. Software
 * turns the code 01 into 1 or 1.0 and yes into true, so those count too, unless they would fit two levels.
 */
final class KnownLevels {
    private static final List<String> YES = List.of("yes", "true");
    private static final List<String> NO = List.of("no", "false");

    private final List<String> levels;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> loose = new HashMap<>();
    private final boolean differsByCase;

    KnownLevels(Result result, String feature) {
        this.levels = Conditions.of(result)
                .filter(condition -> condition.feature().equals(feature))
                .flatMap(condition -> Stream.concat(condition.values().stream(), condition.otherValues().stream()))
                .distinct()
                .toList();
        Map<String, Integer> aliases = new HashMap<>();
        for (String level : levels) {
            int code = exact.size();
            exact.put(level, code);
            loose.merge(Cleaning.fold(level), code, (first, second) -> -1);
            aliasesOf(level).forEach(alias -> aliases.merge(alias, code, (first, second) -> -1));
        }
        this.differsByCase = loose.containsValue(-1);
        aliases.forEach(loose::putIfAbsent);
    }

    List<String> levels() {
        return levels;
    }

    /** Whether two levels differ only in case or spacing, as those of a table made in Java can. */
    boolean differsByCase() {
        return differsByCase;
    }

    /** The index of the level that is written just so, or -1. */
    int exactly(String text) {
        return exact.getOrDefault(text, -1);
    }

    /** The index of the level that the text is another spelling of, or -1. */
    int loosely(String text) {
        return differsByCase ? -1 : loose.getOrDefault(Cleaning.fold(text), -1);
    }

    /** The level, and the aliases that are its alone. */
    Stream<String> spellings(String level) {
        return Stream.concat(
                Stream.of(Cell.trim(level)),
                aliasesOf(level).stream().filter(alias -> loosely(alias) == exactly(level)));
    }

    private static List<String> aliasesOf(String level) {
        String folded = Cleaning.fold(level);
        double code = Numeral.plain(folded, '.');
        if (Math.abs(code) < 1e15) {
            String shortest = Column.Kind.NUMERIC.format(code);
            return code == Math.rint(code) ? List.of(shortest, shortest + ".0") : List.of(shortest);
        }
        return YES.contains(folded) ? YES : NO.contains(folded) ? NO : List.of();
    }
}
