package dev.cdt.report.chart;

import dev.cdt.engine.result.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** A chart that reads as a table: on each row a label, perhaps a mark on a shared axis, and some figures. */
final class RowChart {
    private static final double PADDING = 5;
    private static final double GAP = 16;
    private static final double BADGE = 28;
    private static final int MOST_UNSTRIPED = 5;

    /** A plot this tall has its axis labelled at the top as well. */
    private static final double TALL = 400;

    /** What a row draws on the axis, centred on the height {@code y}. */
    @FunctionalInterface
    interface Mark {
        Mark NONE = (canvas, axis, y) -> {};

        void draw(Canvas canvas, Axis axis, double y);
    }

    /** A row hangs from the nearest row above it that is one level less deep. */
    record Row(int depth, OptionalInt subgroup, String label, Font font, List<String> cells, Mark mark) {}

    /** The axis covers {@code values}, and has a dashed line at each of {@code references}. */
    record Plot(String caption, List<Double> values, boolean ratios, List<Double> references) {
        Plot(String caption, List<Double> values, List<Double> references) {
            this(caption, values, false, references);
        }
    }

    private final Canvas canvas;
    private final List<String> header;
    private final List<Row> rows;
    private final double[] columnEnds;
    private final double figuresStart;

    /** The header names the labels, then each column of figures. A newline in it starts a second line. */
    RowChart(String title, List<String> header, List<Row> rows) {
        this.canvas = new Canvas(title);
        this.header = header;
        this.rows = rows;
        columnEnds = new double[header.size() - 1];
        double end = Canvas.WIDTH - Canvas.MARGIN;
        for (int j = columnEnds.length - 1; j >= 0; j--) {
            columnEnds[j] = end;
            end -= columnWidth(j) + GAP;
        }
        figuresStart = end;
    }

    Canvas draw() {
        List<Double> edges = edges(figuresStart, headerHeight());
        stripe(edges);
        write(edges, figuresStart);
        return canvas;
    }

    Canvas draw(Plot plot) {
        double wanted = rows.stream()
                .mapToDouble(
                        row -> labelStart(row, figuresStart / 2) + row.font().width(row.label()) + 1)
                .max()
                .orElse(0);
        double labelEnd = Math.min(Math.max(wanted, 130), Math.max(130, figuresStart * 0.55));
        Axis axis = Axis.ofEffects(plot.values(), plot.ratios(), labelEnd + 1.5 * GAP, figuresStart - GAP / 2);
        List<Double> edges = edges(labelEnd, headerHeight());
        double top = edges.get(0);
        double bottom = edges.get(rows.size());
        stripe(edges);
        axis.draw(canvas, top, bottom);
        if (bottom > TALL) {
            axis.label(canvas, top - Font.LINE - 3);
        }
        List<String> caption = Font.MUTED.wrap(plot.caption(), axis.right() - axis.left() + 4 * GAP);
        canvas.text((axis.left() + axis.right()) / 2, bottom + 24, caption, Font.MUTED, "middle");
        plot.references().stream()
                .filter(Double::isFinite)
                .forEach(value -> canvas.reference(axis.at(value), top, bottom));
        write(edges, labelEnd);
        for (int i = 0; i < rows.size(); i++) {
            rows.get(i).mark().draw(canvas, axis, middle(edges.get(i)));
        }
        return canvas;
    }

    /** A row for each node of a tree, in the order of a walk from the root. */
    static List<Row> outline(List<Node> tree, Function<Node, List<String>> cells, Function<Node, Mark> mark) {
        int[] depths = new int[tree.size() + 1];
        depths[0] = -1;
        List<Row> rows = new ArrayList<>();
        for (Node node : tree) {
            int depth = depths[node.parent().orElse(0)] + 1;
            depths[node.id()] = depth;
            rows.add(new Row(depth, node.subgroup(), node.label(), Font.PLAIN, cells.apply(node), mark.apply(node)));
        }
        return rows;
    }

