package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.engine.result.Result;
import dev.cdt.report.wording.Advice;
import java.util.List;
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
    void underABudgetTheRivalIsARandomShare() {
        Advice advice = Advice.of(Example.ARMS.result()).orElseThrow();
        assertThat(advice.lead()).contains("to a random 60%");
        assertThat(advice.value()).contains("within a budget of 60%");
    }
}
