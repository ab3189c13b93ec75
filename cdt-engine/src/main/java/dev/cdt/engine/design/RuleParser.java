package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads a rule as people write it, and as cdt prints it: {@code age >= 65 and (region in {north, east} or missing)}. */
final class RuleParser {
    private static final String SIGNS = "<>=!≤≥≠(){},";
    private static final Pattern TOKEN =
            Pattern.compile("\"[^\"]*\"|'[^']*'|`[^`]*`|[<>=!]=|[" + SIGNS + "]|[^\\s" + SIGNS + "]+");
    private static final Set<String> JOINING = Set.of("and", "or", "&", "|");
    private static final Set<String> TESTING = Set.of("and", "or", "&", "|", "in", "is", "not");

    private final String text;
    private final List<MatchResult> tokens;
    private int at;
    private String column = "";

    private RuleParser(String text) {
        this.text = text;
        tokens = TOKEN.matcher(text).results().toList();
    }

    static Criterion parse(String text) {
        RuleParser parser = new RuleParser(text);
        Criterion criterion = parser.alternatives();
        if (parser.at < parser.tokens.size()) {
            throw parser.expected("\"and\", \"or\" or the rule's end");
        }
        return criterion;
    }

    static String unquoted(String word) {
        return word.matches("(?s)\".*\"|'.*'|`.*`") ? word.substring(1, word.length() - 1) : word;
    }

    private Criterion alternatives() {
        Criterion criterion = conditions();
        while (takes("or", "|")) {
            criterion = new Criterion.Both(criterion, conditions(), true);
        }
        return criterion;
    }

    private Criterion conditions() {
        Criterion criterion = condition();
        while (takes("and", "&")) {
            criterion = new Criterion.Both(criterion, condition(), false);
        }
        return criterion;
    }

    private Criterion condition() {
        if (takes("(")) {
            Criterion inner = alternatives();
            require(")");
            return inner;
        }
        String name = phrase("a column's name", TESTING);
        if (name.equalsIgnoreCase("missing")
                && !column.isEmpty()
                && (next().matches("\\)?") || JOINING.contains(next()))) {
            return new Criterion.Missing(column);
        }
        column = name;
        if (takes("is")) {
            boolean present = takes("not");
            require("missing");
            return negated(present, new Criterion.Missing(column));
        }
        boolean outside = takes("not");
        if (outside || next().equals("in")) {
            require("in");
            return negated(outside, new Criterion.Among(column, values()));
        }
        String sign = next();
        if (takes("=", "==", "!=", "≠")) {
            return negated(!sign.startsWith("="), new Criterion.Among(column, List.of(phrase("a value", JOINING))));
        }
        if (takes("<", "<=", "≤", ">", ">=", "≥")) {
            return negated(
                    sign.matches(">=?|≥"),
                    new Criterion.Below(column, phrase("a value", JOINING), sign.matches("<=|≤|>")));
        }
        throw expected("=, !=, <, <=, >, >=, \"in {a, b}\" or \"is missing\"");
    }

    private List<String> values() {
        require("{");
        List<String> values = new ArrayList<>();
        do {
            values.add(phrase("a value", Set.of()));
        } while (takes(","));
        require("}");
        return values;
    }

    /** The words up to a sign, or to one of these. */
    private String phrase(String what, Set<String> ends) {
        int first = at;
        while (!next().isEmpty() && SIGNS.indexOf(next().charAt(0)) < 0 && !ends.contains(next())) {
            at++;
        }
        if (at == first) {
            throw expected(what);
        }
        return unquoted(
                text.substring(tokens.get(first).start(), tokens.get(at - 1).end()));
    }

    private String next() {
        return at < tokens.size() ? tokens.get(at).group().toLowerCase(Locale.ROOT) : "";
    }

    private boolean takes(String... any) {
        boolean found = List.of(any).contains(next());
        at += found ? 1 : 0;
        return found;
    }

    private void require(String token) {
        if (!takes(token)) {
            throw expected(Words.quoted(token));
        }
    }

    private InputException expected(String what) {
        String place = at < tokens.size()
                ? "at character " + (tokens.get(at).start() + 1) + ", where it has "
                        + Words.quoted(tokens.get(at).group())
                : "at its end";
        return new InputException(
                "The rule " + Words.quoted(text) + " needs " + what + " " + place
                        + ". Write it like age >= 65 and sex = F, with quotes around a name or value that holds a sign or one of those words.");
    }

    private static Criterion negated(boolean negate, Criterion criterion) {
        return negate ? new Criterion.Not(criterion) : criterion;
    }
}