    private double columnWidth(int column) {
        return DoubleStream.concat(
                        header.get(column + 1).lines().mapToDouble(Font.MUTED::width),
                        rows.stream()
                                .mapToDouble(row -> row.font().width(row.cells().get(column))))
                .max()
                .orElse(0);
    }

    private double headerHeight() {
        return header.stream().mapToLong(name -> name.lines().count()).max().orElse(1) * Font.LINE + Canvas.MARGIN;
    }

    /** The top of each row, and then the bottom of the last. */
    private List<Double> edges(double labelEnd, double top) {
        List<Double> edges = new ArrayList<>(List.of(top));
        double y = top;
        for (Row row : rows) {
            y += label(row, labelEnd).size() * Font.LINE + 2 * PADDING;
            edges.add(y);
        }
        return edges;
    }

    /** Shades every other row of a long chart, to lead the eye from a label to its figures. */
    private void stripe(List<Double> edges) {
        for (int i = 1; rows.size() > MOST_UNSTRIPED && i < rows.size(); i += 2) {
            double height = edges.get(i + 1) - edges.get(i);
            canvas.box(0, edges.get(i), Canvas.WIDTH, height, Canvas.STRIPE);
        }
    }

    private void write(List<Double> edges, double labelEnd) {
        writeHeader(edges.get(0));
        Map<Integer, Double> stems = new HashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            double top = edges.get(i);
            double x = indent(row.depth(), labelEnd);
            if (row.depth() > 0) {
                double stem = indent(row.depth() - 1, labelEnd) + 4;
                canvas.line(stem, stems.getOrDefault(row.depth() - 1, top), stem, middle(top), Canvas.MUTED);
                canvas.line(stem, middle(top), Math.max(stem, x - 3), middle(top), Canvas.MUTED);
                stems.put(row.depth() - 1, middle(top));
            }
            stems.put(row.depth(), edges.get(i + 1) - 3);
            row.subgroup().ifPresent(id -> {
                canvas.box(x, top + PADDING, BADGE, Font.LINE, Canvas.ACCENT).with("rx", 3);
                canvas.text(x + BADGE / 2, top + PADDING, Integer.toString(id), Font.REVERSED, "middle");
            });
            canvas.text(labelStart(row, labelEnd), top + PADDING, label(row, labelEnd), row.font(), "start");
            for (int j = 0; j < columnEnds.length; j++) {
                canvas.text(columnEnds[j], top + PADDING, row.cells().get(j), row.font(), "end");
            }
            canvas.allowBreak(top);
        }
    }

    private void writeHeader(double bottom) {
        for (int j = 0; j < header.size(); j++) {
            List<String> lines = header.get(j).lines().toList();
            double top = bottom - 3 - lines.size() * Font.LINE;
            canvas.text(j == 0 ? Canvas.MARGIN : columnEnds[j - 1], top, lines, Font.MUTED, j == 0 ? "start" : "end");
        }
        canvas.line(Canvas.MARGIN, bottom, Canvas.WIDTH - Canvas.MARGIN, bottom, Canvas.MUTED);
    }

    private List<String> label(Row row, double labelEnd) {
        return row.font().wrap(row.label(), labelEnd - labelStart(row, labelEnd));
    }

    private double labelStart(Row row, double labelEnd) {
        return indent(row.depth(), labelEnd) + (row.subgroup().isPresent() ? BADGE + 6 : 0);
    }

    /** A deep tree is indented less, so that half the room is left for words. */
    private double indent(int depth, double labelEnd) {
        int deepest = rows.stream().mapToInt(Row::depth).max().orElse(0);
        return Canvas.MARGIN + depth * Math.min(18, 0.45 * labelEnd / Math.max(1, deepest));
    }

    private static double middle(double rowTop) {
        return rowTop + PADDING + Font.LINE / 2;
    }
}
