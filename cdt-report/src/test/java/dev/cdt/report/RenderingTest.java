package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.testsupport.Browser;
import dev.cdt.testsupport.Released;
import dev.cdt.testsupport.Typeface;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Lays out every example's page and charts in a real browser, in a narrow font and in a wide one. */
@ParameterizedClass
@EnumSource(Typeface.class)
class RenderingTest {
    /** Has each fault once, to show that the inspection finds them. */
    private static final String FAULTY = """
            <meta charset="utf-8"><p style="width:2000px">גיל &lt; 60</p><img src="data:,">
            <svg width="90" height="70"><text x="70" y="15">outside</text>
            <text y="35">one</text><text x="4" y="36">two</text><text y="15">גיל &lt; 6</text>
            <rect y="45" width="40" height="25"/><text y="63">too long</text></svg>""";

    private static final Map<String, String> PAGES = pages();
    private static final Map<Typeface, Browser.Visit> VISITS = new EnumMap<>(Typeface.class);

    @Parameter
    Typeface font;

    private Browser.Visit visit;

    private static Map<String, String> pages() {
        Map<String, String> pages = new LinkedHashMap<>(Map.of("/faulty.html", FAULTY));
        for (Example example : Example.values()) {
            pages.put(page(example), HtmlReport.render(example.result()));
        }
        for (Example example :
                List.of(Example.OBSERVATIONAL, Example.MARKUP, Example.WIDE, Example.SPARSE, Example.TIMES)) {
            HtmlReport.charts(example.result()).forEach((name, svg) -> pages.put("/" + example + "/" + name, svg));
        }
        for (Released released : Released.values()) {
            pages.put("/released/" + released + ".html", HtmlReport.render(ReleasedReportsTest.open(released)));
        }
        return pages;
    }

    @BeforeEach
    void inspectOnce(@TempDir Path scratch) throws IOException, InterruptedException {
        if (!VISITS.containsKey(font)) {
            VISITS.put(font, Browser.inspect(PAGES, 820, font, scratch));
        }
        visit = VISITS.get(font);
    }

    @Test
    void theInspectionFindsPlantedFaults() {
        assertThat(visit.faults().get("/faulty.html"))
                .contains(
                        "outside its chart",
                        "overlaps",
                        "spills",
                        "wider than",
                        "foreign element",
                        "backwards in p",
                        "backwards in text");
    }

    @Test
    void nothingIsCutOffOverlaidReversedOrInjected() {
        Map<String, String> faults = visit.faults();
        faults.remove("/faulty.html");
        assertThat(faults).isEmpty();
        assertThat(visit.pages())
                .hasSize(PAGES.size())
                .allSatisfy(page -> assertThat(page.get("labels").asInt()).isGreaterThan(4));
    }

    @Test
    void thePagesFetchNothing() {
        assertThat(visit.requests()).containsExactlyInAnyOrderElementsOf(PAGES.keySet());
    }

    @Test
    void namesAreShownAsTyped() {
        assertThat(text(Example.MARKUP)).contains(Example.SCRIPT + " < ", "</title><b>y", "]]>&amp;");
        assertThat(text(Example.FOREIGN)).contains(Example.HEBREW + " >= ");
    }

    @Test
    void theCommandIsCopiedAsItWasGiven() {
        assertThat(visit.pages().get(page(Example.FOREIGN)).get("command").asText())
                .isEqualTo(Example.FOREIGN.result().provenance().source().get("command"));
    }

    @Test
    void theFindingComesFirst() {
        assertThat(text(Example.OBSERVATIONAL))
                .containsSubsequence(
                        "Finding",
                        "most clearly by x1",
                        "Subgroups",
                        "Events and rates",
                        "Held-out comparison",
                        "The best subgroup",
                        "The covariates, ranked",
                        "The effect by covariate (exploratory)",
                        "Overlap and balance",
                        "What the teacher predicted",
                        "Stability",
                        "How to repeat this");
    }

    private static String page(Example example) {
        return "/" + example + "/report.html";
    }

    private String text(Example example) {
        return visit.pages().get(page(example)).get("text").asText();
    }
}
