package dev.cdt.io.value;

import dev.cdt.api.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Watches a column of numbers for the lists of a question with several answers, in which 1,3 is not 1.3. */
public final class ChoiceLists {
    private static final Pattern LIST = Pattern.compile("(1?[1-9]|10)(?:,(1?[1-9]|10))?");
    /** Halves are far likelier than a list whose last choice is always 5. */
    private static final int HALF = 5;

    private final Set<Integer> alone = new HashSet<>();
    private final Set<List<Integer>> pairs = new HashSet<>();
    private boolean possible = true;
    private String example = "";
    private long position;

    /** Whether trimmed text could be one choice or two. */
    public static boolean couldBe(String text) {
        return LIST.matcher(text).matches();
    }

    void see(String text, long where) {
        if (!possible || text.equals("0")) {
            return;
        }
        Matcher parts = LIST.matcher(text);
        if (!parts.matches() || parts.group(1).equals(parts.group(2))) {
            possible = false;
        } else if (parts.group(2) == null) {
            alone.add(Integer.valueOf(text));
        } else if (pairs.add(List.of(Integer.valueOf(parts.group(1)), Integer.valueOf(parts.group(2))))
                && example.isEmpty()) {
            example = text;
            position = where;
        }
    }

    /** Refuses the column if each pair is of numbers that also stand alone, or if several pairs are all in order. */
    void requireNumbers(String column, Cleaning cleaning) {
        boolean lists = pairs.stream().allMatch(alone::containsAll)
                || (pairs.size() > 2 && pairs.stream().allMatch(pair -> pair.get(0) < pair.get(1)));
        if (possible && lists && pairs.stream().anyMatch(pair -> pair.get(1) != HALF) && !cleaning.markWasChosen()) {
            throw new InputException(cleaning.found(column, example, position) + ", which could be a list of choices"
                    + " or a number with a decimal comma. Say which with --categorical or --decimal comma.");
        }
    }
}
