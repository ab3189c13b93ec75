package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.testsupport.Browser;
import dev.cdt.testsupport.Typeface;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScalesReportTest {
    private static final int COUNT = 2400;
    private static final Table ROWS = rows();
    private static final Result DIFFERENCE = analysis("spend").build().fit(ROWS);
    private static final Result RATIO = analysis("spend").scale("ratio").build().fit(ROWS);
    private static final Result HAZARD = analysis("months")
            .event("died")
            .scale("hazard")
            .by("x:0.5")
            .highIsBest(true)
            .build()
            .fit(ROWS);
    private static final Result COMPLIERS = analysis("score")
            .treatment("took")
            .instrument("arm")
            .by("risk:1")
            .build()
            .fit(ROWS);

    /** Spending rises by half for all. The hazard falls, and the score rises, where x is high. No one at high risk complies. */
    private static Table rows() {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(COUNT).toArray();
        Column risk = column("risk", row -> random.nextGaussian());
        Column arm = column("arm", row -> random.nextInt(2));
        Column took =
                column("took", row -> random.nextDouble() < (risk.get(row) < 1 && arm.get(row) == 1 ? 0.8 : 0) ? 1 : 0);
        Column due = column(
                "due",
                row -> random.nextExponential() / Math.exp(risk.get(row) - (x[row] > 0.5 ? 1.2 * arm.get(row) : 0)));
        Column followed = column("followed", row -> random.nextDouble(0.5, 4));
        return Table.of(
                Column.numeric("x", x),
                risk,
                arm,
                took,
                column(
                        "spend",
                        row -> 1000
                                * Math.exp(0.5 * risk.get(row))
                                * (1 + 0.5 * arm.get(row))
                                * random.nextDouble(0.5, 1.5)),
                column("months", row -> Math.min(due.get(row), followed.get(row))),
                column("died", row -> due.get(row) < followed.get(row) ? 1 : 0),
                column("score", row -> (x[row] > 0.5 ? 3 * took.get(row) : 0) + random.nextGaussian()));
    }

    private static Column column(String name, IntToDoubleFunction value) {
        return Column.numeric(name, IntStream.range(0, COUNT).mapToDouble(value).toArray());
    }

    private static Cdt.Builder analysis(String outcome) {
        return Cdt.builder()
                .outcome(outcome)
                .treatment("arm")
                .covariates("x", "risk")
                .teacher("grf")
                .set("grf.trees", "50")
                .set("nuisance.folds", "3")
                .bootstraps(0);
    }

    private static String text(Result result) {
        return TextReport.summary(result).replaceAll("\\s+", " ");
    }

    @Test
    void aConstantLiftIsSaidToDifferOnOneScaleOnly() {
        assertThat(text(DIFFERENCE))
                .contains(
                        "the mean difference varies among these subgroups, but the ratio of means does not clearly",
                        "--scale ratio");
        assertThat(text(RATIO))
                .contains(
                        "as a ratio",
                        "no evidence that the ratio of means differs",
                        "the mean difference varies across the covariates",
                        "raises spend")
                .doesNotContain("standard error");
    }

    @Test
    void aHazardRatioBelowOneLowersTheHazardAndIsBestWhereALongTimeIs() {
        assertThat(text(HAZARD))
                .contains(
                        "evidence that the hazard ratio differs",
                        "lowers the hazard of the event",
                        "Lowest hazard ratio: subgroup 2")
                .doesNotContain("An effect is the difference");
        assertThat(HtmlReport.charts(HAZARD).get("planned.svg")).contains("← Favours treatment");
        assertThat(HtmlReport.charts(HAZARD).get("forest.svg"))
                .contains("treated over control")
                .doesNotContain(">0<");
    }

    @Test
    void anInstrumentGivesAssignmentAndComplianceAndOwnsToAnUnboundedInterval() {
        assertThat(text(COMPLIERS))
                .contains(
                        "in those who comply with arm = 1 versus 0",
                        "Assignment and compliance",
                        "(unbounded)",
                        "if assigned to treatment",
                        "solely through what is taken");
    }

    @Test
    void nothingIsCutOffOrOverlaid(@TempDir Path scratch) throws IOException, InterruptedException {
        Map<String, String> pages = new HashMap<>();
        Map.of("ratio", RATIO, "hazard", HAZARD, "compliers", COMPLIERS)
                .forEach((name, result) -> pages.put("/" + name + ".html", HtmlReport.render(result)));
        assertThat(Browser.inspect(pages, 820, Typeface.LIBERATION_SANS, scratch)
                        .faults())
                .isEmpty();
    }
}
