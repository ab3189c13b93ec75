package dev.cdt.report;

import static dev.cdt.report.Edits.with;
import static dev.cdt.report.Edits.withP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.engine.result.Result;
import dev.cdt.testsupport.Released;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each verdict's wording, which the terminal and the page must share. */
class VerdictTest {
    private static final String POINTER = "--recipe whole";

    @Test
    void subgroupsAreConfirmedByHeldOutRowsThatAgree() {
        Result result = withP(Example.FOUR.result(), 0.002, 0.4, 1);
        says(
                result,
                "There is evidence that the effect differs (p = 0.002), most clearly by x1.",
                "The training rows give 4 subgroups, by x1 and x2. They are confirmed: the held-out rows agree with the training rows (p < 0.001).",
                "not for each split",
                "is the estimate in the training rows",
                "Held-out comparison of these subgroups: Wald statistic");
        omits(result, "not confirmed", "no evidence", POINTER, "could have detected", "leave open", "new data");
    }

    @Test
    void aPValueAtTheLevelPassesAndBothOfAPairAreNamed() {
        says(
                withP(Example.FOUR.result(), 0.05, 0.05, 1),
                "(p = 0.050), most clearly by x1 and x2.",
                "They are confirmed");
    }

    @Test
    void aWeakTestOfEqualEffectsDoesNotOverturnAnAgreement() {
        Result result = with(Example.FOUR.result(), "heterogeneity.p", 0.4);
        says(result, "They are confirmed", "p = 0.400. This looks for any difference");
        omits(result, "not confirm", "no evidence");
    }

    @Test
    void heldOutRowsThatDoNotAgreeConfirmNothing() {
        Result unclear = with(Example.FOUR.result(), "replication", Map.of("verdict", "unclear", "p", 0.3));
        says(
                unclear,
                "There is evidence",
                "They are not confirmed: the held-out rows neither",
                "Subgroups (not confirmed)");
        omits(unclear, "are confirmed");
        Result reversed = with(Example.FOUR.result(), "replication", Map.of("verdict", "contradicts", "p", 0.01));
        says(reversed, "The held-out rows contradict them (p = 0.010)", "Subgroups (contradicted)");
        omits(reversed, "confirm", "Highest effect");
    }

    /** Formats 1 and 2 have no training estimates, but their teacher's means give the order. */
    @ParameterizedTest
    @EnumSource(names = {"FOUR", "RULES"})
    void aResultWithoutAReplicationIsJudgedByItsTeachersOrder(Example example) {
        Result stored = with(example.result(), "replication", null);
        says(stored, "confirmed: the held-out rows agree");
        omits(stored, "is the estimate in the training rows");
        for (Result reversed :
                List.of(Edits.withTeacherReversed(stored), with(Edits.withTeacherReversed(stored), "evidence", null))) {
            says(reversed, "The held-out rows contradict them");
            omits(reversed, "confirm", "Highest effect");
        }
        says(with(Example.ARMS.result(), "replication", null), "not confirmed: this result was stored without");
    }

    @Test
    void waiversHeadTheReportAndWhatWasSettledIsPartOfTheFinding() {
        Result result = with(
                with(Example.FOUR.result(), "accepted", List.of("status")),
                "settled",
                List.of("The rows of each id are a cluster."));
        assertThat(outputs(result))
                .allSatisfy(output -> assertThat(output)
                        .containsSubsequence(
                                "Waived check: status.",
                                "1,200 rows used",
                                "The rows of each id are a cluster.",
                                "95% CI"));
        omits(Example.FOUR.result(), "Waived");
    }

    @Test
    void eachTableOfEventsSaysWhoseRowsItCounts() {
        says(Example.OBSERVATIONAL.result(), "Events and rates, in each subgroup's held-out rows", "Adjusted rates");
        says(Example.WHOLE_RATES.result(), "Events and rates, in all of each subgroup's rows", "Corrected rates");
        says(Example.TIMES.result(), "1, held out", "All rows");
        says(Example.WHOLE_TIMES.result(), "1, all its rows", "All rows");
    }

