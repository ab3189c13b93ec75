package dev.cdt.report.wording;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Quarters;
import dev.cdt.engine.result.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The effect by quarter of risk or of the teacher's score, in sentences and in tables whose first line is their header. */
public final class ScoreQuarters {
    public static final String TRAITS =
            "These describe who is in the quarters, and need not be what changes the effect.";

    private static final int MOST_NAMED = 3;

    /**
     * One arm's quarters.
     *
     * @param arm empty unless the analysis has several
     */
    public record OfArm(Optional<String> arm, Quarters quarters) {}

    private final Result result;
    private final Evidence evidence;
    private final Sources sources;
    private final String source;
    private final List<OfArm> arms;
    private final Numbers numbers;

    private ScoreQuarters(
            Result result,
            Evidence evidence,
            String source,
            Optional<Quarters> own,
            Function<Arm, Optional<Quarters>> ofArm) {
        this.result = result;
        this.evidence = evidence;
        this.source = source;
        sources = new Sources(result, evidence);
        numbers = new Numbers(result);
        arms = result.arms().size() > 1
                ? result.arms().stream()
                        .flatMap(arm -> ofArm.apply(arm).map(each -> new OfArm(Optional.of(arm.name()), each)).stream())
                        .toList()
                : own.map(each -> new OfArm(Optional.empty(), each)).stream().toList();
    }

    /** By risk and then by the teacher's score, as far as the result has them. */
    public static List<ScoreQuarters> of(Result result) {
        return result.evidence().stream()
                .flatMap(evidence -> Stream.of(
                        new ScoreQuarters(result, evidence, Sources.RISK, result.byRisk(), Arm::byRisk),
                        new ScoreQuarters(result, evidence, Sources.TEACHER, result.byTeacher(), Arm::byTeacher)))
                .filter(score -> !score.arms.isEmpty())
                .toList();
    }

    /** The score with the most evidence, unless all the evidence is the covariates'. */
    static Optional<ScoreQuarters> clearest(Result result) {
        return of(result).stream()
                .filter(score -> score.sources.passes(score.source) || !score.sources.pointToCovariates())
                .filter(score -> score.sources.p(score.source) < 1)
                .min(Comparator.comparingDouble(score -> score.sources.p(score.source)));
    }

    public List<OfArm> arms() {
        return arms;
    }

    /** A summary always has risk, and the teacher's score only where the effect differs. */
    public boolean belongsInSummary() {
        return source.equals(Sources.RISK) || evidence.found();
    }

    public String heading() {
        return "Effect by quarter of " + sources.name(source);
    }

    /** What the score is, whose rows the quarters count, and what the test made of it. */
    public String note() {
        double p = sources.p(source);
        return (source.equals(Sources.RISK) ? riskNote() : teacherNote())
                + (Double.isNaN(p)
                        ? ""
                        : " Test of a trend" + (result.arms().size() > 1 ? " in any arm" : "")
                                + ", allowing for the other tests: " + Numbers.pIs(p) + ".");
    }

    /** The columns of {@link #table} and {@link #traits} that are words. */
    public int wordColumns() {
        return result.arms().size() > 1 ? 2 : 1;
    }

    public List<List<String>> table() {
        boolean rates = result.study().hasBinaryOutcome();
        List<String> header =
                new ArrayList<>(List.of("Quarter", "Treated", "Control", new Measure(result).heading(), "95% CI"));
        header.addAll(rates ? List.of("Adjusted rates") : List.of());
        return lines(
                header,
                quarters -> quarters.bands().stream().map(band -> {
                    Effect effect = band.effect();
                    List<String> cells = new ArrayList<>(List.of(
                            band.description().replace(" quarter", ""),
                            Numbers.count(band.treated()),
                            Numbers.count(band.control()),
                            numbers.effect(effect.estimate()),
                            numbers.interval(effect)));
                    cells.addAll(rates ? List.of(ArmTables.rates(effect)) : List.of());
                    return cells;
                }));
    }

