package dev.cdt.report.page;

import dev.cdt.engine.result.BestSubgroup;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.markup.Section;
import dev.cdt.report.wording.Best;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import dev.cdt.report.wording.Observed;
import dev.cdt.report.wording.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The estimates: who is in each subgroup, its effect, and how the subgroups compare. */
final class EffectSections {
    private final Result result;
    private final Narrative narrative;
    private final Verdict verdict;
    private final Numbers numbers;
    private final Measure measure;

    private EffectSections(Result result) {
        this.result = result;
        narrative = new Narrative(result);
        verdict = new Verdict(result);
        numbers = new Numbers(result);
        measure = new Measure(result);
    }

    static List<Section> of(Result result) {
        EffectSections sections = new EffectSections(result);
        return sections.narrative.hasSubgroups()
                ? List.of(sections.subgroups(), sections.comparison())
                : List.of(sections.overall());
    }

    private Section overall() {
        return new Section("effects", "The overall effect")
                .figure(
                        Chart.FOREST.inline(result),
                        "The diamond spans the 95% confidence interval, and the solid line marks no effect."
                                + narrative.validation().map(text -> " " + text).orElse(""));
    }

    private Section subgroups() {
        Section section = new Section("subgroups", (result.isPartition() ? "Subgroups" : "Rules") + verdict.qualifier())
                .figure(
                        Chart.TREE.inline(result),
                        "Follow the conditions from the top. "
                                + (narrative.holdsOut()
                                        ? "Effects, 95% confidence intervals and counts are from the held-out rows."
                                        : "Counts are of all rows. Effects and 95% confidence intervals are corrected for the search."));
        if (!result.isPartition()) {
            section.paragraph(Narrative.OVERLAPPING_RULES);
        }
        List<List<String>> rows = new ArrayList<>();
        for (Subgroup subgroup : result.subgroups()) {
            rows.add(row(subgroup, figures(subgroup.treated(), subgroup.control(), subgroup.effect())));
        }
        rows.add(overallRow(figures(result.rows().treated(), result.rows().control(), result.overall())));
        // The page has room for only one of the standard error and the training estimate.
        List<String> header = narrative.hasTrainingEstimates()
                ? List.of("#", "Who", "Treated", "Control", measure.heading(), "95% CI", "Training")
                : List.of("#", "Who", "Treated", "Control", measure.heading(), "SE", "95% CI");
        section.table(2, header, rows).note(howToRead());
        if (result.study().hasBinaryOutcome()) {
            rates(section);
        }
        return section;
    }

    private String howToRead() {
        String outcome = result.study().outcome();
        String effect = result.study().hasBinaryOutcome()
                ? "An effect is the rate of " + outcome
                        + " with treatment less its rate without: 0.05 is 5 percentage points."
                : "An effect is the mean of " + outcome + " with treatment less its mean without.";
        String honesty = narrative.holdsOut()
                ? "s were chosen on the training rows, and are counted and estimated on the held-out rows, so the search"
                        + " does not bias their effects."
                : "s were chosen and estimated on the same rows, so their effects and intervals are corrected for the"
                        + " search. An interval can be lopsided, and the SE is what its width implies.";
        return narrative.meaning().orElse(effect) + " The " + narrative.unit() + honesty
                + " Each interval is for that " + narrative.unit() + " alone."
                + (narrative.hasTrainingEstimates() ? " " + Narrative.TRAINING_ESTIMATES : "")
                + narrative.validation().map(text -> " " + text).orElse("");
    }

    private void rates(Section section) {
        Observed observed = new Observed(result);
        List<List<String>> rows = new ArrayList<>();
        result.subgroups()
                .forEach(each -> rows.add(row(each, observed.rates(each.effect(), each.treated(), each.control()))));
        rows.add(overallRow(observed.rates(
                result.overall(), result.rows().treated(), result.rows().control())));
        section.heading(observed.ratesHeading())
                .table(
                        2,
                        Stream.concat(Stream.of("#", "Who"), observed.ratesHeader().stream())
                                .toList(),
                        rows)
                .note((observed.ratesNote()
                                + (!measure.isPlain()
                                        ? ""
                                        : narrative.holdsOut()
                                                ? " Subgroups are found and compared by differences in rates: their ratios may be alike even where the differences are not."
                                                : " A risk ratio cannot be corrected for the search, so the subgroups have none."))
                        .strip());
    }

