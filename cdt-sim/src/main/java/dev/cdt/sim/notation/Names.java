package dev.cdt.sim.notation;

import dev.cdt.api.InputException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Picks names by patterns, in which a star stands for any text. */
public final class Names {
    private Names() {}

    /** The names that match some pattern, in their own order. A pattern that matches nothing is refused. */
    public static List<String> matching(String kind, List<String> names, List<String> patterns) {
        Set<String> chosen = new HashSet<>();
        for (String pattern : patterns) {
            String regex = Arrays.stream(pattern.strip().split("\\*+", -1))
                    .map(Pattern::quote)
                    .collect(Collectors.joining(".*"));
            List<String> matches = names.stream()
                    .filter(Pattern.compile(regex).asMatchPredicate())
                    .toList();
            if (matches.isEmpty()) {
                throw InputException.unknown(kind, pattern, names);
            }
            chosen.addAll(matches);
        }
        return patterns.isEmpty()
                ? names
                : names.stream().filter(chosen::contains).toList();
    }
}
