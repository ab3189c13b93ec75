package dev.cdt.report.wording;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Survival;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What every report says of times to an event. */
public final class EventTimes {
    /**
     * One arm against the control.
     *
     * @param arm empty unless the analysis lists its arms
     */
    public record Comparison(
            Optional<String> arm, Survival survival, Effect overall, Function<Subgroup, Effect> effect) {}

    private final Result result;
    private final Survival survival;
    private final Narrative narrative;
    private final Numbers numbers;
    private final Measure measure;

    private EventTimes(Result result, Survival survival) {
        this.result = result;
        this.survival = survival;
        narrative = new Narrative(result);
        numbers = Numbers.ofMeans(result, result.overall());
        measure = new Measure(result);
    }

    /** Empty for any other outcome. */
    public static Optional<EventTimes> of(Result result) {
        return result.survival().map(survival -> new EventTimes(result, survival));
    }

    public List<Comparison> comparisons() {
        if (result.arms().isEmpty()) {
            return List.of(new Comparison(Optional.empty(), survival, result.overall(), Subgroup::effect));
        }
        return IntStream.range(0, result.arms().size())
                .mapToObj(k -> {
                    Arm arm = result.arms().get(k);
                    return new Comparison(
                            Optional.of(arm.name()),
                            arm.survival().orElseThrow(),
                            arm.overall(),
                            subgroup -> subgroup.arms().get(k).effect());
                })
                .toList();
    }

    /** Always shown, so that a column that is coded the other way round is noticed. */
    public String counts() {
        String events = "Events (" + survival.event() + " = " + survival.eventValue() + "): ";
        if (!result.arms().isEmpty()) {
            Function<Arm, Survival.Arms> curves =
                    arm -> arm.survival().orElseThrow().overall();
            return events
                    + new ArmTables(result)
                            .eachArm(
                                    curves.andThen(arms -> events(arms.treated())),
                                    curves.andThen(arms -> events(arms.control())))
                    + " The other rows are censored.";
        }
        long treated = survival.overall().treated().events();
        long control = survival.overall().control().events();
        return events + Numbers.count(treated + control)
                + " (" + Numbers.count(treated) + " treated, " + Numbers.count(control) + " control). Censored: "
                + Numbers.count(result.rows().used() - treated - control) + ".";
    }

    String meaning() {
        String horizon = Column.Kind.NUMERIC.format(result.estimand().horizon());
        return "An effect is the difference in "
                + (isShare()
                        ? "the share still free of the event at the horizon, " + horizon
                                + ": 0.05 is 5 percentage points."
                        : "mean time free of the event up to the horizon, " + horizon + ".");
    }

    /** A sentence for each arm. */
    public String overall() {
        return comparisons().stream().map(this::overall).collect(Collectors.joining(" "));
    }

    private String overall(Comparison comparison) {
        Survival.Arms arms = comparison.survival().overall();
        List<String> figures = figures(arms, comparison.overall());
        String means = (isShare() ? "Survival" : "The restricted mean")
                + (isOfHazards()
                        ? (isShare() ? " at " : " up to ")
                                + Column.Kind.NUMERIC.format(result.estimand().horizon())
                        : "")
                + " is "
                + comparison
                        .arm()
                        .map(arm -> figures.get(0) + " with " + arm + " and " + figures.get(1) + " with "
                                + result.study().control())
                        .orElse(measure.bothArms(figures.get(0), figures.get(1)));
        return isOfHazards()
                ? means + "."
                : means
                        + (Double.isNaN(arms.hazardRatio().estimate())
                                ? "; the events are too few for a hazard ratio"
                                : "; hazard ratio " + hazardRatio(arms.hazardRatio())
                                        + comparison
                                                .survival()
                                                .stratifiedBy()
                                                .map(strata -> ", stratified by " + strata.replace(",", ", "))
                                                .orElse(""))
                        + ".";
    }

    /** What the subgroups' differences are differences in, and which hazard ratios can be quoted. */
    public String scale() {
        if (!measure.isPlain()) {
            return "Subgroups are found and compared by the " + measure.noun()
                    + ". The hazard ratios here are of the arms as assigned, with no risk score"
                    + (narrative.holdsOut() ? "." : ", and a subgroup's is not corrected for the search.");
        }
        return "Subgroups are found and compared by differences in " + (isShare() ? "survival" : "restricted means")
                + ", not by hazard ratios: one hazard ratio for all gives differences that vary with risk."
                + (narrative.holdsOut()
                        ? ""
                        : " A subgroup's hazard ratio is not corrected for the search, so it has no interval, and tends"
                                + " to overstate.");
    }

    /** A heading, a line for each subgroup, and one for all rows. Several arms have a line each, and a second column. */
    public List<List<String>> table() {
        String measure = isShare() ? "Survival" : "Mean";
        List<String> header = new ArrayList<>(result.arms().isEmpty() ? List.of("#") : List.of("#", "Arm"));
        header.addAll(List.of(
                "Events, treated",
                "Events, control",
                measure + ", treated",
                measure + ", control",
                (isOfHazards() ? "Unadjusted ratio" : "Hazard ratio") + " (95% CI)"));
        List<List<String>> lines = new ArrayList<>(List.of(header));
        for (Subgroup each : narrative.hasSubgroups() ? result.subgroups() : List.<Subgroup>of()) {
            String label = each.id() + (narrative.holdsOut() ? ", held out" : ", all its rows");
            comparisons()
                    .forEach(own -> lines.add(cells(
                            label, own, own.survival().of(each), own.effect().apply(each))));
        }
        comparisons()
                .forEach(own -> lines.add(cells("All rows", own, own.survival().overall(), own.overall())));
        return lines;
    }

    private List<String> cells(String label, Comparison comparison, Survival.Arms arms, Effect effect) {
        List<String> cells = new ArrayList<>(List.of(label));
        comparison.arm().ifPresent(cells::add);
        cells.addAll(List.of(events(arms.treated()), events(arms.control())));
        cells.addAll(figures(arms, effect));
        cells.add(hazardRatio(arms.hazardRatio()));
        return cells;
    }

    private static String events(Survival.Curve arm) {
        return Numbers.count(arm.events()) + " of " + Numbers.count(arm.rows());
    }

    /** The treated arm's mean and the control's. They are the estimator's, or the curves' if it has none. */
    private List<String> figures(Survival.Arms arms, Effect effect) {
        return Double.isNaN(effect.treatedMean())
                ? List.of(figure(plain(arms.treated())), figure(plain(arms.control())))
                : List.of(figure(effect.treatedMean()), figure(effect.controlMean()));
    }

    public static String hazardRatio(Interval ratio) {
        return Double.isNaN(ratio.lower()) ? Numbers.fixed(ratio.estimate(), 2) : Numbers.ratio(Optional.of(ratio));
    }

    private double plain(Survival.Curve arm) {
        return isShare() ? arm.survival() : arm.restrictedMean();
    }

    private String figure(double value) {
        return isShare() ? Numbers.percent(value, 1) : numbers.effect(value);
    }

    private boolean isOfHazards() {
        return result.estimand().scale().equals("hazard");
    }

    private boolean isShare() {
        return result.estimand().kind().equals("survival");
    }
}
