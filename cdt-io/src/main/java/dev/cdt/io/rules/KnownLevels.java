package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.pipeline.NewValues;
import dev.cdt.engine.result.Result;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.Numeral;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Which of a feature's categories a value is. Every way of labelling takes it from here: {@link #find} decides for a
 * file or a table, and SQL lists the {@link #spellings} and {@link #codes} that it accepts.
 *
 * <p>Software rewrites categories: 01 becomes 1.00, and Yes becomes true or 1. So a value that is not a level as written
 * is matched without its case and spacing, then as a boolean or a date, then as a number, unless that fits two levels.
 */
public final class KnownLevels {
    static final int NONE = NewValues.UNSEEN;

    /** A longer whole number is an id, which a double could confuse with its neighbour. */
    private static final double LONGEST_CODE = 1e15;

    private static final Pattern SPACES = Pattern.compile("[\\s\\pZ]+");

    private final List<String> levels;
    private final Markers markers;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> words = new LinkedHashMap<>();
    private final Map<Double, Integer> codes = new LinkedHashMap<>();

    /** Whether two levels differ only in case or spacing, as the genotypes AA, Aa and aa do. */
    private final boolean differsByCase;

    /** Whether no level has white space but single inner spaces, so that stray white space cannot make another of it. */
    private final boolean tidy;

    public KnownLevels(Result result, String feature, Markers markers) {
        this(Conditions.levels(result, feature), markers);
    }

    public KnownLevels(List<String> levels, Markers markers) {
        this.levels = levels;
        this.markers = markers;
        List<String> folded = levels.stream().map(Cleaning::fold).toList();
        for (int level = 0; level < levels.size(); level++) {
            exact.put(levels.get(level), level);
            claim(words, folded.get(level), level);
            double code = code(folded.get(level));
            if (Math.abs(code) < LONGEST_CODE) {
                claim(codes, code, level);
            }
        }
        this.differsByCase = words.containsValue(NONE);
        this.tidy = levels.stream().allMatch(level -> level.equals(singleSpaced(level)));
        addAliases(folded);
    }

    private void addAliases(List<String> folded) {
        boolean booleans = folded.stream()
                .allMatch(text -> Truth.amongBooleans(text, code(text)).isPresent());
        Map<String, Integer> moreWords = new LinkedHashMap<>();
        Map<Double, Integer> moreCodes = new LinkedHashMap<>();
        for (int i = 0; i < folded.size(); i++) {
            int level = i;
            String text = folded.get(level);
            Optional<Truth> truth = booleans ? Truth.amongBooleans(text, code(text)) : Truth.ofWord(text);
            // Beside a third answer, yes and no are seldom coded as 1 and 0.
            truth.filter(meant -> booleans || !text.matches("yes|no"))
                    .ifPresent(meant -> claim(moreCodes, meant.number, level));
            Stream.concat(
                            truth.stream().flatMap(Truth::spellings),
                            Moments.parse(text).stream().boxed().flatMap(Moments::spellings))
                    .forEach(alias -> claim(moreWords, Cleaning.fold(alias), level));
        }
        moreWords.forEach(words::putIfAbsent);
        moreCodes.forEach(codes::putIfAbsent);
    }

    private static <K> void claim(Map<K, Integer> owners, K key, int level) {
        owners.merge(key, level, (first, second) -> first.equals(second) ? first : NONE);
    }

    private static double code(String folded) {
        return Numeral.plain(folded, '.');
    }

    List<String> levels() {
        return levels;
    }

    /** The index of the level that is written just so, stray white space apart; or {@link #NONE}. */
    int exactly(String text) {
        Integer level = exact.get(text);
        return level != null ? level : tidy ? exact.getOrDefault(singleSpaced(text), NONE) : NONE;
    }

    boolean ignoresSpacing() {
        return tidy;
    }

    private static String singleSpaced(String text) {
        return SPACES.matcher(Cell.trim(text)).replaceAll(" ");
    }

    /** The index of the level that a value's text stands for; {@link #NONE} if it is missing or was never seen. */
    int find(String text) {
        int level = exactly(text);
        if (level != NONE || needsExactMatch(text)) {
            return level;
        }
        String folded = Cleaning.fold(text);
        return words.getOrDefault(folded, codes.getOrDefault(code(folded), NONE));
    }

    /** The level that is written as this number, for a value whose label is none of them. */
    int findCode(double code) {
        int level = find(Column.Kind.NUMERIC.format(code));
        return level != NONE && code(Cleaning.fold(levels.get(level))) == code ? level : NONE;
    }

    /** Whether another spelling of this text could be a different level, or missing. */
    boolean needsExactMatch(String text) {
        return differsByCase || markers.includes(text);
    }

    /** The numbers that stand for any of some levels. */
    Stream<Double> codes(List<String> chosen) {
        return ownedBy(chosen, codes).filter(code -> !needsExactMatch(Column.Kind.NUMERIC.format(code)));
    }

    /** The moments that any of some levels name, in seconds. */
    LongStream moments(List<String> chosen) {
        return chosen.stream()
                .filter(level -> !needsExactMatch(level))
                .flatMapToLong(level -> Moments.parse(Cleaning.fold(level)).stream()
                        .filter(second -> Moments.spellings(second).allMatch(text -> find(text) == exactly(level))));
    }

    /** The texts that stand for any of some levels. */
    Stream<String> spellings(List<String> chosen) {
        Stream<String> forms =
                chosen.stream().flatMap(level -> forms(level).filter(text -> find(text) == exactly(level)));
        return Stream.concat(forms, ownedBy(chosen, words)).filter(text -> !needsExactMatch(text));
    }

    /** The usual ways to write a text, since not every database can lower or compose an accented letter. */
    private static Stream<String> forms(String text) {
        String folded = Cleaning.fold(text);
        String upper = folded.toUpperCase(Locale.ROOT);
        return Stream.of(
                Cell.trim(text),
                upper,
                upper.isEmpty() ? "" : upper.charAt(0) + folded.substring(1),
                Normalizer.normalize(Cell.trim(text), Normalizer.Form.NFD));
    }

    /** Whether a column of this kind can hold any of the levels. */
    public boolean fits(Column.Kind kind) {
        return switch (kind) {
            case CATEGORICAL -> true;
            case NUMERIC -> !codes.isEmpty() || levels.stream().anyMatch(level -> !Double.isNaN(code(level)));
            case DATE ->
                words.keySet().stream().anyMatch(word -> Moments.parse(word).isPresent());
            case DURATION -> false;
        };
    }

    /** Whether a column of booleans can. */
    public boolean fitsBooleans() {
        return find("true") != NONE || find("false") != NONE;
    }

    private <K> Stream<K> ownedBy(List<String> chosen, Map<K, Integer> owners) {
        Set<Integer> indexes = chosen.stream().map(this::exactly).collect(Collectors.toSet());
        return owners.entrySet().stream()
                .filter(entry -> indexes.contains(entry.getValue()))
                .map(Map.Entry::getKey);
    }
}
