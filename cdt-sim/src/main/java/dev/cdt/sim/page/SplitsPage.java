package dev.cdt.sim.page;

import dev.cdt.engine.result.Node;
import dev.cdt.engine.result.Result;
import dev.cdt.sim.method.Fit;
import dev.cdt.sim.splits.SplitFrequencies;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The page of the repeated-split check. */
public final class SplitsPage {
    private SplitsPage() {}

    public static String render(Result first, SplitFrequencies frequencies, List<String> notes) {
        return Html.page(
                "Features over repeated splits",
                Html.alerts(notes)
                        + Html.section(
                                "Frequencies",
                                "The percentage of splits in which each feature defined a subgroup. "
                                        + SplitFrequencies.CAUTION,
                                grid(frequencies))
                        + Html.section(
                                "Table",
                                "Standard errors, in brackets, allow for the number of splits and for nothing else.",
                                Html.table(frequencies.table()))
                        + Html.section(
                                "One analysis",
                                "Teacher " + first.teacher() + " under recipe " + first.recipe() + ", with effects on "
                                        + first.study().outcome() + " from the held-out rows.",
                                Html.table(tree(first)))
                        + Html.section(
                                "Stability",
                                "The SSI of each candidate teacher in that analysis. It is no evidence that the effect differs.",
                                stability(first)));
    }

    private static String grid(SplitFrequencies frequencies) {
        List<String> arms = Collections.nCopies(frequencies.methods().size(), SplitFrequencies.TREATMENTS).stream()
                .flatMap(List::stream)
                .toList();
        return "<table class=\"shaded\"><tr><th></th>"
                + Html.each(frequencies.methods(), method -> "<th colspan=\"2\">" + Html.escape(method) + "</th>")
                + "</tr>"
                + Html.header(
                        Stream.concat(Stream.of("Treatment"), arms.stream()).toList())
                + Html.each(
                        frequencies.features(),
                        feature -> Html.row(
                                feature,
                                Html.each(
                                        frequencies.methods(),
                                        method -> Html.each(
                                                SplitFrequencies.TREATMENTS,
                                                treatment -> Html.shaded(frequencies
                                                        .of(feature, method, treatment)
                                                        .estimate())))))
                + "</table>";
    }

    private static List<List<String>> tree(Result result) {
        List<List<String>> lines =
                new ArrayList<>(List.of(List.of("Tree", "Treated", "Control", "Effect [95% interval]")));
        Map<Integer, Integer> depths = new HashMap<>();
        for (Node node : result.tree()) {
            int depth = depths.getOrDefault(node.parent().orElse(0), -1) + 1;
            depths.put(node.id(), depth);
            String effect = node.subgroup().isPresent()
                    ? result.subgroups()
                            .get(node.subgroup().getAsInt() - 1)
                            .effect()
                            .toString()
                    : "";
            lines.add(List.of(
                    "\u2003\u2003".repeat(depth) + node.label(),
                    Long.toString(node.treated()),
                    Long.toString(node.control()),
                    effect));
        }
        return lines;
    }

    private static String stability(Result result) {
        List<List<String>> lines =
                new ArrayList<>(List.of(List.of("Teacher", "Depth 1", "Depth 2", "Depth 3", "Depth 4")));
        Fit.of(result)
                .stability()
                .forEach((teacher, ssi) -> lines.add(Stream.concat(
                                Stream.of(teacher), ssi.stream().map(value -> Html.format("%.3f", value)))
                        .toList()));
        return lines.size() == 1 ? "" : Html.table(lines);
    }
}
