package dev.cdt.io.value;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells whether case is a matter of typing in a column, as in Male and male, or of meaning, as in AA, Aa and aa. */
final class LetterCase {
    /** What the column shows. */
    enum Verdict {
        TYPING,
        MEANING,
        UNCLEAR
    }

    /** Pairs of alleles, such as aa, a/a or aabb. */
    private static final Pattern GENOTYPE = Pattern.compile("(?:(\\p{L})[/|]?\\1[ ;,_-]?){1,20}");

    private static final Pattern WORD = Pattern.compile("\\p{L}{3}|^no$|^ok$");
    private static final Pattern CAPITAL_INSIDE = Pattern.compile("[\\p{L}\\d]\\p{Lu}");
    private static final Set<Set<String>> INITIALS = Set.of(Set.of("f", "m"), Set.of("n", "y"), Set.of("f", "t"));

    private LetterCase() {}

    /** @param spellings for each folded text, how many rows have each of its spellings, in single spaces */
    static Verdict of(Map<String, Map<String, Integer>> spellings) {
        Verdict verdict = Verdict.TYPING;
        for (Map.Entry<String, Map<String, Integer>> entry : spellings.entrySet()) {
            Verdict own = of(entry.getKey(), entry.getValue());
            if (own == Verdict.MEANING) {
                return own;
            }
            verdict = own == Verdict.UNCLEAR && !INITIALS.contains(spellings.keySet()) ? own : verdict;
        }
        return verdict;
    }

    private static Verdict of(String folded, Map<String, Integer> counts) {
        if (counts.size() == 1) {
            return Verdict.TYPING;
        }
        boolean genotype = GENOTYPE.matcher(folded).matches();
        if (genotype && counts.keySet().stream().anyMatch(LetterCase::hasBothCases)) {
            return Verdict.MEANING;
        }
        int most = Collections.max(counts.values());
        int others = counts.values().stream().mapToInt(Integer::intValue).sum() - most;
        boolean stray = others * 10L <= most || (others <= 2 && others < most);
        long unusual = counts.keySet().stream()
                .filter(text ->
                        hasBothCases(text) && CAPITAL_INSIDE.matcher(text).find())
                .count();
        // One such spelling may be the proper one, as McKay is. Two are ids, or slips.
        boolean word = !genotype && WORD.matcher(folded).find() && unusual < 2;
        return stray || word ? Verdict.TYPING : Verdict.UNCLEAR;
    }

    private static boolean hasBothCases(String text) {
        return text.chars().anyMatch(Character::isUpperCase) && text.chars().anyMatch(Character::isLowerCase);
    }
}
