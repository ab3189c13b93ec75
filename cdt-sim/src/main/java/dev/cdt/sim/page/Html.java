package dev.cdt.sim.page;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The pieces of a page that needs no other file. Text is escaped here; what is named markup is not. */
final class Html {
    private static final String STYLE = """
            body{font:15px/1.45 system-ui,sans-serif;color:#111;background:#fff;margin:2em auto;max-width:1400px;padding:0 1em}
            p{max-width:52em}h2{margin-top:1.8em}h3,caption{font-size:1em;font-weight:600;text-align:left}
            table{border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}
            th,td{padding:2px 6px;text-align:center}th{font-weight:600}
            tr>:first-child,.text td,.text th{text-align:left}.text tr{border-bottom:1px solid #ddd}
            .wide{overflow-x:auto}.flow{display:flex;flex-wrap:wrap;gap:.5em 2em;margin:.5em 0}
            svg{vertical-align:middle}svg text{font-size:11px;fill:#222}.alert{border-left:4px solid #111;padding-left:.7em}
            .shaded td{padding:1px 4px;min-width:1.8em;print-color-adjust:exact}
            """;

    private Html() {}

    static String page(String title, String markup) {
        return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                + "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
                + tag("title", title) + "<style>" + STYLE + "</style></head><body>" + tag("h1", title) + markup
                + "</body></html>\n";
    }

    /** A heading, a note and a figure; nothing if the figure is empty. */
    static String section(String title, String note, String markup) {
        return markup.isEmpty()
                ? ""
                : "\n" + tag("h2", title) + tag("p", note) + "<div class=\"wide\">" + markup + "</div>";
    }

    static String alerts(List<String> sentences) {
        return each(sentences, sentence -> "<p class=\"alert\">" + escape(sentence) + "</p>");
    }

    static String tag(String name, String text) {
        return "<" + name + ">" + escape(text) + "</" + name + ">";
    }

    static String header(List<String> titles) {
        return "<tr>" + each(titles, title -> tag("th", title)) + "</tr>\n";
    }

    static String row(String label, String markup) {
        return "<tr>" + tag("th", label) + markup + "</tr>\n";
    }

    /** The first line is the header. */
    static String table(List<List<String>> lines) {
        return "<table class=\"text\">" + header(lines.get(0))
                + each(lines.subList(1, lines.size()), line -> "<tr>" + each(line, cell -> tag("td", cell)) + "</tr>\n")
                + "</table>";
    }

    /** A table's cell with a share in percent, darker the higher it is. */
    static String shaded(double share) {
        if (Double.isNaN(share)) {
            return "<td>-</td>";
        }
        return format(
                "<td style=\"background:hsl(0,0%%,%.0f%%);color:%s\">%.0f</td>",
                98 - 78 * share, share > 0.66 ? "#fff" : "#000", 100 * share);
    }

    static <T> String each(Collection<T> items, Function<T, String> markup) {
        return items.stream().map(markup).collect(Collectors.joining());
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
