package dev.cdt.report.chart;

import dev.cdt.engine.result.Result;
import dev.cdt.report.markup.Tag;
import dev.cdt.report.wording.Narrative;
import java.util.Locale;
import java.util.Optional;

/** The charts that a result may have. */
public enum Chart {
    GAIN,
    TARGETING,
    TREE,
    FOREST,
    PLANNED,
    PLANNED_RATIOS,
    SURVIVAL,
    RANKING,
    RANGES,
    COVARIATES,
    SENSITIVITY,
    QUARTERS,
    OVERLAP,
    BALANCE,
    TEACHER,
    STABILITY,
    FEATURES;

    public String fileName() {
        return name().toLowerCase(Locale.ROOT) + ".svg";
    }

    /** The chart for a page; empty as for {@link #draw}. */
    public Optional<Tag> inline(Result result) {
        return draw(result).map(Canvas::toInline);
    }

    /** Empty if the result has nothing for this chart. */
    public Optional<Canvas> draw(Result result) {
        String firstArm = new Narrative(result).firstArm();
        return switch (this) {
            case RANGES, COVARIATES -> firstArm.isEmpty() ? plot(result) : Optional.empty();
            case OVERLAP, BALANCE, TEACHER, STABILITY, FEATURES ->
                plot(result).map(canvas -> canvas.subtitled(firstArm));
            default -> plot(result);
        };
    }

    private static Optional<Result> searchedFor(Result result) {
        return Optional.of(result).filter(own -> !new Narrative(own).isGiven());
    }

    private Optional<Canvas> plot(Result result) {
        return switch (this) {
            case GAIN -> result.policy().flatMap(GainChart::draw);
            case TARGETING -> result.targeting().map(TargetingChart::draw);
            case TREE -> TreeChart.draw(result);
            case FOREST -> searchedFor(result).map(ForestPlot::draw);
            case PLANNED -> PlannedPlot.draw(result, false);
            case PLANNED_RATIOS -> PlannedPlot.draw(result, true);
            case SURVIVAL -> result.survival().map(survival -> SurvivalChart.draw(result, survival));
            case RANKING -> result.evidence().map(RankingChart::draw);
            case RANGES -> result.evidence().flatMap(evidence -> RangeChart.draw(result, evidence));
            case COVARIATES -> result.evidence().map(evidence -> ForestPlot.byCovariate(result, evidence));
            case SENSITIVITY -> SensitivityChart.draw(result);
            case QUARTERS -> ForestPlot.byQuarter(result);
            case OVERLAP -> result.overlap().map(OverlapChart::draw);
            case BALANCE -> BalanceChart.draw(result);
            case TEACHER -> searchedFor(result).map(TeacherChart::draw);
            case STABILITY -> DepthChart.stability(result);
            case FEATURES -> DepthChart.features(result);
        };
    }
}
