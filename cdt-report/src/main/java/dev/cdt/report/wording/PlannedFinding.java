package dev.cdt.report.wording;

import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.Result;
import java.util.Comparator;
import java.util.List;

/** What the planned subgroups show, in a few sentences. */
public final class PlannedFinding {
    public static final String BESIDE_A_SEARCH =
            "The planned subgroups were named by the user and not found by the search, so all rows estimate them.";

    private static final double LEVEL = 0.05;

    private PlannedFinding() {}

    /** For a result without a search: what became of a stored finding, or else the {@link #tests}. */
    static String lead(Result result) {
        String lead = result.replication()
                .map(test -> {
                    String p = " (" + Numbers.pIs(test.p()) + ")";
                    return switch (test.verdict()) {
                        case "agrees" ->
                            "These rows agree with the stored result: its subgroups differ as they did before" + p
                                    + ".";
                        case "contradicts" ->
                            "These rows contradict the stored result: its subgroups differ the other way" + p + ".";
                        default ->
                            Double.isNaN(test.p())
                                    ? "These rows are too few to test the stored result's subgroups."
                                    : "These rows neither confirm nor contradict the stored result's differences among its subgroups"
                                            + p + ".";
                    };
                })
                .orElseGet(() -> tests(result));
        return result.caveats().isEmpty() ? lead : "Taken at face value, t" + lead.substring(1);
    }

    /** The clearest interaction on the result's scale, with Bonferroni's allowance for all that were tested. */
    public static String tests(Result result) {
        List<PlannedFactor> tested = result.planned().stream()
                .filter(factor -> !Double.isNaN(factor.interaction().p()))
                .sorted(Comparator.comparingDouble(
                        factor -> factor.interaction().p()))
                .toList();
        if (tested.isEmpty()) {
            return "The planned subgroups allow no interaction test.";
        }
        PlannedFactor clearest = tested.get(0);
        double p = clearest.interaction().p();
        double allowed = Math.min(1, p * tested.size());
        boolean outcomes =
                tested.stream().map(PlannedFactor::outcome).distinct().count() > 1;
        String where = PlannedPanel.name(clearest)
                + (outcomes ? ", for " + clearest.outcome() : "")
                + clearest.arm().map(arm -> ", in arm " + arm).orElse("");
        String figures = " (interaction " + Numbers.pIs(p)
                + (tested.size() > 1 ? "; " + Numbers.pIs(allowed) + " allowing for " + tested.size() + " tests" : "")
                + ").";
        String noun = new Measure(result).noun();
        String other = OtherScales.of(result, clearest, LEVEL / tested.size())
                .map(text -> " " + text)
                .orElse("");
        if (allowed <= LEVEL) {
            return "There is evidence that the " + noun + " differs among the planned subgroups, "
                    + (tested.size() > 1 ? "most clearly by " : "by ") + where + figures + other;
        }
        return "There is no clear evidence that the " + noun + " differs "
                + (tested.size() > 1 ? "among the planned subgroups. It comes nearest by " : "by ") + where + figures
                + " That does not show that it is the same in all of them." + other;
    }
}
