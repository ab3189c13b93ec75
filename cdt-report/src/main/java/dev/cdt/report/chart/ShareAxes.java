package dev.cdt.report.chart;

import dev.cdt.engine.result.Effect;
import dev.cdt.report.wording.Numbers;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The frame of a chart that runs across shares of people from 0 to 100%, with a key above it. */
final class ShareAxes {
    static final double RIGHT = Canvas.WIDTH - 30;
    static final double TOP = 2 * Font.LINE + 2 * Canvas.MARGIN;
    static final double BOTTOM = TOP + 240;
    static final double KEY = Canvas.MARGIN + 8;

    final Canvas canvas;
    private final Axis across;
    private final Axis up;

    /** The upright scale covers 0, and these figures with their intervals. */
    ShareAxes(String title, Stream<Effect> heights) {
        canvas = new Canvas(title);
        up = Axis.covering(
                heights.flatMap(point -> Stream.of(point.lower(), point.estimate(), point.upper()))
                        .toList(),
                BOTTOM,
                TOP);
        double left = 2 * Canvas.MARGIN
                + Font.MUTED.widest(DoubleStream.of(up.ticks()).mapToObj(up::label));
        across = new Axis(0, 1, 0.1, left, RIGHT);
    }

    double x(double share) {
        return across.at(share);
    }

    double y(double height) {
        return up.at(height);
    }

    void draw(String heights, String shares) {
        for (double tick : up.ticks()) {
            canvas.line(across.left(), up.at(tick), RIGHT, up.at(tick), tick == 0 ? Canvas.MUTED : Canvas.GRID);
            canvas.text(across.left() - Canvas.MARGIN, up.at(tick) - Font.LINE / 2, up.label(tick), Font.MUTED, "end");
        }
        for (double tick : across.ticks()) {
            canvas.text(across.at(tick), BOTTOM + 10, Numbers.percent(tick, 0), Font.MUTED, "middle");
        }
        canvas.text(Canvas.MARGIN, Canvas.MARGIN, heights, Font.MUTED, "start");
        canvas.text((across.left() + RIGHT) / 2, BOTTOM + 30, shares, Font.MUTED, "middle");
    }

    /** A line through some points, and its name in the key, which starts so far from the right edge. */
    void line(List<Double> shares, List<Double> heights, String colour, String dashes, String name, double inset) {
        double key = RIGHT - inset;
        Stream.concat(
                        Stream.of(canvas.line(key, KEY, key + 30, KEY, colour)),
                        IntStream.range(1, shares.size())
                                .mapToObj(k -> canvas.line(
                                        x(shares.get(k - 1)),
                                        y(heights.get(k - 1)),
                                        x(shares.get(k)),
                                        y(heights.get(k)),
                                        colour)))
                .forEach(line -> line.with("stroke-width", 2).with("stroke-dasharray", dashes));
        canvas.text(key + 36, Canvas.MARGIN, name, Font.PLAIN, "start");
    }

    /** A figure's interval, if it has one. */
    void bar(double share, Effect height) {
        if (Span.of(height).hasInterval()) {
            canvas.line(x(share), y(height.lower()), x(share), y(height.upper()), Canvas.INK);
        }
    }
}
