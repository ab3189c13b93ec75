package dev.cdt.report.chart;

import dev.cdt.report.markup.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** An SVG drawing that grows downwards. Meaning is carried by shape, fill and text, never by hue alone. */
public final class Canvas {
    static final double WIDTH = 760;
    static final double MARGIN = 6;
    static final String INK = "#1c2430";
    public static final String MUTED = "#566170";
    static final String ACCENT = "#1f4e79";
    static final String CONTRAST = "#b45309";
    static final String TINT = "#e6eef6";
    static final String STRIPE = "#f4f6f9";
    public static final String GRID = "#dfe3e8";
    public static final String PAPER = "#ffffff";

    /** The tallest drawing that is kept on one printed page. */
    private static final double PAGE = 560;

    private static final double SLICE = 120;

    private record Shape(double top, double bottom, Tag tag) {}

    private String title;
    private final List<Shape> shapes = new ArrayList<>();
    private final List<Double> breaks = new ArrayList<>();

    public Canvas(String title) {
        this.title = title;
    }

    Canvas subtitled(String more) {
        title += more;
        return this;
    }

    /** Writes lines downwards from {@code top}. The anchor is "start", "middle" or "end". */
    void text(double x, double top, List<String> lines, Font font, String anchor) {
        for (int i = 0; i < lines.size(); i++) {
            double y = top + i * Font.LINE;
            font.applyTo(add(y + 1, y + Font.LINE - 1, "text"))
                    .with("x", x)
                    .with("y", y + 12)
                    .with("text-anchor", anchor)
                    .plain(lines.get(i));
        }
    }

    public void text(double x, double top, String line, Font font, String anchor) {
        text(x, top, List.of(line), font, anchor);
    }

    public Tag line(double x1, double y1, double x2, double y2, String colour) {
        return add(Math.min(y1, y2), Math.max(y1, y2), "line")
                .with("x1", x1)
                .with("y1", y1)
                .with("x2", x2)
                .with("y2", y2)
                .with("stroke", colour);
    }

    /** A line along an SVG path that stays between two heights. */
    Tag path(double top, double bottom, String outline, String colour) {
        return add(top, bottom, "path").with("d", outline).with("fill", "none").with("stroke", colour);
    }

    public Tag box(double x, double top, double width, double height, String fill) {
        return add(top, top + height, "rect")
                .with("x", x)
                .with("y", top)
                .with("width", width)
                .with("height", height)
                .with("fill", fill);
    }

    Tag dot(double x, double y, String fill) {
        return add(y - 4, y + 4, "circle")
                .with("cx", x)
                .with("cy", y)
                .with("r", 4)
                .with("fill", fill)
                .with("stroke", ACCENT);
    }

    /** A dashed upright line, at a value to compare with. */
    public void reference(double x, double top, double bottom) {
        line(x, top, x, bottom, INK).with("stroke-dasharray", "4 3");
    }

    /** A small shape, whose outline is an SVG path relative to its centre. */
    public Tag marker(double x, double y, String outline, String fill) {
        return add(y - 4, y + 4, "path")
                .with("d", "M" + Tag.length(x) + " " + Tag.length(y) + outline)
                .with("fill", fill);
    }

    /** A filled polygon through x1, y1, x2, y2 and so on, no taller than a line of text. */
    void polygon(String fill, double... points) {
        add(points[1], points[1], "polygon")
                .with("points", Arrays.stream(points).mapToObj(Tag::length).collect(Collectors.joining(" ")))
                .with("fill", fill);
    }

    /** Marks a height, below any marked before, at which a printed page may end. */
    void allowBreak(double y) {
        breaks.add(y);
    }

    /** A standalone document, headed by its title. */
    public String toFile() {
        List<String> lines = Font.BOLD.wrap(title, WIDTH - 2 * MARGIN);
        double top = -lines.size() * Font.LINE - 2 * MARGIN;
        Canvas headed = new Canvas(title);
        headed.box(0, top - MARGIN, WIDTH, height() - top + MARGIN, PAPER);
        headed.text(MARGIN, top, lines, Font.BOLD, "start");
        headed.shapes.addAll(shapes);
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                + headed.slice(WIDTH, top - MARGIN, height()).with("xmlns", "http://www.w3.org/2000/svg") + "\n";
    }

    /**
     * The drawing for a page. Browsers would print a tall one across its own text, so it comes in slices, as the rows of
     * a table. What lies above the first break is the table's head, which they repeat on each page.
     */
    Tag toInline() {
        double height = height();
        if (height <= PAGE || breaks.isEmpty()) {
            return crop(WIDTH, height);
        }
        double top = breaks.get(0);
        Tag head = new Tag("thead").add(row(0, top));
        List<Tag> rows = new ArrayList<>();
        for (double y : breaks) {
            if (y - top >= SLICE && height - y >= SLICE) {
                rows.add(row(top, y));
                top = y;
            }
        }
        rows.add(row(top, height));
        return new Tag("table").with("role", "presentation").add(head).add(new Tag("tbody").addAll(rows));
    }

    /** The top left corner alone, for a chart that is smaller than a page's width. */
    public Tag crop(double width, double height) {
        return slice(width, 0, height);
    }

    private Tag row(double top, double bottom) {
        return new Tag("tr").add(new Tag("td").add(slice(WIDTH, top, bottom)));
    }

    private double height() {
        return Math.ceil(shapes.stream().mapToDouble(Shape::bottom).max().orElse(0) + MARGIN);
    }

    private Tag slice(double width, double top, double bottom) {
        return new Tag("svg")
                .with("viewBox", "0 " + Tag.length(top) + " " + Tag.length(width) + " " + Tag.length(bottom - top))
                .with("width", width)
                .with("height", bottom - top)
                .with("font-family", Font.FAMILY)
                .with("font-size", Font.SIZE)
                .with("text-rendering", "geometricPrecision")
                .with("role", "img")
                .add(new Tag("title").plain(title))
                .addAll(shapes.stream()
                        .filter(shape -> shape.bottom() > top && shape.top() < bottom)
                        .map(Shape::tag)
                        .toList());
    }

    private Tag add(double top, double bottom, String element) {
        Tag tag = new Tag(element);
        shapes.add(new Shape(top, bottom, tag));
        return tag;
    }
}
