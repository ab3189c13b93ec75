package dev.cdt.sim.page;

import dev.cdt.report.chart.Axis;
import dev.cdt.report.markup.Tag;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.preset.Preset;
import dev.cdt.sim.summary.Cell;
import dev.cdt.sim.summary.Figure;
import dev.cdt.sim.summary.Summary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The paper's figures for one study, on one page. */
public final class StudyPage {
    private static final int MOST_FEATURES = 10;

    /** The metrics whose names do not read as titles. */
    private static final Map<String, String> TITLES = Map.ofEntries(
            Map.entry("tp", "True positives"),
            Map.entry("fp", "False positives"),
            Map.entry("any_split", "Any subgroup reported"),
            Map.entry("threshold_rmse_x1", "Threshold RMSE, x1"),
            Map.entry("threshold_rmse_x2", "Threshold RMSE, x2"),
            Map.entry("effect_rmse", "Effect RMSE"),
            Map.entry("teacher_mse", "Teacher's mean squared error"),
            Map.entry("over_records", "Error over the records"),
            Map.entry("stopped", "Stopped by a check"),
            Map.entry("top_is_moderator", "True moderator ranked first"),
            Map.entry("split_coverage", "Coverage, given subgroups"),
            Map.entry("split_width", "Width, given subgroups"),
            Map.entry("cpu_seconds", "Processor seconds"));

    /** A true moderator of a design. */
    private record Moderator(String design, String feature) {}

    private final Summary summary;
    private final List<String> metrics;
    private final List<String> methods;
    private final List<String> designs;
    private final Facets facets;
    private final Map<List<String>, Cell> cells = new HashMap<>();

    private StudyPage(Preset study, Summary summary) {
        this.summary = summary;
        summary.cells().forEach(cell -> cells.put(List.of(cell.design(), cell.method()), cell));
        this.metrics = summary.metrics(study.metrics());
        this.designs = summary.cells().stream().map(Cell::design).distinct().toList();
        this.methods = summary.cells().stream().map(Cell::method).distinct().toList();
        this.facets = Facets.of(designs);
    }

    /** The notes are shown first, as things that a reader must know. */
    public static String render(Preset study, Summary summary, String settings, List<String> notes) {
        StudyPage page = new StudyPage(study, summary);
        return new Layout(study.description(), settings, notes)
                .section(
                        "Comparison",
                        "Means over replicates; whiskers are one standard error on each side. A dashed vertical line is the nominal rate. A design named \"mean\" is the mean of and, additive and or; one that ends in \"-mean\" is that of its family's four designs.",
                        page.comparison())
                .section(
                        "Stability",
                        "The Jaccard SSI of trees grown on pairs of bootstrap samples. It tells how alike the trees are, and is no evidence that the effect differs.",
                        page.stability())
                .section(
                        "Thresholds",
                        "Where the splits on each true moderator fell, from -2 to 2. Dashed lines are the true thresholds. Each chart is scaled to its tallest bar.",
                        page.facets.rows().entrySet().stream()
                                .flatMap(row -> page.thresholds(row.getKey(), row.getValue()))
                                .toList())
                .section(
                        "Features",
                        "The percentage of replicates in which each covariate was selected. A star marks a true moderator. Other covariates after the first "
                                + MOST_FEATURES + " are in summary.csv.",
                        page.features())
                .section(
                        "Table",
                        "Standard errors are in brackets. summary.csv has every metric.",
                        Layout.table(summary.table(study.metrics())))
                .render();
    }

    private List<Tag> comparison() {
        if (metrics.isEmpty()) {
            return List.of();
        }
        return facets.setting().isEmpty() ? List.of(dots()) : List.of(Charts.legend(methods), lines());
    }

    private Tag lines() {
        Tag grid = Layout.grid().add(Layout.header("", metrics, StudyPage::title));
        facets.rows().forEach((name, row) -> grid.add(Layout.row(name, metrics, metric -> lines(name, row, metric))));
        return grid;
    }

    private Tag lines(String name, List<String> row, String metric) {
        return Layout.cell(Charts.lines(
                title(metric) + " on " + name,
                facets.setting(),
                row.stream().map(facets::label).toList(),
                series(method -> row.stream().map(design -> figure(design, method, metric))),
                Charts.upright(everyFigure(metric))));
    }

    private Tag dots() {
        Map<String, Axis> axes = new HashMap<>();
        Function<String, Axis> axis = metric -> axes.computeIfAbsent(metric, name -> Charts.level(everyFigure(name)));
        Tag grid = Layout.grid().add(Layout.header("Design and method", metrics, StudyPage::title));
        for (Cell cell : summary.cells()) {
            Series series = new Series(methods.indexOf(cell.method()));
            Function<String, Tag> dot =
                    metric -> Charts.dot(cell.get(metric), series, axis.apply(metric), nominal(metric));
            grid.add(Layout.row(cell.design() + ", " + cell.method(), metrics, dot.andThen(Layout::cell)));
        }
        return grid.add(Layout.row("", metrics, metric -> Layout.cell(Charts.dotScale(axis.apply(metric)))));
    }

