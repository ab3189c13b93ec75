package dev.cdt.report.wording;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** With an instrument, the two figures whose quotient is the effect on those who comply. */
public final class Compliance {
    public static final String HEADING = "Assignment and compliance";
    public static final String NOTE =
            "Compliance is the share who take the treatment only if they are assigned to it. The effect on those who comply is the effect of assignment over that share.";
    static final String ASSUMPTION =
            "The effects hold only if assignment changes the outcome solely through what is taken, and puts no one off taking it.";

    private final Result result;
    private final Numbers numbers;

    private Compliance(Result result) {
        this.result = result;
        numbers = Numbers.toShow(
                result.overall().assignment().map(Effect::standardError).orElse(Double.NaN));
    }

    public static Optional<Compliance> of(Result result) {
        return result.estimand().instrument().map(column -> new Compliance(result));
    }

    /** The header, then each subgroup and all rows, with a line for each arm. The first column is words. */
    public List<List<String>> table() {
        Narrative narrative = new Narrative(result);
        List<List<String>> lines = new ArrayList<>(List.of(line("Who", header())));
        for (Subgroup each : narrative.hasSubgroups() ? result.subgroups() : List.<Subgroup>of()) {
            String who =
                    "Subgroup " + each.id() + (narrative.holdsOut() ? ", held out" : ", not corrected for the search");
            if (each.arms().isEmpty()) {
                lines.add(line(who, cells(each.effect(), numbers)));
            }
            each.arms().forEach(arm -> lines.add(line(who + ", " + arm.arm(), cells(arm.effect(), numbers))));
        }
        if (result.arms().isEmpty()) {
            lines.add(line("All rows", cells(result.overall(), numbers)));
        }
        result.arms().forEach(arm -> lines.add(line("All rows, " + arm.name(), cells(arm.overall(), numbers))));
        return lines;
    }

    /** Of all rows, for two arms. */
    String overall() {
        List<String> cells = cells(result.overall(), numbers);
        return "The effect of assignment is " + cells.get(0) + ", and " + cells.get(1) + " comply.";
    }

    static List<String> header() {
        return List.of("Effect of assignment (95% CI)", "Compliance (95% CI)");
    }

    static List<String> cells(Effect effect, Numbers numbers) {
        return List.of(
                effect.assignment()
                        .map(own -> numbers.effect(own.estimate()) + " (" + numbers.interval(own) + ")")
                        .orElse(Numbers.UNKNOWN),
                effect.compliance()
                        .map(own ->
                                share(own.estimate()) + " (" + share(own.lower()) + " to " + share(own.upper()) + ")")
                        .orElse(Numbers.UNKNOWN));
    }

    private static String share(double value) {
        return Numbers.percent(Math.min(1, value), 0);
    }

    private static List<String> line(String who, List<String> cells) {
        return List.of(who, cells.get(0), cells.get(1));
    }
}
