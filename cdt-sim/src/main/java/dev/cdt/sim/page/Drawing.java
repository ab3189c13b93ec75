package dev.cdt.sim.page;

import java.util.List;

/** One inline SVG. A series is told apart by its marker and dashes, and only then by its colour. */
final class Drawing {
    static final String GRID = "#e2e2e2";
    static final String INK = "#222";

    private static final List<String> COLOURS =
            List.of("#0072b2", "#d55e00", "#00805c", "#a8508a", "#000", "#9a6a00", "#666");
    private static final List<String> DASHES = List.of("none", "6 3", "2 2", "8 3 2 3");
    private static final List<String> MARKERS = List.of(
            "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
            "m-3-3h6v6h-6z",
            "m0-4l4 7h-8z",
            "m0-4.5l4 4.5l-4 4.5l-4-4.5z",
            "m0 4l4-7h-8z",
            "m-1.3-4h2.6v2.7h2.7v2.6h-2.7v2.7h-2.6v-2.7h-2.7v-2.6h2.7z");

    private final StringBuilder markup = new StringBuilder();

    Drawing(int width, int height, String description) {
        markup.append(Html.format("<svg width=\"%d\" height=\"%d\" role=\"img\">", width, height))
                .append(Html.tag("title", description));
    }

    static String colour(int series) {
        return COLOURS.get(series % COLOURS.size());
    }

    void line(double x1, double y1, double x2, double y2, String colour) {
        stroke(x1, y1, x2, y2, colour, "none");
    }

    /** The mark of a true or nominal value. */
    void reference(double x, double top, double bottom) {
        stroke(x, top, x, bottom, INK, "3 2");
    }

    void link(double x1, double y1, double x2, double y2, int series) {
        stroke(x1, y1, x2, y2, colour(series), DASHES.get(series % DASHES.size()));
    }

    void marker(double x, double y, int series) {
        String fill = series / MARKERS.size() % 2 == 0 ? colour(series) : "#fff";
        markup.append(Html.format(
                "<path d=\"M%.1f %.1f%s\" fill=\"%s\" stroke=\"%s\"/>",
                x, y, MARKERS.get(series % MARKERS.size()), fill, colour(series)));
    }

    void bar(double x, double bottom, double width, double height) {
        markup.append(
                Html.format("<path d=\"M%.1f %.1fh%.1fv-%.1fh-%3$.1fz\" fill=\"#5b88ad\"/>", x, bottom, width, height));
    }

    void text(double x, double y, String anchor, String text) {
        markup.append(Html.format(
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, Html.escape(text)));
    }

    String finish() {
        return markup + "</svg>";
    }

    private void stroke(double x1, double y1, double x2, double y2, String colour, String dashes) {
        markup.append(Html.format(
                "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-dasharray=\"%s\"/>",
                x1, y1, x2, y2, colour, dashes));
    }
}
