package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.LetterCase.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Turns a column's different cells into categories. Spellings that differ only in how they were typed are one. */
public final class Levels {
    /** What a spreadsheet shows where a formula failed. #N/A is its marker of a missing value. */
    public static final List<String> ERRORS =
            List.of("#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!");

    /** More are ids or free text, which are left as they are written where their case is in doubt. */
    private static final int FEW = 100;

    private final String name;
    private final List<Distinct> cells;
    private final Cleaning cleaning;
    private final Remarks remarks;

    /** The cells are those that are not missing. */
    Levels(String name, List<Distinct> cells, Cleaning cleaning, Remarks remarks) {
        this.name = name;
        this.cells = cells;
        this.cleaning = cleaning;
        this.remarks = remarks;
    }

    /**
     * The column, with each level in its commonest spelling.
     *
     * @param rows each row's index among all the different cells, of which there are {@code different}
     * @param asWritten whether the user has said that the column holds codes
     */
    Column column(double[] rows, int different, boolean asWritten) {
        requireNoErrors();
        Map<String, List<Distinct>> groups = groups(Cleaning::fold);
        if (groups.size() < cells.size() && !isTyping(groups, asWritten)) {
            groups = groups(UnaryOperator.identity());
        }
        Map<String, List<Distinct>> byLevel = new HashMap<>();
        for (List<Distinct> group : groups.values()) {
            Distinct commonest = Collections.min(
                    group,
                    Comparator.comparingInt((Distinct cell) -> -cell.count).thenComparing(Distinct::text));

            byLevel.put(commonest.text(), group);
        }
        rivals(groups.values(), Distinct::text)
                .ifPresent(pair -> remarks.warn(
                        "In column " + Cell.quote(name)
                                + ", values that differ only in case or spacing are taken as one.",
                        "Column " + Cell.quote(name) + " has both " + pair + "."));
        List<String> levels = sorted(byLevel.keySet());
        if (levels.size() <= FEW) {
            warnOfPunctuation();
        }
        int[] cellCodes = new int[different];
        Arrays.fill(cellCodes, -1);
        for (int code = 0; code < levels.size(); code++) {
            for (Distinct cell : byLevel.getOrDefault(levels.get(code), List.of())) {
                cellCodes[cell.index] = code;
            }
        }
        return Column.categorical(
                name, Arrays.stream(rows).mapToInt(row -> cellCodes[(int) row]).toArray(), levels);
    }

    /** The refusal of some of the {@link #ERRORS}, after a message's opening on the first. */
    public static InputException errors(String found, List<String> errors) {
        return new InputException(found
                + ", which is a spreadsheet's error and no value. Mend the formula, take such cells as missing with --missing '"
                + String.join(",", errors) + "', or leave the column out with --exclude.");
    }

    private void requireNoErrors() {
        List<Distinct> errors =
                cells.stream().filter(cell -> ERRORS.contains(cell.text())).toList();
        if (!errors.isEmpty()) {
            Distinct first = errors.get(0);
            throw errors(
                    cleaning.found(name, first.text(), first.position),
                    errors.stream().map(Distinct::text).toList());
        }
    }

    private Map<String, List<Distinct>> groups(UnaryOperator<String> key) {
        Map<String, List<Distinct>> groups = new LinkedHashMap<>();
        for (Distinct cell : cells) {
            groups.computeIfAbsent(key.apply(cell.text()), text -> new ArrayList<>(1))
                    .add(cell);
        }
        return groups;
    }

    /** The answer is one for the whole column, since labelling matches either all its levels by case or none. */
    private boolean isTyping(Map<String, List<Distinct>> groups, boolean asWritten) {
        Map<String, Map<String, Integer>> spellings = new HashMap<>();
        groups.forEach((folded, group) -> spellings.put(
                folded,
                group.stream()
                        .collect(Collectors.toMap(
                                cell -> Cleaning.tidy(cell.text()), cell -> cell.count, Integer::sum))));
        Verdict verdict = LetterCase.of(spellings);
        if (verdict == Verdict.UNCLEAR && !asWritten && groups.size() <= FEW) {
            throw new InputException("Column " + Cell.quote(name) + " has both "
                    + rivals(groups.values(), cell -> Cleaning.tidy(cell.text()))
                            .orElseThrow()
                    + ", and nothing shows whether case matters there. If they are different categories, say so with"
                    + " --categorical. If they are one, write them alike, or give them one label in a --codebook.");
        }
        if (verdict != Verdict.TYPING) {
            remarks.warn("In column " + Cell.quote(name) + ", values that differ in case are different categories.");
        }
        return verdict == Verdict.TYPING;
    }

    /** These are not merged, since a database could not match them as labelling would. */
    private void warnOfPunctuation() {
        UnaryOperator<String> plain = text -> Cleaning.fold(text).replaceAll("['\"\u2018\u2019\u201C\u201D]|\\.$", "");
        rivals(groups(plain).values(), cell -> Cleaning.fold(cell.text()))
                .ifPresent(pair -> remarks.warn(
                        "In column " + Cell.quote(name)
                                + ", values that differ only in quotation marks or a full stop are different categories. If they are one, write them alike.",
                        "Column " + Cell.quote(name) + " has both " + pair + "."));
    }

    /** The first two spellings of one level, quoted. */
    private static Optional<String> rivals(Collection<List<Distinct>> groups, Function<Distinct, String> spelling) {
        return groups.stream()
                .filter(group -> group.size() > 1)
                .map(group -> group.stream().map(spelling).distinct().toList())
                .filter(texts -> texts.size() > 1)
                .map(texts -> Cell.quote(texts.get(0)) + " and " + Cell.quote(texts.get(1)))
                .findFirst();
    }

    /** Codes go in the order of their numbers, and other levels in that of their text. */
    private static List<String> sorted(Collection<String> texts) {
        List<String> levels = new ArrayList<>(texts);
        Collections.sort(levels);
        if (levels.stream().noneMatch(level -> Double.isNaN(Numeral.plain(level, '.')))) {
            levels.sort(Comparator.comparingDouble(level -> Numeral.plain(level, '.')));
        }
        return levels;
    }
}