    @Test
    void aStrongHeldOutComparisonConfirmsNothingWithoutTheTest() {
        Result result = withP(Example.FOUR.result(), 0.2, 0.4, 1);
        says(
                result,
                "There is no evidence that the effect differs (p = 0.200).",
                "They are not confirmed.",
                "could have detected",
                "Subgroups (not confirmed)",
                "p < 0.001. That makes them worth testing in new data");
        omits(result, "are confirmed", "There is evidence", POINTER);
        assertThat(List.of("tree.svg", "forest.svg"))
                .allSatisfy(
                        name -> assertThat(HtmlReport.charts(result).get(name)).contains("(not confirmed)"));
    }

    @Test
    void evidenceOfAnotherCovariateDoesNotBearOutASearchOfAllRows() {
        Result result = with(
                Example.WHOLE.result(),
                "evidence.covariates",
                List.of(Map.of("feature", "x3", "p", 0.01, "groups", List.of())));
        says(
                with(result, "evidence.p", 0.01),
                "most clearly by x3.",
                "They are not confirmed: the test points to other covariates.");
    }

    @Test
    void overlappingRulesTakeTheirVerdictFromTheTestToo() {
        says(Example.RULES.result(), "There is evidence", "overlapping rules", "At least one is confirmed");
        says(withP(Example.RULES.result(), 0.3), "no evidence", "They are not confirmed.", "Holm p");
        omits(Example.RULES.result(), "rows confirm");
    }

    @Test
    void uncheckedSubgroupsAreNeverCalledConfirmed() {
        says(Example.MANY.result(), "There is evidence", "reports subgroups even when");
        omits(Example.MANY.result(), "confirm");
        says(withP(Example.MANY.result(), 0.3), "There is no evidence", "These are not confirmed.");
    }

    @Test
    void aModeratorWithoutSubgroupsIsNamedAndPointsToWhole() {
        Result result = withP(Example.NO_SUBGROUPS.result(), 0.01, 1);
        says(result, "most clearly by x1.", "The training rows alone give no subgroups. Try " + POINTER);
        omits(result, "no evidence", "a sample of");
        says(with(result, "validation.found", true), "too few rows were held out to estimate them. Try " + POINTER);
    }

    @Test
    void aTestOfASampleSaysSoAndDoesNotPointToWhole() {
        Result result =
                with(with(Example.NO_SUBGROUPS.result(), "evidence.rows", 420), "validation.mayUseAllRows", false);
        for (double p : new double[] {0.01, 0.5}) {
            says(withP(result, p), "The test is of a sample of 420 of the 600 rows.");
            omits(withP(result, p), POINTER, "all 600 rows");
        }
    }

    @Test
    void aSearchOfAllRowsIsKnownByItsRowsAndNotItsName() {
        says(
                with(Example.WHOLE.result(), "recipe", "ours"),
                "There is evidence",
                "A search of all rows gives",
                "corrected for the search and for having been picked");
        omits(Example.WHOLE.result(), "confirm", "equal effects", "Uncorrected", "student cart");
        assertThat(HtmlReport.render(Example.WHOLE.result())).contains("had no say in the search");
        omits(Example.WHOLE_RATES.result(), "Risk ratio (95% CI)", "n/a<");
    }

    @Test
    void aSearchOfAllRowsCanPassTheTestAndFindNoCut() {
        Result result = withP(Example.ONE_COVARIATE.result(), 0.01);
        says(result, "most clearly by x1.", "No cut leaves enough rows");
        omits(result, POINTER, "no evidence", "training", "held");
    }

    @ParameterizedTest
    @EnumSource(names = {"WHOLE", "WHOLE_RATES", "ONE_COVARIATE"})
    void nothingSpeaksOfASplitThatWasNotMade(Example example) {
        Result result = example.result();
        assertThat(TextReport.render(result) + HtmlReport.render(result) + HtmlReport.charts(result))
                .doesNotContainIgnoringCase("held", "training");
    }