    private List<Tag> stability() {
        List<String> depths = List.of("1", "2", "3", "4");
        List<String> names = depths.stream().map(depth -> "ssi_" + depth).toList();
        if (summary.metrics(names).isEmpty()) {
            return List.of();
        }
        Axis axis = Charts.upright(names.stream().flatMap(this::everyFigure));
        return List.of(Charts.legend(methods), Layout.flow(designs.stream().map(design -> {
            List<List<Figure>> ssi = series(method -> names.stream().map(name -> figure(design, method, name)));
            return new Tag("div")
                    .add(Tag.of("h3", design))
                    .add(Charts.lines("SSI on " + design, "depth", depths, ssi, axis));
        })));
    }

    /** Empty if no method split on a true moderator of these designs. */
    private Stream<Tag> thresholds(String name, List<String> row) {
        List<Moderator> columns = Stream.of("x1", "x2")
                .flatMap(feature -> row.stream().map(design -> new Moderator(design, feature)))
                .filter(column -> truths(column.design()).containsKey(column.feature()))
                .toList();
        List<Tag> rows = methods.stream()
                .filter(method -> columns.stream()
                        .anyMatch(column -> !cuts(column, method).isEmpty()))
                .map(method -> Layout.row(method, columns, column -> histogram(column, method)))
                .toList();
        String along = facets.setting().isEmpty() ? "" : ", " + facets.setting() + " ";
        Tag header = Layout.header("", columns, column -> column.feature() + along + facets.label(column.design()));
        Tag grid = Layout.grid().add(Tag.of("caption", name)).add(header).addAll(rows);
        return rows.isEmpty() ? Stream.empty() : Stream.of(grid);
    }

    private Tag histogram(Moderator column, String method) {
        List<Double> truths = truths(column.design()).getOrDefault(column.feature(), List.of());
        return Layout.cell(Charts.histogram(cuts(column, method), truths));
    }

    private List<Tag> features() {
        List<String> drawn =
                designs.stream().filter(design -> !Summary.isMean(design)).toList();
        return drawn.isEmpty() ? List.of() : List.of(Layout.flow(drawn.stream().map(this::features)));
    }

    private Tag features(String design) {
        Set<String> moderators = Design.parse(design).moderators();
        List<String> all = summary.cells().stream()
                .filter(cell -> cell.design().equals(design))
                .flatMap(cell -> cell.figures().keySet().stream())
                .filter(metric -> metric.startsWith("uses_"))
                .map(metric -> metric.substring("uses_".length()))
                .distinct()
                .toList();
        List<String> features = all.stream()
                .filter(name -> all.indexOf(name) < MOST_FEATURES || moderators.contains(name))
                .toList();
        Tag grid = Layout.grid()
                .add(Tag.of("caption", design))
                .add(Layout.header("", features, name -> moderators.contains(name) ? name + "*" : name));
        for (String method : methods) {
            grid.add(Layout.row(method, features, name -> Layout.shaded(figure(design, method, "uses_" + name))));
        }
        return grid;
    }

    private List<List<Figure>> series(Function<String, Stream<Figure>> ofMethod) {
        return methods.stream().map(method -> ofMethod.apply(method).toList()).toList();
    }

    private List<Double> cuts(Moderator column, String method) {
        return cell(column.design(), method).stream()
                .flatMap(cell -> cell.entries().stream())
                .flatMap(entry -> entry.words("thresholds_" + column.feature()).stream())
                .map(Double::valueOf)
                .toList();
    }

    /** All that a metric's axis must have room for. */
    private Stream<Figure> everyFigure(String metric) {
        return Stream.concat(
                Stream.of(nominal(metric)), summary.cells().stream().map(cell -> cell.get(metric)));
    }

    private Optional<Cell> cell(String design, String method) {
        return Optional.ofNullable(cells.get(List.of(design, method)));
    }

    private Figure figure(String design, String method, String metric) {
        return cell(design, method).map(cell -> cell.get(metric)).orElse(Figure.NONE);
    }

    private static Map<String, List<Double>> truths(String design) {
        return Summary.isMean(design) ? Map.of() : Design.parse(design).thresholds();
    }

    private static String title(String metric) {
        return TITLES.getOrDefault(
                metric,
                Character.toUpperCase(metric.charAt(0)) + metric.substring(1).replace('_', ' '));
    }

    private static Figure nominal(String metric) {
        if (metric.endsWith("coverage")) {
            return new Figure(0.95, 0, 1);
        }
        return Set.of("null_rejection", "any_split", "detected").contains(metric)
                ? new Figure(0.05, 0, 1)
                : Figure.NONE;
    }
}
