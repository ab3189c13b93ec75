package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import dev.cdt.testsupport.Browser;
import dev.cdt.testsupport.Typeface;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlannedReportTest {
    private static final String ODD = Example.SCRIPT + " WMW%@".repeat(6);
    private static final Table ROWS = rows();
    private static final Result SEVERAL =
            planned().outcomes("died", "cost").highIsBest(false).build().estimate(ROWS);
    private static final Result TIMES =
            planned().outcome("months").event("died").highIsBest(true).build().estimate(ROWS);

    /** The drug lowers the risk where x is high. One site has three rows. */
    private static Table rows() {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(800).toArray();
        int[] arms = random.ints(800, 0, 2).toArray();
        return Table.of(
                Column.numeric("x", x),
                Column.categorical("arm", arms, List.of("placebo", "the new drug, twice a day")),
                Column.categorical(
                        "site",
                        IntStream.range(0, 800)
                                .map(row -> row < 3 ? 2 : row % 2)
                                .toArray(),
                        List.of(ODD, Example.HEBREW, "tiny")),
                column("died", row -> random.nextDouble() < (arms[row] == 1 && x[row] > 0.5 ? 0.1 : 0.4) ? 1 : 0),
                column("months", row -> random.nextDouble(1, 24)),
                column("cost", row -> 1e6 * (5 + random.nextGaussian())));
    }

    private static Column column(String name, IntToDoubleFunction value) {
        return Column.numeric(name, IntStream.range(0, 800).mapToDouble(value).toArray());
    }

    private static Cdt.Builder planned() {
        return Cdt.builder()
                .treatment("arm")
                .covariates("x")
                .set("nuisance.folds", "2")
                .by("x:0.04,0.5", "site");
    }

    @ParameterizedTest
    @EnumSource(Typeface.class)
    void nothingIsCutOffOverlaidOrInjected(Typeface font, @TempDir Path scratch)
            throws IOException, InterruptedException {
        Map<String, String> pages = new HashMap<>();
        Map.of("several", SEVERAL, "times", TIMES).forEach((name, result) -> {
            pages.put("/" + name + ".html", HtmlReport.render(result));
            HtmlReport.charts(result).forEach((file, svg) -> pages.put("/" + name + "/" + file, svg));
        });
        assertThat(Browser.inspect(pages, 820, font, scratch).faults()).isEmpty();
    }

    @Test
    void theSideThatFavoursAnArmFollowsTheOutcomeAndTheScale() {
        assertThat(HtmlReport.charts(SEVERAL).get("planned.svg"))
                .containsSubsequence("← Favours the new", "Favours placebo →", "← Lower with the new");
        assertThat(HtmlReport.charts(TIMES).get("planned.svg")).contains("← Favours placebo");
        assertThat(HtmlReport.charts(TIMES).get("planned_ratios.svg")).contains("Hazard ratio", "Favours placebo →");
    }

    @Test
    void theTextGivesTheCountsTheTestsAndTheNumberNeededToTreat() {
        PlannedGroup high = SEVERAL.planned().get(0).groups().get(2);
        assertThat(TextReport.summary(SEVERAL).replaceAll("\\s+", " "))
                .contains(
                        "most clearly by x, for died",
                        "allowing for 4 tests",
                        high.effect().treatedEvents().orElseThrow() + " / " + high.treated(),
                        (int) Math.ceil(-1 / high.effect().estimate()) + " for one fewer",
                        "too few rows")
                .doesNotContain("teacher", "held-out");
    }
}