    private Section comparison() {
        Section section = new Section("effects", "How the effects compare")
                .figure(
                        Chart.FOREST.inline(result),
                        "Squares are " + narrative.estimates()
                                + ", with 95% confidence intervals; an arrow means that one runs off"
                                + " the scale. The diamond and dashed line are the overall effect, and the solid line"
                                + " marks no effect.");
        if (!result.isPartition()) {
            return contrasts(section);
        }
        if (narrative.holdsOut()) {
            equalEffects(section);
        }
        Best.sentence(result)
                .ifPresent(text -> section.heading("The best subgroup").paragraph(text));
        Best.of(result).ifPresent(best -> best(section, best));
        return section;
    }

    private void equalEffects(Section section) {
        boolean tested = result.evidence().isPresent();
        section.heading(tested ? "In the held-out rows alone" : "Do they differ?")
                .paragraph(verdict.heldOutComparison().orElse("The test of equal effects could not be computed."));
        if (result.heterogeneity().isPresent()) {
            section.note((tested
                            ? "This measures these particular subgroups, on rows that did not choose them. It is not the verdict. "
                            : "")
                    + "A small p means that the effects are not all equal. It does not say which of them differ, nor"
                    + " that the covariates in the rules cause the difference.");
        }
    }

    private void best(Section section, BestSubgroup best) {
        Effect plain = result.subgroups().get(best.subgroup() - 1).effect();
        Interval hybrid = best.hybrid();

        section.table(
                        1,
                        List.of("Estimate for subgroup " + best.subgroup(), measure.heading(), "95% CI"),
                        List.of(
                                estimate(
                                        "Corrected: the one to quote",
                                        hybrid.estimate(),
                                        hybrid.lower(),
                                        hybrid.upper()),
                                estimate(
                                        narrative.holdsOut() ? "Uncorrected" : "Corrected for the search alone",
                                        plain.estimate(),
                                        plain.lower(),
                                        plain.upper())))
                .note("The best of several estimates tends to be a lucky one. The hybrid correction allows for that"
                        + " (Andrews, Kitagawa and McCloskey 2024), and changes little when the lead is wide.");
    }

    private Section contrasts(Section section) {
        List<List<String>> rows = new ArrayList<>();
        for (Subgroup rule : result.subgroups()) {
            Optional<Effect> contrast = rule.contrast();
            rows.add(row(
                    rule,
                    List.of(
                            numbers.effect(contrast.map(Effect::estimate).orElse(Double.NaN)),
                            contrast.map(each -> numbers.interval(each)).orElse(Numbers.UNKNOWN),
                            Numbers.p(rule.contrastP()))));
        }
        return section.heading("Each rule against the other rows")
                .table(2, List.of("#", "Who", "Versus others", "95% CI", "Holm p"), rows)
                .note("The effect in the held-out rows that meet the rule, " + (measure.isRatio() ? "over" : "less")
                        + " the effect in those that do not. The"
                        + " p-values allow for the number of rules; the intervals do not. Since rules overlap, there is no"
                        + " joint test of equal effects and no corrected best subgroup."
                        + (result.evidence().isPresent()
                                ? " This measures these particular rules, and is not the verdict."
                                : ""));
    }

    private List<String> estimate(String name, double estimate, double lower, double upper) {
        return List.of(name, numbers.effect(estimate), numbers.interval(lower, upper));
    }

    private List<String> figures(long treated, long control, Effect effect) {
        String estimate = numbers.effect(effect.estimate());
        String interval = numbers.interval(effect);
        String training = Double.isNaN(effect.trainingEstimate()) ? "" : numbers.effect(effect.trainingEstimate());
        return narrative.hasTrainingEstimates()
                ? List.of(Numbers.count(treated), Numbers.count(control), estimate, interval, training)
                : List.of(
                        Numbers.count(treated),
                        Numbers.count(control),
                        estimate,
                        numbers.effect(effect.standardError()),
                        interval);
    }

    private static List<String> row(Subgroup subgroup, List<String> figures) {
        return Stream.concat(Stream.of(Integer.toString(subgroup.id()), subgroup.description()), figures.stream())
                .toList();
    }

    private static List<String> overallRow(List<String> figures) {
        return Stream.concat(Stream.of("", "Overall, in all rows"), figures.stream())
                .toList();
    }
}
