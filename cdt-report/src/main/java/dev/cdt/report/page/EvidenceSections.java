package dev.cdt.report.page;

import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Result;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.markup.Section;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Ranking;
import java.util.List;

/** The test behind the verdict, and a look at each covariate on its own. */
final class EvidenceSections {
    private EvidenceSections() {}

    static List<Section> of(Result result) {
        return result.evidence()
                .map(evidence -> result.arms().size() > 1
                        ? List.of(ranking(result, evidence))
                        : List.of(ranking(result, evidence), exploration(result)))
                .orElse(List.of());
    }

    private static Section ranking(Result result, Evidence evidence) {
        return new Section("ranking", "The covariates, ranked")
                .paragraph("The verdict comes from one test, on " + new Narrative(result).testedRows()
                        + ", of whether the effect differs with any covariate"
                        + (result.arms().size() > 1 ? ", in any arm" : "") + ". No covariate's p-value is less."
                        + (evidence.found() ? "" : " None passes, so their order may be chance alone."))
                .figure(
                        Chart.RANKING.inline(result),
                        "A filled bar passes the test. " + Ranking.CAVEAT
                                + " So the ranking does not say what causes a difference.");
    }

    private static Section exploration(Result result) {
        return new Section("exploratory", "The effect by covariate (exploratory)")
                .paragraph("These estimates take one covariate at a time, in " + new Narrative(result).testedRows()
                        + ". Their intervals do not allow for how many were looked at, nor for the ranking, so some"
                        + " will stand out by chance. They are not findings to quote.")
                .figure(
                        Chart.RANGES.inline(result),
                        "Exploratory: the effect across each leading covariate's range or categories, on one scale."
                                + " The dashed line is the overall effect; an arrow means that an interval runs off"
                                + " the scale, and n/a that there are too few rows for an estimate.")
                .figure(
                        Chart.COVARIATES.inline(result),
                        "Exploratory: the forest plot by covariate, in the order of the ranking. Compare each interval"
                                + " with the overall effect, at the dashed line, and not with the solid line of no"
                                + " effect. Each estimate is a mean of doubly robust scores, whatever the estimator.");
    }
}
