package dev.cdt.report.page;

import dev.cdt.engine.result.Result;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.markup.Section;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Scoreboard;
import java.util.ArrayList;
import java.util.List;

/** The checks behind the estimates: whether the arms compare, what the teacher predicted, and how stable that is. */
final class DiagnosticSections {
    private DiagnosticSections() {}

    static List<Section> of(Result result) {
        Narrative narrative = new Narrative(result);
        List<Section> sections = new ArrayList<>();
        if (result.sensitivity().isPresent()) {
            sections.add(sensitivity(result));
        }
        if (!narrative.overlap().isEmpty()) {
            sections.add(comparability(result, narrative));
        }
        Scoreboard.of(result)
                .ifPresent(board -> sections.add(new Section("scoreboard", board.heading())
                        .table(board.wordColumns(), board.table())
                        .note(board.note())));
        if (!narrative.isGiven()) {
            sections.add(teacher(result, narrative));
        }
        if (!result.stability().isEmpty()) {
            sections.add(stability(result));
        }
        return sections;
    }

    private static Section sensitivity(Result result) {
        return new Section("sensitivity", "Sensitivity to hidden confounding")
                .paragraph(
                        "The effects are causal only if the covariates include everything that drives both"
                                + " treatment and outcome. No data can show that, but they can show how much would have to be missing.")
                .figure(
                        Chart.SENSITIVITY.inline(result),
                        "A bar ends at the share of the unexplained variation, in both outcome and treatment, that a"
                                + " hidden confounder needs to bring the estimate to no effect. The filled part is enough"
                                + " to bring the interval there. The upright mark is the strongest measured covariate, had"
                                + " it been left out: a hidden one as strong could undo an effect whose bar ends before it.");
    }

    private static Section comparability(Result result, Narrative narrative) {
        Section section = new Section("overlap", "Overlap and balance");
        narrative.overlap().forEach(section::paragraph);
        return section.figure(
                        Chart.OVERLAP.inline(result),
                        "Rows in each arm, by propensity" + narrative.firstArm()
                                + ". Where one arm has few rows, the comparison rests on a few"
                                + " heavy weights or on the outcome model.")
                .figure(
                        Chart.BALANCE.inline(result),
                        "Differences between the arms" + narrative.firstArm()
                                + ", in standard deviations, before and after inverse-propensity"
                                + " weighting. Within the dashed lines at 0.1 is usually called balanced. This says"
                                + " nothing of covariates that were not measured.");
    }

    private static Section teacher(Result result, Narrative narrative) {
        return new Section("teacher", "What the teacher predicted" + narrative.firstArm())
                .paragraph(narrative
                                .idleTeacher()
                                .orElse("The teacher (" + narrative.teacher()
                                        + ") predicts an effect for each training row, and the student ("
                                        + result.student()
                                        + ") sums those up as rules.")
                        + new Measure(result)
                                .predictions()
                                .map(text -> " " + text)
                                .orElse("") + " " + narrative.studentFit())
                .figure(
                        Chart.TEACHER.inline(result),
                        "Boxes span the middle half of the predictions, with a bar at the median; lines span them all."
                                + " Predictions vary even when the true effect does not, and teachers shrink real"
                                + " differences, so they are not estimates to quote.");
    }

    private static Section stability(Result result) {
        return new Section("stability", "Stability" + new Narrative(result).firstArm())
                .paragraph(Narrative.STABILITY_CAVEAT)
                .figure(
                        Chart.STABILITY.inline(result),
                        "The subgroup similarity index (SSI) of trees grown on pairs of bootstrap samples and cut at"
                                + " each depth: 1 if they always group the rows alike, near 0 if they never do. Its use"
                                + " is to compare teachers.")
                .figure(
                        Chart.FEATURES.inline(result),
                        "The share of the bootstrap trees of " + result.teacher() + " that split on each covariate at"
                                + " each depth. These trees are grown in full whether or not the effect differs, so some"
                                + " covariate always comes first.");
    }
}
