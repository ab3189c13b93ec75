package dev.cdt.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.engine.result.Effect;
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
        assertThat(HtmlReport.charts(Example.OBSERVATIONAL.result()).keySet())
                .containsExactlyElementsOf(HtmlReport.chartNames());
        assertThat(HtmlReport.charts(Example.FOUR.result()))
                .containsKey("tree.svg")
                .doesNotContainKey("overlap.svg");
        assertThat(HtmlReport.charts(Example.NO_SUBGROUPS.result())).doesNotContainKey("tree.svg");
        assertThat(HtmlReport.charts(Example.RULES.result())).doesNotContainKey("tree.svg");
    }

    @ParameterizedTest
    @CsvSource({
        "NO_SUBGROUPS, no evidence that the effect differs",
        "NO_SUBGROUPS, the treatment raises y",
        "FOUR, 'differs by x1 and x2, giving 4 subgroups. The held-out rows confirm a difference'",
        "FOUR, Highest effect: subgroup 4",
        "FOUR, It is not evidence that the effect differs",
        "MANY, reports subgroups even when the effect is the same for everyone",
        "RULES, Rules may overlap",
        "OBSERVATIONAL, the treatment appears to raise the rate of y",
        "OBSERVATIONAL, causal only if",
        "UNKNOWNS, could not test the difference"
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
                            numbers.effect(effect.standardError()),
                            numbers.effect(effect.lower()) + " to " + numbers.effect(effect.upper())));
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
