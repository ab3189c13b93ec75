package dev.cdt.report.chart;

import dev.cdt.engine.result.Overlap;
import dev.cdt.report.wording.Numbers;
import java.util.List;
import java.util.stream.Stream;

/** The arms' propensities as histograms on one scale: treated above the line, control below. */
final class OverlapChart {
    private static final double LEFT = 90;
    private static final double RIGHT = Canvas.WIDTH - 20;
    private static final double TALLEST = 80;
    private static final double MIDDLE = TALLEST + Font.LINE + Canvas.MARGIN;

    private OverlapChart() {}

    static Canvas draw(Overlap overlap) {
        Canvas canvas = new Canvas("Overlap: rows in each arm, by their chance of treatment");
        Axis axis = new Axis(0, 1, 0.1, LEFT, RIGHT);
        long most = Stream.concat(overlap.treatedHistogram().stream(), overlap.controlHistogram().stream())
                .reduce(1L, Math::max);
        axis.draw(canvas, 2 * MIDDLE, 2 * MIDDLE);
        bars(canvas, overlap.treatedHistogram(), most, true);
        bars(canvas, overlap.controlHistogram(), most, false);
        canvas.line(Canvas.MARGIN, MIDDLE, RIGHT, MIDDLE, Canvas.INK);
        canvas.text(Canvas.MARGIN, MIDDLE - Font.LINE - 4, "Treated", Font.BOLD, "start");
        canvas.text(Canvas.MARGIN, MIDDLE + 4, "Control", Font.BOLD, "start");
        canvas.text((LEFT + RIGHT) / 2, 2 * MIDDLE + 24, "Propensity: the chance of treatment", Font.MUTED, "middle");
        return canvas;
    }

    private static void bars(Canvas canvas, List<Long> counts, long most, boolean upwards) {
        double width = (RIGHT - LEFT) / counts.size();
        for (int bin = 0; bin < counts.size(); bin++) {
            long count = counts.get(bin);
            if (count > 0) {
                double height = TALLEST * count / most;
                double x = LEFT + bin * width;
                canvas.box(
                                x + 1,
                                upwards ? MIDDLE - height : MIDDLE,
                                width - 2,
                                height,
                                upwards ? Canvas.ACCENT : Canvas.TINT)
                        .with("stroke", Canvas.ACCENT);
                double top = upwards ? MIDDLE - height - Font.LINE : MIDDLE + height + 1;
                canvas.text(x + width / 2, top, brief(count), Font.MUTED, "middle");
            }
        }
    }

    /** At most four characters, to fit over a bar. */
    private static String brief(long count) {
        if (count < 10_000) {
            return Long.toString(count);
        }
        return count < 999_500
                ? Math.round(count / 1e3) + "k"
                : Numbers.fixed(count / 1e6, count < 9_950_000 ? 1 : 0) + "M";
    }
}
