package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.engine.result.Result;
import dev.cdt.report.wording.Advice;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdviceTest {
    @ParameterizedTest
    @CsvSource({
        "0.01, 2, Targeting beats one action",
        "-0.01, 2, Targeting is no better than one action",
        "-2, -0.01, Targeting these subgroups is worse"
    })
    void onlyAnIntervalClearOfZeroSaysThatTargetingPays(double lower, double upper, String lead) {
        Result result =
                Edits.with(Edits.with(Example.POLICY.result(), "policy.gain.lower", lower), "policy.gain.upper", upper);
        assertThat(TextReport.summary(result)).contains(lead);
        assertThat(HtmlReport.render(result)).contains(lead);
    }

    @Test
    void aCaveatQualifiesIt() {
        Result result = Edits.with(Example.POLICY.result(), "caveats", List.of("Rows repeat."));
        assertThat(Advice.of(result).orElseThrow().lead()).startsWith("Taken at face value, targeting");
    }

    @Test
    void aCutThatThePolicyAddedIsNeverConfirmed() {
        Result result = Edits.with(
                Example.POLICY.result(),
                "policy.addedCuts",
                Map.of(
                        "features",
                        List.of("x1"),
                        "parts",
                        List.of(1, 2),
                        "effectSubgroups",
                        1,
                        "effectFeatures",
                        List.of()));
        for (String report : List.of(TextReport.summary(result), HtmlReport.render(result))) {
            assertThat(report.replaceAll("\\s+", " "))
                    .contains("still divides people by", "cut for the policy, and no finding")
                    .doesNotContain("are confirmed", "estimates run from");
        }
    }

    @Test
    void theCostThatBreaksEvenIsInMoneyAndFollowsTheDirection() {
        Result result = Edits.with(Example.POLICY.result(), "policy.outcomeValue", 100);
        for (Map.Entry<String, Double> figure :
                Map.of("estimate", 0.5, "se", 0.1, "lower", 0.3, "upper", 0.7).entrySet()) {
            result = Edits.with(result, "overall." + figure.getKey(), figure.getValue());
        }
        assertThat(Advice.of(result).orElseThrow().value())
                .contains(
                        "at a value of 100 for a rise of 1 in y",
                        "everyone breaks even at a cost of 50 (95% CI 30 to 70)");
        assertThat(Advice.of(Edits.with(result, "policy.direction", "low"))
                        .orElseThrow()
                        .value())
                .contains("everyone shows no gain even if it is free: -50 (95% CI -70 to -30)");
    }

    @Test
    void theGainIsDrawnUnlessTheResultWasStoredWithoutIt() {
        assertThat(HtmlReport.render(Example.ARMS.result())).contains("Share of people treated");
        Result stored = Edits.with(Edits.with(Example.POLICY.result(), "policy.curve", null), "policy.breakEven", null);
        assertThat(HtmlReport.render(stored)).contains("Who gets what").doesNotContain("Share of people treated");
    }

    @Test
    void underABudgetTheRivalIsARandomShare() {
        Advice advice = Advice.of(Example.ARMS.result()).orElseThrow();
        assertThat(advice.lead()).contains("to a random 60%");
        assertThat(advice.value()).contains("within a budget of 60%");
    }
}
