package dev.cdt.report;

import dev.cdt.engine.result.Result;
import dev.cdt.report.chart.Chart;
import dev.cdt.report.page.Page;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A result as a web page and as charts. Both need nothing but the result, so a stored one will do, and the same result
 * gives the same text. Wording and layout may change between releases. Safe to call from any thread.
 */
public final class HtmlReport {
    private HtmlReport() {}

    /** One HTML document, to be saved as UTF-8, with its charts inside. It has no scripts and fetches nothing. */
    public static String render(Result result) {
        return Page.render(result);
    }

    /**
     * The page's charts as standalone SVG documents, to be saved as UTF-8, by file name (such as "forest.svg") and in
     * the page's order. A chart that the result gives nothing for is left out.
     */
    public static Map<String, String> charts(Result result) {
        Map<String, String> files = new LinkedHashMap<>();
        for (Chart chart : Chart.values()) {
            chart.draw(result).ifPresent(canvas -> files.put(chart.fileName(), canvas.toFile()));
        }
        return Collections.unmodifiableMap(files);
    }

    /** Every name that {@link #charts} can use, so that a caller can clear an earlier result's charts away. */
    public static List<String> chartNames() {
        return Arrays.stream(Chart.values()).map(Chart::fileName).toList();
    }
}
