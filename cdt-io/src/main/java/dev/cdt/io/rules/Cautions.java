package dev.cdt.io.rules;

import dev.cdt.engine.result.Result;
import dev.cdt.io.source.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What must go wherever a result's rules go: the checks that were waived, and the caveats. */
public final class Cautions {
    /** All that could end a comment, or that a client might act on inside one: variables, parameters and separators. */
    private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{M}\\p{N}.,:()\"'%<>=+_/-]+");

    private Cautions() {}

    public static List<String> of(Result result) {
        List<String> cautions = new ArrayList<>();
        for (String check : result.accepted()) {
            String opening = "Check " + Cell.quote(check) + " was waived.";
            String causes = result.warnings().stream()
                    .filter(warning -> warning.startsWith(opening))
                    .map(warning -> warning.substring(opening.length()))
                    .collect(Collectors.joining());
            cautions.add("The analysis was run with the check " + Cell.quote(check) + " waived." + causes);
        }
        result.caveats().forEach(caveat -> cautions.add("The analysis has a caveat. " + caveat));
        return cautions;
    }

    /** Each as a line of comment, in the form that SQL and Graphviz share. */
    public static String asComments(Result result) {
        return of(result).stream()
                .map(caution ->
                        "/* " + UNSAFE.matcher(caution.replace(';', ',')).replaceAll(" ") + " */\n")
                .collect(Collectors.joining());
    }
}
