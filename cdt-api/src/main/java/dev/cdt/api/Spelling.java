package dev.cdt.api;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;

/** Words the answer to a name that was not found. */
final class Spelling {
    private static final int MOST_LISTED = 40;

    private Spelling() {}

    static String unknown(String kind, String name, Collection<String> known) {
        String message = "There is no " + kind + " \"" + name + "\".";
        if (known.isEmpty()) {
            return message + " None is available.";
        }
        int tolerance = Math.max(1, name.length() / 3);
        String suggestion = known.stream()
                .filter(candidate -> Math.abs(candidate.length() - name.length()) <= tolerance)
                .min(Comparator.comparingInt(candidate -> distance(name, candidate)))
                .filter(nearest -> distance(name, nearest) <= tolerance)
                .map(nearest -> " Did you mean \"" + nearest + "\"?")
                .orElse("");
        String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
        String more = known.size() > MOST_LISTED ? " and " + (known.size() - MOST_LISTED) + " more" : "";
        return message + suggestion + " Choose from: " + listed + more + ".";
    }

    /** Edit distance ignoring case, with a swap of neighbours as one edit. */
    private static int distance(String first, String second) {
        String a = first.toLowerCase(Locale.ROOT);
        String b = second.toLowerCase(Locale.ROOT);
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
