package dev.cdt.sim.page;

import dev.cdt.sim.design.Design;
import dev.cdt.sim.notation.Spec;
import dev.cdt.sim.preset.Preset;
import dev.cdt.sim.summary.Cell;
import dev.cdt.sim.summary.Figure;
import dev.cdt.sim.summary.Summary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The paper's figures for one study, on one page. */
public final class StudyPage {
    private static final int MOST_FEATURES = 10;
    private static final Map<String, String> TITLES = Map.of(
            "f1",
            "F1",
            "tp",
            "True positives",
            "fp",
            "False positives",
            "subgroups",
            "Subgroups",
            "any_split",
            "Any subgroup reported",
            "threshold_rmse_x1",
            "Threshold RMSE, x1",
            "threshold_rmse_x2",
            "Threshold RMSE, x2",
            "effect_rmse",
            "Effect RMSE",
            "cpu_seconds",
            "Processor seconds");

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
        return Html.page(
                study.description(),
                Html.tag("p", "All data are simulated. " + settings)
                        + Html.alerts(notes)
                        + Html.section(
                                "Comparison",
                                "Means over replicates; whiskers are one standard error on each side. A dashed vertical line is the nominal rate. A design named \"mean\" is the mean of and, additive and or.",
                                page.comparison())
                        + Html.section(
                                "Stability",
                                "The Jaccard SSI of trees grown on pairs of bootstrap samples. It tells how alike the trees are, and is no evidence that the effect differs.",
                                page.stability())
                        + Html.section(
                                "Thresholds",
                                "Where the splits on each true moderator fell, from -2 to 2. Dashed lines are the true thresholds. Each chart is scaled to its tallest bar.",
                                page.thresholds())
                        + Html.section(
                                "Features",
                                "The percentage of replicates in which each covariate was selected. A star marks a true moderator. Covariates after x"
                                        + MOST_FEATURES + " are in summary.csv.",
                                page.features())
                        + Html.section(
                                "Table",
                                "Standard errors are in brackets. summary.csv has every metric.",
                                Html.table(summary.table(study.metrics()))));
    }

    private String comparison() {
        if (metrics.isEmpty()) {
            return "";
        }
        return facets.setting().isEmpty() ? dots() : lines();
    }

    private String lines() {
        return Charts.legend(methods) + "<table>" + Html.header(titles(""))
                + Html.each(
                        facets.rows().entrySet(),
                        row -> Html.row(
                                row.getKey(),
                                Html.each(
                                        metrics,
                                        metric -> "<td>"
                                                + Charts.lines(
                                                        title(metric) + " on " + row.getKey(),
                                                        facets.setting(),
                                                        row.getValue().stream()
                                                                .map(facets::label)
                                                                .toList(),
                                                        series(method -> row.getValue().stream()
                                                                .map(design -> figure(design, method, metric))),
                                                        axis(List.of(metric)))
                                                + "</td>")))
                + "</table>";
    }

    private String dots() {
        Map<String, Axis> axes =
                metrics.stream().collect(Collectors.toMap(metric -> metric, metric -> axis(List.of(metric))));
        return "<table>" + Html.header(titles("Design and method"))
                + Html.each(
                        summary.cells(),
                        cell -> Html.row(
                                cell.design() + ", " + cell.method(),
                                Html.each(
                                        metrics,
                                        metric -> "<td>"
                                                + Charts.dot(
                                                        cell.get(metric),
                                                        methods.indexOf(cell.method()),
                                                        Objects.requireNonNull(axes.get(metric)),
                                                        nominal(metric))
                                                + "</td>")))
                + Html.row(
                        "",
                        Html.each(
                                metrics,
                                metric -> "<td>" + Charts.dotScale(Objects.requireNonNull(axes.get(metric))) + "</td>"))
                + "</table>";
    }

    private String stability() {
        List<String> depths = List.of("1", "2", "3", "4");
        List<String> names = depths.stream().map(depth -> "ssi_" + depth).toList();
        if (summary.metrics(names).isEmpty()) {
            return "";
        }
        Axis axis = axis(names);
        return Charts.legend(methods) + "<div class=\"flow\">"
                + Html.each(
                        designs,
                        design -> "<div>" + Html.tag("h3", design)
                                + Charts.lines(
                                        "SSI on " + design,
                                        "depth",
                                        depths,
                                        series(method -> names.stream().map(name -> figure(design, method, name))),
                                        axis)
                                + "</div>")
                + "</div>";
    }

    private String thresholds() {
        return Html.each(facets.rows().values(), row -> {
            List<List<String>> columns = Stream.of("x1", "x2")
                    .flatMap(feature -> row.stream()
                            .filter(design -> truths(design).containsKey(feature))
                            .map(design -> List.of(design, feature)))
                    .toList();
            String body = Html.each(
                    methods,
                    method -> columns.stream()
                                    .allMatch(column -> cuts(column, method).isEmpty())
                            ? ""
                            : Html.row(
                                    method,
                                    Html.each(
                                            columns,
                                            column -> "<td>"
                                                    + Charts.histogram(
                                                            cuts(column, method),
                                                            truths(column.get(0))
                                                                    .getOrDefault(column.get(1), List.of()))
                                                    + "</td>")));
            Stream<String> heads = columns.stream()
                    .map(column -> column.get(1)
                            + (facets.setting().isEmpty()
                                    ? ""
                                    : ", " + facets.setting() + " " + facets.label(column.get(0))));
            return body.isEmpty()
                    ? ""
                    : Html.tag(
                                    "h3",
                                    Spec.parse(row.get(0))
                                            .without(facets.setting())
                                            .toString()) + "<table>"
                            + Html.header(Stream.concat(Stream.of(""), heads).toList()) + body + "</table>";
        });
    }

    private String features() {
        String tables = Html.each(
                designs.stream().filter(design -> !Summary.isMean(design)).toList(), design -> {
                    List<String> features = Design.parse(design).covariates().stream()
                            .limit(MOST_FEATURES)
                            .toList();
                    Stream<String> heads = features.stream()
                            .map(feature -> truths(design).containsKey(feature) ? feature + "*" : feature);
                    return "<table class=\"shaded\">" + Html.tag("caption", design)
                            + Html.header(Stream.concat(Stream.of(""), heads).toList())
                            + Html.each(
                                    methods,
                                    method -> Html.row(
                                            method,
                                            Html.each(
                                                    features,
                                                    feature -> Html.shaded(figure(design, method, "uses_" + feature)
                                                            .estimate()))))
                            + "</table>";
                });
        return tables.isEmpty() ? "" : "<div class=\"flow\">" + tables + "</div>";
    }

    private List<List<Figure>> series(Function<String, Stream<Figure>> ofMethod) {
        return methods.stream().map(method -> ofMethod.apply(method).toList()).toList();
    }

    /** The column is a design and a feature. */
    private List<Double> cuts(List<String> column, String method) {
        return cell(column.get(0), method).stream()
                .flatMap(cell -> cell.entries().stream())
                .flatMap(entry -> entry.words("thresholds_" + column.get(1)).stream())
                .map(Double::valueOf)
                .toList();
    }

    private Axis axis(List<String> shown) {
        return Axis.around(shown.stream()
                .flatMap(metric -> Stream.concat(
                        Stream.of(nominal(metric)), summary.cells().stream().map(cell -> cell.get(metric)))));
    }

    private Optional<Cell> cell(String design, String method) {
        return Optional.ofNullable(cells.get(List.of(design, method)));
    }

    private Figure figure(String design, String method, String metric) {
        return cell(design, method).map(cell -> cell.get(metric)).orElse(Figure.NONE);
    }

    private List<String> titles(String corner) {
        return Stream.concat(Stream.of(corner), metrics.stream().map(StudyPage::title))
                .toList();
    }

    private static Map<String, List<Double>> truths(String design) {
        return Summary.isMean(design) ? Map.of() : Design.parse(design).shape().thresholds();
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
        return metric.equals("null_rejection") || metric.equals("any_split") ? new Figure(0.05, 0, 1) : Figure.NONE;
    }
}
