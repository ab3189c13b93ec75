package dev.cdt.report.chart;

import dev.cdt.engine.result.ArmEffect;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Node;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.report.chart.RowChart.Mark;
import dev.cdt.report.wording.ArmTables;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import dev.cdt.report.wording.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The tree that leads to the subgroups: top-down while its leaves fit side by side, and as an outline beyond that. */
final class TreeChart {
    private static final int MOST_ABREAST = 5;
    private static final double GAP = 10;
    private static final double STEM = 12;

    private final Result result;
    private final List<Node> nodes;
    private final Numbers numbers;
    private final String title;
    private final Canvas canvas;
    private final double slot;

    private TreeChart(Result result) {
        this.result = result;
        nodes = result.tree();
        numbers = new Numbers(result);
        Narrative narrative = new Narrative(result);
        title = narrative.title() + ": subgroups" + new Verdict(result).qualifier() + ", with "
                + (narrative.holdsOut() ? "held-out effects and counts" : narrative.estimates());
        canvas = new Canvas(title);
        slot = Math.min(260, (Canvas.WIDTH - 2 * Canvas.MARGIN) / leaves(nodes.get(0)));
    }

    static Optional<Canvas> draw(Result result) {
        if (!result.isPartition() || !new Narrative(result).hasSubgroups()) {
            return Optional.empty();
        }
        TreeChart chart = new TreeChart(result);
        return Optional.of(chart.fitsAbreast() ? chart.topDown() : chart.outline());
    }

    private boolean fitsAbreast() {
        return leaves(nodes.get(0)) <= MOST_ABREAST && widestFigure() <= slot - 2 * GAP;
    }

    private double widestFigure() {
        return Font.BOLD.widest(nodes.stream().flatMap(node -> figures(node).stream()));
    }

    private Canvas outline() {
        if (!result.arms().isEmpty()) {
            // There is no room for a column for each arm, and the forest plot has them all.
            Function<Node, List<String>> counts = node -> List.of(Numbers.count(heldOut(node)));
            return new RowChart(
                            title,
                            List.of("Who", "Held-out " + counted()),
                            RowChart.outline(nodes, counts, node -> Mark.NONE))
                    .draw();
        }
        Function<Node, List<String>> cells = node -> List.of(
                effect(node).map(effect -> numbers.effect(effect.estimate())).orElse(""),
                effect(node).map(effect -> numbers.interval(effect)).orElse(""),
                Numbers.count(node.treated()),
                Numbers.count(node.control()));
        List<String> header = List.of("Who", new Measure(result).heading(), "95% CI", "Treated", "Control");
        return new RowChart(title, header, RowChart.outline(nodes, cells, node -> Mark.NONE)).draw();
    }

    private Canvas topDown() {
        Node root = nodes.get(0);
        branch(root, (Canvas.WIDTH - leaves(root) * slot) / 2, Canvas.MARGIN);
        return canvas;
    }

    /** Draws a node and all below it, in the slots that start at {@code left}. */
    private void branch(Node node, double left, double top) {
        double x = centre(node, left);
        List<Node> children = children(node);
        if (children.isEmpty()) {
            leaf(node, x, top);
            return;
        }
        List<String> counts = figures(node);
        double width = Font.PLAIN.widest(counts.stream()) + 2 * GAP;
        double height = counts.size() * Font.LINE + GAP;
        canvas.box(x - width / 2, top, width, height, Canvas.PAPER)
                .with("stroke", Canvas.MUTED)
                .with("rx", 4);
        canvas.text(x, top + GAP / 2, counts, Font.MUTED, "middle");
        double fork = top + height + STEM;
        canvas.line(x, top + height, x, fork, Canvas.MUTED);
        int lines =
                children.stream().mapToInt(child -> edge(child).size()).max().orElse(1);
        double next = fork + 2 * STEM + lines * Font.LINE + 4;
        double start = left;
        for (Node child : children) {
            double to = centre(child, start);
            canvas.line(x, fork, to, fork, Canvas.MUTED);
            canvas.line(to, fork, to, fork + STEM, Canvas.MUTED);
            canvas.text(to, fork + STEM + 2, edge(child), Font.BOLD, "middle");
            canvas.line(to, fork + STEM + 4 + edge(child).size() * Font.LINE, to, next, Canvas.MUTED);
            branch(child, start, next);
            start += leaves(child) * slot;
        }
    }

    private void leaf(Node node, double x, double top) {
        List<String> lines = figures(node);
        double width = Math.min(slot - GAP, Math.max(190, widestFigure() + GAP));
        double band = Font.LINE + 4;
        canvas.box(x - width / 2, top, width, band + lines.size() * Font.LINE + GAP, Canvas.TINT)
                .with("stroke", Canvas.ACCENT);
        canvas.box(x - width / 2, top, width, band, Canvas.ACCENT);
        canvas.text(x, top + 2, "Subgroup " + node.subgroup().orElse(0), Font.REVERSED, "middle");
        for (int i = 0; i < lines.size(); i++) {
            Font font = !result.arms().isEmpty()
                    ? (i % 2 == 0 && i + 1 < lines.size() ? Font.BOLD : Font.MUTED)
                    : i == 0 ? Font.BOLD : i == 1 ? Font.PLAIN : Font.MUTED;
            canvas.text(x, top + band + GAP / 2 + i * Font.LINE, lines.get(i), font, "middle");
        }
    }

    private List<String> figures(Node node) {
        if (!result.arms().isEmpty()) {
            Stream<String> effects = subgroup(node).stream()
                    .flatMap(subgroup -> subgroup.arms().stream())
                    .flatMap(arm -> Stream.of(
                            arm.arm() + ": " + numbers.effect(arm.effect().estimate()),
                            Double.isNaN(arm.effect().estimate())
                                    ? "(too few rows)"
                                    : "(" + numbers.interval(arm.effect()) + ")"));
            return Stream.concat(effects, Stream.of(Numbers.count(heldOut(node)) + " " + counted()))
                    .toList();
        }
        String treated = Numbers.count(node.treated()) + " treated";
        String control = Numbers.count(node.control()) + " control";
        return effect(node)
                .map(effect -> List.of(
                        new Measure(result).heading() + " " + numbers.effect(effect.estimate()),
                        "(" + numbers.interval(effect) + ")",
                        treated,
                        control))
                .orElse(List.of(treated, control));
    }

    private List<String> edge(Node node) {
        return Font.BOLD.wrap(node.label(), leaves(node) * slot - GAP);
    }

    private double centre(Node node, double left) {
        return left + leaves(node) * slot / 2;
    }

    private Optional<Effect> effect(Node node) {
        return subgroup(node).map(Subgroup::effect);
    }

    private Optional<Subgroup> subgroup(Node node) {
        return node.subgroup().stream()
                .mapToObj(id -> result.subgroups().get(id - 1))
                .findFirst();
    }

    /** Where the arms have different controls, a result does not say how many there are in all. */
    private String counted() {
        return new ArmTables(result).hasSameControls() ? "rows" : "treated";
    }

    /** In all of several arms. */
    private long heldOut(Node node) {
        return subgroup(node)
                .map(own -> (new ArmTables(result).hasSameControls() ? own.control() : 0)
                        + own.arms().stream().mapToLong(ArmEffect::treated).sum())
                .orElseGet(
                        () -> children(node).stream().mapToLong(this::heldOut).sum());
    }

    private int leaves(Node node) {
        return Math.max(1, children(node).stream().mapToInt(this::leaves).sum());
    }

    private List<Node> children(Node node) {
        return nodes.stream()
                .filter(child -> child.parent().orElse(0) == node.id())
                .toList();
    }
}
