package dev.cdt.report.wording;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Survival;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What every report says of times to an event. */
public final class EventTimes {
    private final Result result;
    private final Survival survival;
    private final Narrative narrative;
    private final Numbers numbers;

    private EventTimes(Result result, Survival survival) {
        this.result = result;
        this.survival = survival;
        narrative = new Narrative(result);
        numbers = new Numbers(result);
    }

    /** Empty for any other outcome. */
    public static Optional<EventTimes> of(Result result) {
        return result.survival().map(survival -> new EventTimes(result, survival));
    }

    /** Always shown, so that a column that is coded the other way round is noticed. */
    public String counts() {
        long treated = survival.overall().treated().events();
        long control = survival.overall().control().events();
        return "Events (" + survival.event() + " = " + survival.eventValue() + "): " + Numbers.count(treated + control)
                + " (" + Numbers.count(treated) + " treated, " + Numbers.count(control) + " control). Censored: "
                + Numbers.count(result.rows().used() - treated - control) + ".";
    }

    public String meaning() {
        String horizon = Column.Kind.NUMERIC.format(result.estimand().horizon());
        return "An effect is the difference in "
                + (isShare()
                        ? "the share still free of the event at the horizon, " + horizon
                                + ": 0.05 is 5 percentage points."
                        : "mean time free of the event up to the horizon, " + horizon + ".");
    }

    public String overall() {
        List<String> cells = all();
        return (isShare() ? "Survival is " : "The restricted mean is ") + cells.get(3) + " with treatment and "
                + cells.get(4) + " without; hazard ratio " + cells.get(5) + ".";
    }

    /** What the subgroups' differences are differences in, and which hazard ratios can be quoted. */
    public String scale() {
        return "Subgroups are found and compared by differences in " + (isShare() ? "survival" : "restricted means")
                + ", not by hazard ratios: one hazard ratio for all gives differences that vary with risk."
                + (narrative.holdsOut()
                        ? ""
                        : " A subgroup's hazard ratio is not corrected for the search, so it has no interval, and tends"
                                + " to overstate.");
    }

    /** A heading, a line for each subgroup, and one for all rows. */
    public List<List<String>> table() {
        String measure = isShare() ? "Survival" : "Mean";
        List<List<String>> lines = new ArrayList<>();
        lines.add(List.of(
                "#",
                "Events, treated",
                "Events, control",
                measure + ", treated",
                measure + ", control",
                "Hazard ratio (95% CI)"));
        if (narrative.hasSubgroups()) {
            result.subgroups()
                    .forEach(each -> lines.add(cells(
                            each.id() + (narrative.holdsOut() ? ", held out" : ", all its rows"),
                            survival.of(each),
                            each.effect())));
        }
        lines.add(all());
        return lines;
    }

    private List<String> all() {
        return cells("All rows", survival.overall(), result.overall());
    }

    /** The arms' means are the estimator's, or the curves' if it has none. */
    private List<String> cells(String label, Survival.Arms arms, Effect effect) {
        boolean own = !Double.isNaN(effect.treatedMean());
        List<String> cells = new ArrayList<>(List.of(label));
        for (Survival.Curve arm : List.of(arms.treated(), arms.control())) {
            cells.add(Numbers.count(arm.events()) + " of " + Numbers.count(arm.rows()));
        }
        cells.add(figure(own ? effect.treatedMean() : plain(arms.treated())));
        cells.add(figure(own ? effect.controlMean() : plain(arms.control())));
        cells.add(hazardRatio(arms.hazardRatio()));
        return cells;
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

    private boolean isShare() {
        return result.estimand().kind().equals("survival");
    }
}
