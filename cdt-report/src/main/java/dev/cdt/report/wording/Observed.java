package dev.cdt.report.wording;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** What the arms show before any model, so that a reader can notice an outcome that is not what it seems. */
public final class Observed {
    private static final String UNWEIGHTED = " Counts are of rows, whatever their weights.";

    private final Result result;
    private final Narrative narrative;
    private final Numbers numbers;

    public Observed(Result result) {
        this.result = result;
        narrative = new Narrative(result);
        numbers = Numbers.ofMeans(result, result.overall());
    }

    /** Each arm's events, or its mean, in all rows. Empty for times to an event, whose counts stand beside the rows'. */
    public Optional<String> arms() {
        if (result.survival().isPresent()) {
            return Optional.empty();
        }
        if (result.overall().controlEvents().isPresent()) {
            return Optional.of("Observed events, in all rows: "
                    + (result.arms().isEmpty()
                            ? bothArms(
                                    events(
                                            result.overall().treatedEvents(),
                                            result.rows().treated()),
                                    events(
                                            result.overall().controlEvents(),
                                            result.rows().control()))
                            : new ArmTables(result)
                                    .eachArm(
                                            arm -> events(arm.overall().treatedEvents(), arm.rows()),
                                            arm -> events(arm.overall().controlEvents(), arm.control())))
                    + (result.study().weight().isPresent() ? UNWEIGHTED : ""));
        }
        Effect plain = result.unadjusted();
        boolean weighted = result.study().weight().isPresent()
                || result.study().strata().isPresent()
                || (result.arms().size() > 1
                        && result.overlap().isPresent()
                        && !result.study().isObservational());
        return Optional.of("Observed " + (weighted ? "weighted " : "")
                        + (result.study().hasBinaryOutcome() ? "rate" : "mean")
                        + " of " + result.study().outcome() + ", in all rows: "
                        + (result.arms().isEmpty()
                                ? bothArms(mean(plain.treatedMean()), mean(plain.controlMean()))
                                : new ArmTables(result)
                                        .eachArm(
                                                arm -> mean(arm.unadjusted().treatedMean()),
                                                arm -> mean(arm.unadjusted().controlMean()))))
                .filter(sentence -> !Double.isNaN(plain.controlMean()));
    }

    /** Says whose rows {@link #rates} counts. An older result has no counts. */
    public String ratesHeading() {
        return (!hasRates() ? "Events" : isCounted() ? "Events and rates" : "Rates") + ", in "
                + (narrative.holdsOut()
                        ? "each " + narrative.unit() + "'s held-out rows"
                        : "all of each subgroup's rows");
    }

    /** For a binary outcome, the columns of {@link #rates}. */
    public List<String> ratesHeader() {
        List<String> header = new ArrayList<>(isCounted() ? List.of("Events, treated", "Events, control") : List.of());
        if (hasRates()) {
            header.add(narrative.holdsOut() ? narrative.isAdjusted() ? "Adjusted rates" : "Rates" : "Corrected rates");
        }
        header.addAll(hasRiskRatios() ? List.of("Risk ratio (95% CI)") : List.of());
        return header;
    }

    /** The cells for an effect that comes from so many treated and control rows. */
    public List<String> rates(Effect effect, long treated, long control) {
        List<String> cells = new ArrayList<>(
                isCounted()
                        ? List.of(events(effect.treatedEvents(), treated), events(effect.controlEvents(), control))
                        : List.of());
        if (hasRates()) {
            cells.add(ArmTables.rates(effect));
        }
        cells.addAll(hasRiskRatios() ? List.of(Numbers.ratio(effect.riskRatio())) : List.of());
        return cells;
    }

    /** How the rates differ from the counts beside them; empty if they do not. */
    public String ratesNote() {
        String rates = !hasRates()
                ? ""
                : narrative.holdsOut()
                        ? narrative.isAdjusted()
                                ? "Adjusted rates are the estimator's, and so can differ from the observed ones."
                                : ""
                        : "Corrected rates are adjusted for the covariates and corrected for the search, and so can differ from the observed ones.";
        return (rates + (isCounted() && result.study().weight().isPresent() ? UNWEIGHTED : "")).strip();
    }

    private boolean isCounted() {
        return result.overall().controlEvents().isPresent();
    }

    /** Only a difference's correction for a search can be shared between the arms. */
    private boolean hasRates() {
        return narrative.holdsOut() || new Measure(result).isPlain();
    }

    /** Beside differences, and unless those are corrected for a search. */
    private boolean hasRiskRatios() {
        return narrative.holdsOut() && new Measure(result).isPlain();
    }

    private String bothArms(String treated, String control) {
        return new Measure(result).bothArms(treated, control) + ".";
    }

    /** Weights would make the share of the rows no rate. */
    private String events(OptionalLong events, long rows) {
        if (events.isEmpty()) {
            return Numbers.UNKNOWN;
        }
        return Numbers.count(events.getAsLong()) + " of " + Numbers.count(rows)
                + (rows == 0 || result.study().weight().isPresent()
                        ? ""
                        : " (" + Numbers.percent((double) events.getAsLong() / rows, 1) + ")");
    }

    private String mean(double value) {
        return result.study().hasBinaryOutcome() ? Numbers.percent(value, 1) : numbers.effect(value);
    }
}
