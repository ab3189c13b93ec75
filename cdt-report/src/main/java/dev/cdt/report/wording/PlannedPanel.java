package dev.cdt.report.wording;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Interaction;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The planned factors of one outcome and one arm, in the words and cells that their tables and plots share. */
public final class PlannedPanel {
    /** A line of a table, which heads a factor unless it is one of its levels. */
    public record Line(boolean isLevel, List<String> cells) {}

    /** A table with its heading, and the notes that it needs to stand alone. */
    public record Table(String heading, List<String> header, List<Line> lines, String note) {}

    private final Result result;
    private final List<PlannedFactor> factors;
    private final PlannedFactor first;
    private final Numbers numbers;
    private final Numbers means;

    private PlannedPanel(Result result, List<PlannedFactor> factors) {
        this.result = result;
        this.factors = factors;
        first = factors.get(0);
        numbers = new Numbers(result, first.overall().effect());
        means = Numbers.ofMeans(result, first.overall().effect());
    }

    public static List<PlannedPanel> of(Result result) {
        return result.planned().stream()
                .collect(Collectors.groupingBy(
                        factor -> List.of(factor.outcome(), factor.arm()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(own -> new PlannedPanel(result, own))
                .toList();
    }

    public List<PlannedFactor> factors() {
        return factors;
    }

    /** What is compared with what, on which outcome. */
    public String title() {
        return first.outcome() + ": " + result.estimand().compared(result.study(), arm());
    }

    /** A code such as 1 or true would mean nothing above a column. */
    public String armName(boolean treated) {
        boolean coded = Stream.of(arm(), result.study().control())
                .allMatch(name -> name.matches("(?i)[01yntf]|true|false|yes|no"));
        if (coded) {
            return treated ? "treatment" : "control";
        }
        String name = treated ? arm() : result.study().control();
        return name.matches("[-\\d.]+") ? result.study().treatment() + " " + name : name;
    }

    /** What {@link #observed} gives. */
    public String observedKind() {
        return hasEvents() ? "events / rows" : "mean (rows)";
    }

    public String observed(PlannedGroup group, boolean treated) {
        Effect plain = group.unadjusted();
        String rows = Numbers.count(treated ? group.treated() : group.control());
        OptionalLong events = treated ? plain.treatedEvents() : plain.controlEvents();
        return events.isPresent()
                ? Numbers.count(events.getAsLong()) + " / " + rows
                : means.effect(treated ? plain.treatedMean() : plain.controlMean()) + " (" + rows + ")";
    }

    /** The name of an effect on one of the scales. */
    public String measure(String scale) {
        if (result.estimand().instrument().isPresent()) {
            return "Complier effect";
        }
        return isTime() && scale.equals("difference") ? "Difference" : Measure.name(scale, hasEvents() && !isTime());
    }

    /** What the effects are on. */
    private String quantity() {
        String kind = switch (result.estimand().scale()) {
            case "odds" -> "the odds of ";
            case "hazard" -> "the hazard of the event that ends ";
            default -> hasEvents() && !isTime() ? "the rate of " : "";
        };
        return kind + result.estimand().describe(first.outcome());
    }

    public static String name(PlannedFactor factor) {
        return factor.name() + (factor.isPrespecified() ? "" : " (not prespecified)");
    }

    /** The hazard ratio, or else the risk ratio. */
    public static Optional<Interval> ratio(PlannedGroup group) {
        return group.hazardRatio()
                .or(() -> group.effect().riskRatio())
                .filter(ratio -> !Double.isNaN(ratio.estimate()));
    }

    /** "0.12 (0.01 to 0.23)", or why there is none. */
    public String effect(PlannedGroup group) {
        return group.withheld().orElseGet(() -> figure(group.effect()));
    }

    /** A test's p-value with its degrees of freedom. */
    public static String p(Interaction test) {
        return Double.isNaN(test.p()) ? Numbers.UNKNOWN : Numbers.p(test.p()) + " (" + test.degreesOfFreedom() + " df)";
    }

    /** The adjusted effects, then the plain and shrunk ones, and then any ratios. */
    public List<Table> tables() {
        List<Table> tables = new ArrayList<>(List.of(effects(), others()));
        first.ratioTest().map(test -> ratios(test.scale())).ifPresent(tables::add);
        result.estimand().instrument().ifPresent(column -> tables.add(compliance()));
        if (groups().anyMatch(group -> group.earlier().isPresent())) {
            tables.add(0, stored());
        }
        return tables;
    }

    /** What a reader must know of the tests on one scale. */
    public String testsNote(String scale, Function<PlannedFactor, Interaction> test) {
        long made = factors.stream()
                .map(test)
                .filter(each -> !Double.isNaN(each.p()))
                .count();
        boolean untested = factors.stream()
                .anyMatch(factor -> factor.groups().size() > 1
                        && Double.isNaN(test.apply(factor).p()));
        return ((made == 0
                                ? ""
                                : "Each interaction p-value tests that the "
                                        + measure(scale).toLowerCase(Locale.ROOT)
                                        + " is the same in all of a factor's levels that have one. "
                                        + (made == 1
                                                ? "One such test was made."
                                                : made + " such tests were made, with no correction for their number."))
                        + (untested
                                ? " A factor has no test if under two levels have a bounded interval, or if its clusters do not allow one."
                                : ""))
                .strip();
    }

    /** What the effects allow for. */
    public String adjustment() {
        return "Effects are on " + quantity() + ", by the estimator " + result.estimator() + "."
                + (List.of("odds", "hazard").contains(result.estimand().scale())
                        ? " They are adjusted for a risk score."
                        : "")
                + (result.estimand().instrument().isPresent()
                        ? " They are in those who comply. The arms are as assigned."
                        : "");
    }

    /** What a plot must repeat, since it may be read without the finding. */
    public List<String> cautions() {
        Narrative narrative = new Narrative(result);
        return Stream.concat(
                        Stream.of(narrative.assumption(), narrative.waivers()).flatMap(Optional::stream),
                        result.caveats().stream().map(caveat -> "Caution: " + caveat))
                .toList();
    }

    /** What the ratios allow for. */
    public String ratioAdjustment() {
        return isTime()
                ? "Hazard ratios are Cox's, over all follow-up, "
                        + (result.study().isObservational()
                                ? "weighted by the inverse propensities."
                                : "with no covariates.")
                : "Risk ratios are of the rates by the estimator " + result.estimator()
                        + ", which can differ from the observed ones.";
    }

    private Table effects() {
        String scale = first.interaction().scale();
        List<String> header =
                new ArrayList<>(List.of("Subgroup", armName(true), armName(false), measure(scale) + " (95% CI)"));
        header.addAll(testHeader(PlannedFactor::interaction));
        return new Table(
                "Planned subgroups, " + title(),
                header,
                lines(
                        group -> List.of(observed(group, true), observed(group, false), effect(group)),
                        Optional.of(PlannedFactor::interaction)),
                ("Each arm has its observed " + observedKind() + ". " + adjustment() + " "
                                        + testsNote(scale, PlannedFactor::interaction))
                                .strip()
                        + (factors.stream().allMatch(PlannedFactor::isPrespecified)
                                ? " All factors were given as prespecified."
                                : ""));
    }

    private Table others() {
        return new Table(
                "Plain and shrunk effects, " + title(),
                List.of("Subgroup", "Unadjusted (95% CI)", "Adjusted", "Shrunk"),
                lines(
                        group -> List.of(
                                figure(group.unadjusted()),
                                numbers.effect(group.effect().estimate()),
                                Double.isNaN(group.shrunk()) ? "" : numbers.effect(group.shrunk())),
                        Optional.empty()),
                "Unadjusted effects use no covariates"
                        + (result.study().isObservational() ? ", and so are confounded" : "")
                        + ". Shrunk effects are no subgroup's own estimate: each is moved towards the overall effect by as much as chance"
                        + " explains the spread among all these subgroups. They are the better guess for one that stands out.");
    }

    private Table ratios(String scale) {
        Function<PlannedFactor, Interaction> test = factor -> factor.ratioTest().orElseThrow();
        List<String> header = new ArrayList<>(List.of("Subgroup", measure(scale) + " (95% CI)"));
        header.addAll(isTime() ? List.of() : List.of("NNT (95% CI)"));
        header.addAll(testHeader(test));
        return new Table(
                measure(scale) + "s, " + title(),
                header,
                lines(
                        group -> isTime()
                                ? List.of(Numbers.ratio(ratio(group)))
                                : List.of(Numbers.ratio(ratio(group)), needed(group)),
                        Optional.of(test)),
                (ratioAdjustment()
                                + (isTime()
                                        ? " "
                                        : " NNT is the number needed to treat for one event more or fewer; ∞ means that the interval includes no effect, and the opposite one. ")
                                + testsNote(scale, test))
                        .strip());
    }

    private Table compliance() {
        Function<PlannedFactor, Interaction> test =
                factor -> factor.differenceTest().orElseThrow();
        return new Table(
                Compliance.HEADING + ", " + title(),
                Stream.of(List.of("Subgroup"), Compliance.header(), testHeader(test))
                        .flatMap(List::stream)
                        .toList(),
                lines(group -> Compliance.cells(group.effect(), means), Optional.of(test)),
                Compliance.NOTE + " The tests here are of the effect of assignment.");
    }

    private Table stored() {
        boolean acts = groups().anyMatch(group -> group.action().isPresent());
        List<String> header = List.of("Subgroup", "Stored effect (95% CI)", "In these rows (95% CI)", "Action");
        List<Line> lines = groups().flatMap(group -> group.earlier().stream()
                        .map(old -> List.of(
                                group.label(),
                                figure(old.estimate(), old.lower(), old.upper()),
                                effect(group),
                                group.action().orElse(""))))
                .map(cells -> new Line(true, cells.subList(0, acts ? 4 : 3)))
                .toList();
        return new Table("The stored subgroups, " + title(), header.subList(0, acts ? 4 : 3), lines, "");
    }

    private List<String> testHeader(Function<PlannedFactor, Interaction> test) {
        return hasTrend(test) ? List.of("Interaction p", "Trend p") : List.of("Interaction p");
    }

    private boolean hasTrend(Function<PlannedFactor, Interaction> test) {
        return factors.stream()
                .anyMatch(factor -> !Double.isNaN(test.apply(factor).trendP()));
    }

    private List<Line> lines(
            Function<PlannedGroup, List<String>> figures, Optional<Function<PlannedFactor, Interaction>> test) {
        List<String> untested =
                Collections.nCopies(test.map(own -> testHeader(own).size()).orElse(0), "");
        List<String> overall = figures.apply(first.overall());
        List<Line> lines = new ArrayList<>(List.of(line(false, first.overall().label(), overall, untested)));
        for (PlannedFactor factor : factors) {
            List<String> tests = test.map(own -> own.apply(factor))
                    .map(made -> List.of(p(made), Double.isNaN(made.trendP()) ? "" : Numbers.p(made.trendP())))
                    .orElse(List.of());
            lines.add(line(
                    false, name(factor), Collections.nCopies(overall.size(), ""), tests.subList(0, untested.size())));
            factor.groups().forEach(group -> lines.add(line(true, group.label(), figures.apply(group), untested)));
        }
        return lines;
    }

    private static Line line(boolean isLevel, String label, List<String> figures, List<String> tests) {
        return new Line(
                isLevel,
                Stream.of(List.of(label), figures, tests).flatMap(List::stream).toList());
    }

    /** Rounded up, as is usual. */
    private static String needed(PlannedGroup group) {
        double needed = group.numberNeededToTreat();
        if (Double.isNaN(needed)) {
            return Numbers.UNKNOWN;
        }
        Effect effect = group.effect();
        double most = needed > 0 ? effect.upper() : -effect.lower();
        double least = needed > 0 ? effect.lower() : -effect.upper();
        return roundedUp(Math.abs(needed)) + " for one " + (needed > 0 ? "more" : "fewer") + " (" + roundedUp(1 / most)
                + " to " + (least > 0 ? roundedUp(1 / least) : "∞") + ")";
    }

    private static String roundedUp(double value) {
        return Numbers.fixed(Math.ceil(value - 1e-9), 0);
    }

    private String figure(Effect effect) {
        return effect.isUnbounded()
                ? numbers.effect(effect.estimate()) + " (unbounded)"
                : figure(effect.estimate(), effect.lower(), effect.upper());
    }

    private String figure(double estimate, double lower, double upper) {
        return numbers.effect(estimate)
                + (Double.isNaN(lower + upper) ? "" : " (" + numbers.interval(lower, upper) + ")");
    }

    private Stream<PlannedGroup> groups() {
        return factors.stream().flatMap(factor -> factor.groups().stream());
    }

    private String arm() {
        return first.arm().orElse(result.study().treated());
    }

    private boolean hasEvents() {
        return first.overall().unadjusted().treatedEvents().isPresent();
    }

    private boolean isTime() {
        return first.overall().hazardRatio().isPresent();
    }
}