    @ParameterizedTest
    @CsvSource({
        "false, 0.5678, a difference in effect of about 0.57 in y between",
        "false, 12345, 'about 12,000 in y'",
        "true, 0.1234, about 12 percentage points",
        "true, 0.00456, about 0.46 percentage points",
        "true, 1.3, could have missed even a difference of 100 percentage points",
        "false, , small differences take large studies"
    })
    void withNoEvidenceItSaysWhatCouldHaveBeenDetected(boolean binary, Double detectable, String words) {
        Result result = with(Example.NO_SUBGROUPS.result(), "study.binaryOutcome", binary);
        says(with(result, "evidence.detectable", detectable), "There is no evidence", "at a level of 0.001", words);
    }

    @Test
    void theTerminalLeadsWithTheVerdictAndKeepsDiagnosticsForThoseWhoAsk() {
        Result result = Example.FOUR.result();
        assertThat(TextReport.summary(result))
                .containsSubsequence("There is evidence", "Subgroups, with", "Overall effect", "x1", "< 0.001", "x3")
                .doesNotContain("Tree,", "SSI", "teacher's predictions");
        assertThat(TextReport.render(result)).contains("Tree,", "SSI", "teacher's predictions");
        assertThat(TextReport.summary(Example.CROWD.result()))
                .contains("Top 5 of 500", "x5")
                .doesNotContain("x6");
    }

    @Test
    void comparingTeachersBringsTheDiagnosticsBack() {
        List<Object> stability = new ArrayList<>((List<?>)
                Objects.requireNonNull(Example.FOUR.result().toDocument().get("stability")));
        stability.add(Map.of("teacher", "bcf", "depth", 1, "ssi", 0.5));
        assertThat(TextReport.summary(with(Example.FOUR.result(), "stability", stability)))
                .contains("Tree,", Example.FOUR.result().teacher() + " (chosen)", "bcf");
    }

    @ParameterizedTest
    @CsvSource({
        "VALIDATED, The training rows show that the effect differs by",
        "VALIDATED, The held-out rows confirm a difference (p",
        "VALIDATED, Test of equal effects: Wald statistic",
        "PAPER, This recipe reports subgroups even when",
        "RULEFIT, The held-out rows confirm a difference from the other rows",
        "NONE, There is no evidence that the effect differs between subgroups. That does not prove"
    })
    void aReleasedResultKeepsItsFinding(Released released, String words) {
        Result result = ReleasedReportsTest.open(released);
        says(result, words);
        omits(result, "exploratory", "(not confirmed)", "Covariates, by", "ranked");
        assertThat(HtmlReport.charts(result)).doesNotContainKeys("ranking.svg", "ranges.svg", "covariates.svg");
    }

    @Test
    void aReleasedResultIsStillJudgedByItsHeldOutRows() {
        Result result = ReleasedReportsTest.open(Released.VALIDATED);
        says(with(result, "heterogeneity.p", 0.4), "The held-out rows do not confirm a difference (p = 0.400).");
        says(with(result, "heterogeneity", null), "could not test the difference");
    }

    @Test
    void aStoredBestSubgroupIsNotQuotedNearATie() {
        omits(Example.FOUR.result(), "clearly best");
        for (Result tied : List.of(
                with(Example.FOUR.result(), "best.estimate", -30.0),
                with(Example.FOUR.result(), "best.direction", "low"))) {
            says(tied, "No subgroup is clearly best.");
            omits(tied, "est effect: subgroup", "the one to quote");
        }
    }

    static void says(Result result, String... words) {
        assertThat(outputs(result)).allSatisfy(output -> assertThat(output).contains(words));
    }

    static void omits(Result result, String... words) {
        assertThat(outputs(result)).allSatisfy(output -> assertThat(output).doesNotContain(words));
    }

    private static List<String> outputs(Result result) {
        return List.of(
                TextReport.summary(result).replace('\n', ' '),
                HtmlReport.render(result).replace("&lt;", "<").replace("&#39;", "'"));
    }
}
