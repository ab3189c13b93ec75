package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What --by names: a column, and any cuts that divide it. */
record Banding(String column, List<Criterion.Below> cuts) {
    private static final Pattern FORM = Pattern.compile("(?s)\\s*(\"[^\"]+\"|[^:]+?)\\s*(?::(.*))?");
    private static final Pattern CUT = Pattern.compile("\\s*(<=|>=|<|>|)\\s*([^<>=\\s]+)\\s*");

    static Banding parse(String text) {
        Matcher whole = matched(FORM, text, text);
        String column = RuleParser.unquoted(whole.group(1));
        return new Banding(
                column,
                Stream.ofNullable(whole.group(2))
                        .flatMap(cuts -> Stream.of(cuts.split(",", -1)))
                        .map(cut -> matched(CUT, cut, text))
                        .map(cut -> new Criterion.Below(
                                column, cut.group(2), cut.group(1).matches("<=|>")))
                        .toList());
    }

    /** The bands, from the lowest, as rules on the column as the data spell it. */
    List<Plan.Level> levels(Column values) {
        double[] limits = cuts.stream()
                .mapToDouble(cut -> Criterion.number(values, cut.cut()))
                .toArray();
        List<Plan.Level> levels = new ArrayList<>();
        for (int k = 0; k <= limits.length; k++) {
            if (k > 0 && k < limits.length && limits[k] <= limits[k - 1]) {
                throw new InputException("The cut " + cuts.get(k).cut() + " follows "
                        + cuts.get(k - 1).cut() + ". List each cut once, from the lowest.");
            }
            List<String> bounds = new ArrayList<>();
            if (k > 0) {
                bounds.add((cuts.get(k - 1).closed() ? "> " : ">= ")
                        + cuts.get(k - 1).cut());
            }
            if (k < limits.length) {
                bounds.add((cuts.get(k).closed() ? "<= " : "< ") + cuts.get(k).cut());
            }
            levels.add(new Plan.Level(
                    String.join(" to ", bounds).replace(">=", "≥").replace("<=", "≤"),
                    bounds.stream().map(bound -> values.name() + " " + bound).collect(Collectors.joining(" and "))));
        }
        return levels;
    }

    /** Who is in one band. */
    Criterion criterion(int band) {
        Criterion above = new Criterion.Not(cuts.get(Math.max(0, band - 1)));
        return band == 0 ? cuts.get(0) : band == cuts.size() ? above : new Criterion.Both(above, cuts.get(band), false);
    }

    private static Matcher matched(Pattern pattern, String part, String text) {
        Matcher matcher = pattern.matcher(part);
        if (!matcher.matches()) {
            throw new InputException("--by " + Words.quoted(text) + " cannot be read at " + Words.quoted(part)
                    + ". Give a column, or a column and its cuts, as in age:45,65 or \"age:<=45\".");
        }
        return matcher;
    }
}
