package dev.cdt.report.page;

import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Result;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.markup.Section;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Ranking;
import dev.cdt.report.wording.ScoreQuarters;
import dev.cdt.report.wording.Sources;
import java.util.ArrayList;
import java.util.List;

/** The test behind the verdict, and a look at each score and each covariate on its own. */
final class EvidenceSections {
    private EvidenceSections() {}

    static List<Section> of(Result result) {
        List<Section> sections = new ArrayList<>();
        result.evidence().ifPresent(evidence -> {
            Sources sources = new Sources(result, evidence);
            if (!sources.onlyCovariates()) {
                sections.add(sources(result, sources));
            }
            sections.add(ranking(result, evidence, sources));
            if (!ScoreQuarters.of(result).isEmpty()) {
                sections.add(quarters(result));
            }
            if (result.arms().size() <= 1) {
                sections.add(exploration(result));
            }
        });
        return sections;
    }

    private static Section sources(Result result, Sources sources) {
        return new Section("sources", "Where the evidence comes from")
                .paragraph(test(result, "at all") + " It combines these sources.")
                .table(1, sources.table())
                .note(
                        "Each p-value allows for the other sources, and none is less than the verdict's. So the verdict can"
                                + " pass on several sources of which none passes alone.");
    }

    private static String test(Result result, String how) {
        return "The verdict comes from one test, on " + new Narrative(result).testedRows()
                + ", of whether the effect differs " + how + (result.arms().size() > 1 ? ", in any arm" : "") + ".";
    }

    private static Section quarters(Result result) {
        Section section = new Section("quarters", "The effect by risk and by the teacher's score (exploratory)")
                .figure(
                        Chart.QUARTERS.inline(result),
                        "No row's own outcome went into its score. Each interval is for that quarter alone."
                                + method(result)
                                + (result.arms().size() > 1 ? "" : " The dashed line is the overall effect."));
        for (ScoreQuarters score : ScoreQuarters.of(result)) {
            section.heading(score.heading())
                    .table(score.wordColumns(), score.table())
                    .note(score.note());
            if (score.traits().size() > 1) {
                section.table(score.wordColumns(), score.traits()).note(ScoreQuarters.TRAITS);
            }
        }
        return section;
    }

    private static Section ranking(Result result, Evidence evidence, Sources sources) {
        return new Section("ranking", "The covariates, ranked")
                .paragraph((sources.onlyCovariates()
                                ? test(result, "with any covariate") + " No covariate's p-value is less."
                                : "A covariate is judged among the covariates alone, and passes only if the verdict does.")
                        + (evidence.found() && !sources.moderators().isEmpty()
                                ? ""
                                : " None passes, so their order may be chance alone."))
                .figure(
                        Chart.RANKING.inline(result),
                        "A filled bar passes the test. " + Ranking.CAVEAT
                                + " So the ranking does not say what causes a difference.");
    }

    private static Section exploration(Result result) {
        return new Section("exploratory", "The effect by covariate (exploratory)")
                .paragraph("These estimates take one covariate at a time, in " + new Narrative(result).testedRows()
                        + ". Their intervals do not allow for how many were looked at, nor for the ranking, so some"
                        + " will stand out by chance. They are not findings to quote, and have no interaction tests:"
                        + " cdt estimate makes those, for subgroups that were named beforehand.")
                .figure(
                        Chart.RANGES.inline(result),
                        "Exploratory: the effect across each leading covariate's range or categories, on one scale."
                                + " The dashed line is the overall effect; an arrow means that an interval runs off"
                                + " the scale, and n/a that there are too few rows for an estimate.")
                .figure(
                        Chart.COVARIATES.inline(result),
                        "Exploratory: the forest plot by covariate, in the order of the ranking. Compare each interval"
                                + " with the overall effect, at the dashed line, and not with the solid line of no"
                                + " effect." + method(result));
    }

    private static String method(Result result) {
        return new Measure(result).isPlain()
                ? " Each estimate is a mean of doubly robust scores, whatever the estimator."
                : "";
    }
}
