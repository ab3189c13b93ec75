package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lays out every example's page and charts in a real browser, where inspect.js looks for faults. */
class RenderingTest {
    /** Has each fault once, to show that the inspection finds them. */
    private static final String FAULTY = """
            <meta charset="utf-8"><p style="width:2000px">גיל &lt; 60</p><img src="data:,">
            <svg width="90" height="40"><text x="70" y="15">outside</text>
            <text y="35">one</text><text x="4" y="36">two</text><text y="15">גיל &lt; 6</text></svg>""";

    private static final Map<String, String> PAGES = new LinkedHashMap<>();
    private static Browser.Visit visit;
    private static JsonNode findings;

    @BeforeAll
    static void inspect(@TempDir Path scratch) throws IOException, InterruptedException {
        PAGES.put("/faulty.html", FAULTY);
        for (Example example : Example.values()) {
            PAGES.put(page(example), HtmlReport.render(example.result()));
        }
        for (Example example : List.of(Example.OBSERVATIONAL, Example.MARKUP)) {
            HtmlReport.charts(example.result()).forEach((name, svg) -> PAGES.put("/" + example + "/" + name, svg));
        }
        String frames = PAGES.keySet().stream()
                .map(path -> "<iframe width=820 height=600 src='" + path + "'></iframe>")
                .collect(Collectors.joining());
        try (InputStream script = RenderingTest.class.getResourceAsStream("inspect.js")) {
            PAGES.put(
                    "/",
                    "<!DOCTYPE html><meta charset=utf-8><link rel=icon href='data:,'>" + frames + "<script>"
                            + new String(script.readAllBytes(), StandardCharsets.UTF_8) + "</script>");
        }
        visit = Browser.open("/", PAGES, scratch);
        Matcher output = Pattern.compile("<output>([^<]*)</output>").matcher(visit.dom());
        assertThat(output.find()).as("inspect.js finished").isTrue();
        findings = new ObjectMapper().readTree(URLDecoder.decode(output.group(1), StandardCharsets.UTF_8));
    }

    @Test
    void theInspectionFindsPlantedFaults() {
        assertThat(findings.get("/faulty.html").get("faults").toString())
                .contains(
                        "outside its chart",
                        "overlaps",
                        "wider than",
                        "foreign element",
                        "backwards in p",
                        "backwards in text");
    }

    @Test
    void nothingIsCutOffOverlaidReversedOrInjected() {
        Map<String, String> faults = new TreeMap<>();
        for (String path : PAGES.keySet()) {
            if (!Set.of("/", "/faulty.html").contains(path)) {
                assertThat(findings.get(path).get("labels").asInt()).as(path).isGreaterThan(5);
                if (!findings.get(path).get("faults").isEmpty()) {
                    faults.put(path, findings.get(path).get("faults").toString());
                }
            }
        }
        assertThat(faults).isEmpty();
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
        assertThat(findings.get(page(Example.FOREIGN)).get("command").asText())
                .isEqualTo(Example.FOREIGN.result().provenance().source().get("command"));
    }

    @Test
    void theFindingComesFirst() {
        assertThat(text(Example.OBSERVATIONAL))
                .containsSubsequence(
                        "Finding",
                        "differs by x1",
                        "Subgroups",
                        "Rates and risk ratios",
                        "Test of equal effects",
                        "hybrid",
                        "conditional",
                        "Overlap and balance",
                        "What the teacher predicted",
                        "Stability",
                        "How to repeat this");
    }

    private static String page(Example example) {
        return "/" + example + "/report.html";
    }

    private static String text(Example example) {
        return findings.get(page(example)).get("text").asText();
    }
}