    /** Who is in the outer quarters. Only the header if no covariate sets them apart. */
    public List<List<String>> traits() {
        return lines(
                List.of("Who is in them (mean or share)", "Lowest quarter", "Highest quarter"),
                quarters -> quarters.traits().stream().map(this::cells));
    }

    /** The outer quarters and who is in them; of several arms, in the one where they differ most. */
    String extremes() {
        OfArm own = Collections.max(arms, Comparator.comparingDouble(each -> contrast(each.quarters())));
        List<Band> bands = own.quarters().bands();
        List<String> traits = own.quarters().traits().stream()
                .limit(MOST_NAMED)
                .map(trait -> {
                    List<String> cells = cells(trait);
                    return cells.get(0) + " (" + (trait.category().isPresent() ? "" : "mean ") + cells.get(1)
                            + " against " + cells.get(2) + ")";
                })
                .toList();
        return own.arm().map(arm -> "For arm " + arm + ", the").orElse("The") + " " + new Measure(result).noun()
                + " is " + figure(bands.get(0))
                + " in the lowest quarter of " + sources.name(source) + ", and " + figure(bands.get(bands.size() - 1))
                + " in the highest."
                + (traits.isEmpty()
                        ? ""
                        : " The lowest quarter differs from the highest most in " + Verdict.list(traits) + ". "
                                + TRAITS);
    }

    private String riskNote() {
        return "The prediction (baseline risk) is made from the covariates, blind to the arm, for "
                + (result.arms().size() > 1 ? "each arm's rows and its controls" : new Narrative(result).testedRows())
                + "." + (result.survival().isPresent() ? " The lowest quarter is the most at risk of the event." : "");
    }

    private String teacherNote() {
        long scored = arms.get(0).quarters().bands().stream()
                .mapToLong(band -> band.treated() + band.control())
                .sum();
        return "The score is " + (new Measure(result).isPlain() ? "the effect that " : "what ")
                + Verdict.list(evidence.teachers())
                + " predicted for a row, from the rows before it in a random order. The first rows have no score, so the quarters count "
                + (result.arms().size() > 1
                        ? "only the rest of each arm's rows and its controls."
                        : Numbers.count(scored) + " of the " + Numbers.count(evidence.rows()) + " rows tested.");
    }

    private List<List<String>> lines(List<String> header, Function<Quarters, Stream<List<String>>> body) {
        List<List<String>> lines = new ArrayList<>();
        lines.add(Stream.concat(Stream.of("Arm").limit(wordColumns() - 1), header.stream())
                .toList());
        for (OfArm each : arms) {
            body.apply(each.quarters())
                    .forEach(cells -> lines.add(
                            Stream.concat(each.arm().stream(), cells.stream()).toList()));
        }
        return lines;
    }

    private String figure(Band band) {
        Effect effect = band.effect();
        return numbers.withInterval(effect);
    }

    private double contrast(Quarters quarters) {
        List<Band> bands = quarters.bands();
        double z = new Measure(result)
                .lead(bands.get(bands.size() - 1).effect(), bands.get(0).effect());
        return Double.isNaN(z) ? 0 : Math.abs(z);
    }

    private List<String> cells(Quarters.Trait trait) {
        if (trait.category().isPresent()) {
            return List.of(
                    trait.feature() + " = " + trait.category().get(),
                    Numbers.percent(trait.lowest(), 0),
                    Numbers.percent(trait.highest(), 0));
        }
        Column.Kind kind = result.features().stream()
                .filter(each -> each.name().equals(trait.feature()))
                .map(Feature::kind)
                .findFirst()
                .orElse(Column.Kind.NUMERIC);
        double gap = Math.abs(trait.highest() - trait.lowest());
        return List.of(
                trait.feature(), Numbers.mean(trait.lowest(), kind, gap), Numbers.mean(trait.highest(), kind, gap));
    }
}
