package dev.cdt.report;

import static dev.cdt.report.Edits.with;
import static dev.cdt.report.Edits.withP;
import static dev.cdt.report.Edits.withSources;
import static dev.cdt.report.VerdictTest.omits;
import static dev.cdt.report.VerdictTest.says;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Result;
import dev.cdt.report.wording.Numbers;
import dev.cdt.testsupport.Released;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the reports say of risk, of the teacher's score and of the teachers' accuracy. */
class SourcesTest {
    @ParameterizedTest
    @CsvSource({
        "0.01, 0.9, It shows in the predicted value of y, the predicted value of y",
        "0.9, 0.01, It shows in the teacher's score, the teacher's score",
        "0.02, 0.01, It shows in the predicted value of y and the teacher's score, the teacher's score",
        "0.06, 0.07, 'It shows only when the set of covariates, the predicted value of y and', the predicted value of y"
    })
    void evidenceThatNoCovariateShowsNamesNone(double risk, double teacher, String source, String score) {
        Result result = withSources(Example.NO_SUBGROUPS.result(), 0.01, 0.7, risk, teacher);
        List<Band> bands = (risk < teacher ? result.byRisk() : result.byTeacher())
                .orElseThrow()
                .bands();
        Function<Band, String> figure = band -> new Numbers(result)
                .withInterval(
                        band.effect().estimate(),
                        band.effect().lower(),
                        band.effect().upper());
        says(
                result,
                "There is evidence that the effect differs (p = 0.010). " + source,
                "in no single covariate.",
                "No small tree describes the difference",
                figure.apply(bands.get(0)) + " in the lowest quarter of " + score + ", and "
                        + figure.apply(bands.get(3)) + " in the highest.");
        omits(result, "most clearly by", "--recipe whole");
        assertThat(HtmlReport.render(result)).contains("None passes, so their order may be chance alone.");
    }

    @Test
    void aSearchOfAllRowsDoesNotBlameItsCutsForADiffuseEffect() {
        Result result = withSources(Example.ONE_COVARIATE.result(), 0.01, 0.7, 0.01, 1);
        says(result, "No small tree describes");
        omits(result, "No cut leaves");
    }

    @Test
    void aCovariateThatPassesIsNamedBesideAClearerRisk() {
        Result result = with(
                withP(withSources(Example.NO_SUBGROUPS.result(), 0.001, 0.1, 0.001, 1), 0.04), "evidence.p", 0.001);
        says(
                result,
                "most clearly by x1. It differs more clearly with the predicted value of y",
                "Try --recipe whole",
                "in the lowest quarter of");
    }

    @ParameterizedTest
    @CsvSource({
        "OBSERVATIONAL, quarter of the predicted chance of y",
        "TIMES, quarter of the predicted time free of the event",
        "TIMES, The lowest quarter is the most at risk",
        "WHOLE_TIMES, quarter of the predicted chance of staying free of the event"
    })
    void riskIsNamedByWhatIsPredicted(Example example, String words) {
        says(example.result(), words);
    }

    @Test
    void theSummaryHasTheTeachersQuartersOnlyWhereTheEffectDiffers() {
        assertThat(TextReport.summary(Example.NO_SUBGROUPS.result()))
                .contains("quarter of the predicted value of y", "Gain (SE)")
                .doesNotContain("teacher's score");
        long scored = Example.FOUR.result().byTeacher().orElseThrow().bands().stream()
                .mapToLong(band -> band.treated() + band.control())
                .sum();
        assertThat(scored).isLessThan(1200);
        says(Example.FOUR.result(), "the quarters count " + Numbers.count(scored) + " of the 1,200 rows tested");
    }

    @ParameterizedTest
    @CsvSource({
        "numeric, 2001.26, 2003.71, 'x1 (mean 2,001.3 against 2,003.7)'",
        "date, 18262.4, 18627.8, x1 (mean 2020-01-01 against 2021-01-01)",
        "duration, 90000, 900000, x1 (mean 1 day against 10 days)",
        "duration, 95, 1000, x1 (mean 2 minutes against 17 minutes)"
    })
    void aTraitIsWrittenAsItsKindIs(String kind, double lowest, double highest, String words) {
        Result result = withSources(Example.NO_SUBGROUPS.result(), 0.01, 0.7, 0.01, 1);
        result = with(
                result,
                "features",
                List.of(Map.of("name", "x1", "kind", kind, "hasMissing", false, "hasUnlisted", false)));
        result = with(
                result,
                "bands.riskTraits",
                List.of(
                        Map.of("feature", "x1", "lowest", lowest, "highest", highest),
                        Map.of("feature", "x2", "category", "F", "lowest", 0.2, "highest", 0.7)));
        says(result, words + " and x2 = F (20% against 70%)");
    }

    @Test
    void theScoreboardHasWeightsOnlyForAStack() {
        Map<String, Object> forest = score("grf", 0.25);
        Result stacked = with(
                with(Example.FOUR.result(), "teacher", "stack"),
                "teachers",
                List.of(forest, score("gp", 0.75), score("stack", 0)));
        assertThat(TextReport.summary(stacked)).containsPattern("grf +0.123 \\(0.046\\) +0.90 \\(0.20\\) +25%");
        says(stacked, "stack (used)", "75%");
        assertThat(HtmlReport.render(stacked)).contains("stack, a weighted sum of grf and gp");
        omits(
                with(with(stacked, "teacher", "grf"), "teachers", List.of(score("grf", 1))),
                "Weight",
                "(used)",
                "weighted sum");
    }

    @Test
    void eachArmHasItsQuartersAndItsScores() {
        Result result = Example.ARMS.result();
        for (String arm : List.of("b", "c")) {
            assertThat(TextReport.summary(result))
                    .containsPattern(arm + " +highest ")
                    .containsPattern(arm + " +grf ");
            assertThat(HtmlReport.charts(result).get("quarters.svg")).contains("for " + arm);
        }
    }

    @ParameterizedTest
    @EnumSource(Released.class)
    void aStoredResultSpeaksOfNoneOfThese(Released released) {
        omits(
                ReleasedReportsTest.open(released),
                "quarter of",
                "Gain (SE)",
                "these sources",
                "single covariate",
                "small tree");
    }

    private static Map<String, Object> score(String teacher, double weight) {
        return Map.of(
                "teacher",
                teacher,
                "gain",
                Map.of("estimate", 0.1234, "se", 0.0456),
                "calibration",
                Map.of("estimate", 0.9, "se", 0.2),
                "weight",
                weight);
    }
}
