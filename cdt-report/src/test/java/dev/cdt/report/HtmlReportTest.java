package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.Node;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.report.wording.Numbers;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class HtmlReportTest {
    @ParameterizedTest
    @EnumSource(Example.class)
    void everyChartIsWellFormedAndNoFigureIsGarbled(Example example) throws Exception {
        Map<String, String> charts = HtmlReport.charts(example.result());
        assertThat(HtmlReport.chartNames()).containsAll(charts.keySet());
        for (String chart : charts.values()) {
            assertThat(parse(chart).getDocumentElement().getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
        }
        assertThat(HtmlReport.render(example.result()) + TextReport.render(example.result()))
                .doesNotContain("NaN", "Infinity", "null", "Optional", "\u202E", "\u0000");
    }

    @ParameterizedTest
    @EnumSource(Example.class)
    void aStoredResultGivesTheSamePage(Example example) {
        Result stored = Result.fromDocument(example.result().toDocument());
        assertThat(HtmlReport.render(stored)).isEqualTo(HtmlReport.render(example.result()));
    }

    @Test
    void chartsFollowWhatTheResultHas() {
        assertThat(HtmlReport.charts(Example.TIMES.result()).keySet())
                .containsExactlyElementsOf(HtmlReport.chartNames().stream()
                        .filter(name -> !name.equals("targeting.svg")
                                && !name.equals("gain.svg")
                                && !name.startsWith("planned"))
                        .toList());
        assertThat(HtmlReport.charts(Example.POLICY.result())).containsKeys("targeting.svg", "gain.svg");
        assertThat(HtmlReport.charts(Example.ARMS.result()))
                .doesNotContainKeys("targeting.svg", "ranges.svg", "covariates.svg")
                .hasEntrySatisfying("teacher.svg", svg -> assertThat(svg).contains("(b versus a)"));
        assertThat(HtmlReport.charts(Example.FOUR.result()))
                .containsKey("tree.svg")
                .doesNotContainKeys("overlap.svg", "survival.svg");
        assertThat(HtmlReport.charts(Example.NO_SUBGROUPS.result())).doesNotContainKey("tree.svg");
        assertThat(HtmlReport.charts(Example.RULES.result())).doesNotContainKey("tree.svg");
    }

    @ParameterizedTest
    @CsvSource({
        "NO_SUBGROUPS, no evidence that the effect differs",
        "NO_SUBGROUPS, the treatment raises y",
        "FOUR, 'give 4 subgroups, by x1 and x2. They are confirmed'",
        "FOUR, Highest effect: subgroup 4",
        "FOUR, It is not evidence that the effect differs",
        "MANY, reports subgroups even when the effect is the same for everyone",
        "RULES, Rules may overlap",
        "OBSERVATIONAL, the treatment appears to raise the rate of y",
        "OBSERVATIONAL, a hidden confounder would have to account for",
        "OBSERVATIONAL, For a subgroup's effect it would take",
        "ARMS, an arm's overall effect",
        "UNKNOWNS, There is evidence that the effect differs",
        "FOUR, A covariate that only goes with a moderator can rank high too"
    })
    void textAndPageSayTheSame(Example example, String words) {
        assertThat(HtmlReport.render(example.result())).contains(words);
        assertThat(TextReport.render(example.result()).replace('\n', ' ')).contains(words);
    }

    @Test
    void theTableGivesEachSubgroupItsOwnFigures() {
        Result result = Example.FOUR.result();
        Numbers numbers = new Numbers(result);
        String page = HtmlReport.render(result).replaceAll("(<[^>]*>)+", "|");
        for (Subgroup subgroup : result.subgroups()) {
            Effect effect = subgroup.effect();
            assertThat(page)
                    .contains(String.join(
                            "|",
                            Integer.toString(subgroup.id()),
                            subgroup.description().replace("<", "&lt;").replace(">", "&gt;"),
                            Long.toString(subgroup.treated()),
                            Long.toString(subgroup.control()),
                            numbers.effect(effect.estimate()),
                            numbers.effect(effect.lower()) + " to " + numbers.effect(effect.upper()),
                            numbers.effect(effect.trainingEstimate())));
        }
    }

    @Test
    void theForestPlotsIntervalsCanBeReadOffItsAxis() throws Exception {
        Result result = Example.FOUR.result();
        Document chart = parse(HtmlReport.charts(result).get("forest.svg"));
        List<Element> ticks = elements(chart, "text", "text-anchor", "middle").stream()
                .filter(text -> !text.hasAttribute("font-weight")
                        && text.getTextContent().matches("-?[\\d.]+"))
                .toList();
        Element first = ticks.get(0);
        Element last = ticks.get(ticks.size() - 1);
        double origin = Double.parseDouble(first.getTextContent());
        double perPixel = (Double.parseDouble(last.getTextContent()) - origin) / (at(last, "x") - at(first, "x"));
        List<Element> intervals = elements(chart, "line", "stroke-width", "1.6");
        assertThat(intervals).hasSize(4);
        for (int i = 0; i < 4; i++) {
            Effect effect = result.subgroups().get(i).effect();
            assertThat(origin + perPixel * (at(intervals.get(i), "x1") - at(first, "x")))
                    .isCloseTo(effect.lower(), within(perPixel));
            assertThat(origin + perPixel * (at(intervals.get(i), "x2") - at(first, "x")))
                    .isCloseTo(effect.upper(), within(perPixel));
        }
    }

    @Test
    void oneVastIntervalEndsInArrowsAndLeavesTheOthersReadable() throws Exception {
        Map<String, Object> document = new LinkedHashMap<>(Example.FOUR.result().toDocument());
        List<Object> subgroups = new ArrayList<>((List<?>) document.get("subgroups"));
        Map<Object, Object> vague = new LinkedHashMap<>((Map<?, ?>) subgroups.get(0));
        vague.putAll(Map.of("lower", -900.0, "upper", 900.0));
        subgroups.set(0, vague);
        document.put("subgroups", subgroups);
        String svg = HtmlReport.charts(Result.fromDocument(document)).get("forest.svg");
        assertThat(svg).containsPattern("-900[.0]* to 900");
        Document chart = parse(svg);
        assertThat(chart.getElementsByTagName("polygon").getLength())
                .as("two arrows and the diamond")
                .isEqualTo(3);
        assertThat(elements(chart, "line", "stroke-width", "1.6"))
                .allMatch(line -> at(line, "x2") - at(line, "x1") > 15);
    }

    @Test
    void aLargeTreeShowsEveryNode() throws Exception {
        Result result = Example.MANY.result();
        assertThat(result.subgroups()).hasSizeGreaterThan(30);
        Document chart = parse(HtmlReport.charts(result).get("tree.svg"));
        assertThat(elements(chart, "text", "text-anchor", "start").stream().map(Element::getTextContent))
                .containsSubsequence(result.tree().stream().map(Node::label).toList());
    }

    @Test
    void theRankingsBarsAreAsLongAsTheEvidenceAndFilledIfTheyPass() throws Exception {
        Result result = Edits.withP(Example.FOUR.result(), 0, 1e-4, 0.1, 1);
        Document chart = parse(HtmlReport.charts(result).get("ranking.svg"));
        List<Element> bars = elements(chart, "rect", "height", "10");
        double decade = at(bars.get(0), "width") / 10;
        assertThat(bars)
                .extracting(bar -> Math.round(at(bar, "width") / decade))
                .containsExactly(10L, 4L, 1L, 0L);
        assertThat(bars)
                .extracting(bar -> bar.getAttribute("fill").equals("#ffffff"))
                .containsExactly(false, false, true, true);
        Element level = elements(chart, "line", "stroke-dasharray", "4 3").get(0);
        assertThat((at(level, "x1") - at(bars.get(0), "x")) / decade).isCloseTo(1.301, within(0.01));
    }

    @Test
    void theRangesIntervalsCanBeReadOffTheirAxis() throws Exception {
        Result result = Example.FOUR.result();
        Document chart = parse(HtmlReport.charts(result).get("ranges.svg"));
        List<Element> ticks = elements(chart, "text", "text-anchor", "end");
        double origin = Double.parseDouble(ticks.get(0).getTextContent());
        double perPixel = (Double.parseDouble(ticks.get(1).getTextContent()) - origin)
                / (at(ticks.get(1), "y") - at(ticks.get(0), "y"));
        // A label's baseline is 4 pixels below its tick.
        double start = at(ticks.get(0), "y") - 4;
        List<Element> intervals = elements(chart, "line", "stroke-width", "1.6");
        assertThat(intervals).hasSize(12);
        List<Band> bands = result.evidence().orElseThrow().covariates().get(0).groups();
        for (int i = 0; i < 4; i++) {
            Effect effect = bands.get(i).effect();
            assertThat(origin + perPixel * (at(intervals.get(i), "y1") - start))
                    .isCloseTo(effect.lower(), within(-perPixel));
            assertThat(origin + perPixel * (at(intervals.get(i), "y2") - start))
                    .isCloseTo(effect.upper(), within(-perPixel));
        }
    }

    @Test
    void theForestByCovariateGivesEachBandItsOwnFigures() {
        Result result = Example.SPARSE.result();
        Numbers numbers = new Numbers(result);
        List<String> expected = new ArrayList<>(List.of("(exploratory)"));
        for (Moderator covariate : result.evidence().orElseThrow().covariates()) {
            expected.add("|" + covariate.feature() + " (rank ");
            for (Band band : covariate.groups()) {
                Effect effect = band.effect();
                expected.add(band.treated() + " / " + band.control() + "|" + numbers.effect(effect.estimate()) + "|"
                        + numbers.interval(effect.lower(), effect.upper()));
            }
        }
        assertThat(words(result, "covariates.svg"))
                .containsSubsequence(expected)
                .containsPattern("\\|in any other category\\|\\d / \\d\\|n/a\\|n/a")
                .containsPattern("\\|is missing\\|\\d / \\d\\|n/a\\|n/a")
                .containsPattern("\\|&gt;= [-.\\d]+ and &lt; [-.\\d]+\\|")
                .contains("|a and b|");
    }

    @Test
    void onlyNeighboursInARangeAreJoinedAndABandWithoutAnEstimateSaysSo() throws Exception {
        Result result = Example.SPARSE.result();
        assertThat(words(result, "ranges.svg"))
                .contains("(exploratory)", "|is missing (n/a)|", "|(the rest) (n/a)|", "|(the rest)|");
        assertThat(elements(parse(HtmlReport.charts(result).get("ranges.svg")), "line", "stroke", "#1f4e79"))
                .filteredOn(line -> at(line, "x1") != at(line, "x2"))
                .hasSize(3);
    }

    @Test
    void ofManyCovariatesTheChartsShowTheFirstAndSayHowMany() {
        Result result = Example.CROWD.result();
        assertThat(words(result, "ranking.svg"))
                .contains("Top 12 of 500", "|x12|")
                .doesNotContain("x13");
        assertThat(words(result, "ranges.svg")).contains("|x5 (").doesNotContain("x6");
        assertThat(words(result, "covariates.svg"))
                .contains("Top 20 of 500", "|x20 (")
                .doesNotContain("x21");
    }

    private static String words(Result result, String chart) {
        return Objects.requireNonNull(HtmlReport.charts(result).get(chart)).replaceAll("(<[^>]*>\\s*)+", "|");
    }

    private static double at(Element element, String attribute) {
        return Double.parseDouble(element.getAttribute(attribute));
    }

    private static List<Element> elements(Document chart, String name, String attribute, String value) {
        NodeList all = chart.getElementsByTagName(name);
        return IntStream.range(0, all.getLength())
                .mapToObj(i -> (Element) all.item(i))
                .filter(element -> element.getAttribute(attribute).equals(value))
                .toList();
    }

    private static Document parse(String svg) throws Exception {
        return DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)));
    }
}
