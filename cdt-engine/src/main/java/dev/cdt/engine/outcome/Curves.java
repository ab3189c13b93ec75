package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.document.SurvivalFormat;
import dev.cdt.engine.estimand.StudentT;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes down what some rows' times show with no covariates: each arm's Kaplan-Meier curve, and their hazard ratio. */
final class Curves {
    private static final int MOST_STEPS = 100;

    private final double horizon;
    private final List<Double> marks;

    Curves(Times all, double horizon) {
        this.horizon = horizon;
        double end = Arrays.stream(all.study().outcome()).max().orElseThrow();
        BigDecimal step = BigDecimal.valueOf(Horizon.roundDown(end / 5));
        marks = Stream.iterate(BigDecimal.ZERO, step::add)
                .map(BigDecimal::doubleValue)
                .takeWhile(mark -> mark <= end)
                .toList();
    }

    /** The round times at which the rows at risk are counted. */
    List<Double> marks() {
        return marks;
    }

    /**
     * Rows that chose their own subgroup are not fresh, and their hazard ratio has no interval that would hold.
     *
     * @param rows weighted for the curves
     * @param compared the same rows, weighted for the hazard ratio
     */
    SurvivalFormat.Arms of(Times rows, Times compared, boolean fresh) {
        Study study = rows.study();
        HazardRatio ratio = HazardRatio.of(compared);
        double logRatio = ratio.log();
        double error = fresh ? ratio.error() : Double.NaN;
        double margin = error
                * StudentT.critical(
                        study.isClustered() ? Math.max(1, study.clusterCount() - 1) : Double.POSITIVE_INFINITY);
        return new SurvivalFormat.Arms(
                arm(rows, 1),
                arm(rows, 0),
                new Format.Interval(
                        StrictMath.exp(logRatio), StrictMath.exp(logRatio - margin), StrictMath.exp(logRatio + margin)),
                error);
    }

    private SurvivalFormat.Curve arm(Times rows, int arm) {
        KaplanMeier curve = new KaplanMeier(rows, arm);
        KaplanMeier.Figure mean = curve.restrictedMean(horizon);
        KaplanMeier.Figure survival = curve.survival(horizon);
        double[] times = rows.study().outcome();
        int[] own = rows.rowsOf(arm);
        List<Double> steps = DoubleStream.concat(Arrays.stream(curve.falls(MOST_STEPS)), DoubleStream.of(curve.end()))
                .filter(time -> !Double.isNaN(time))
                .distinct()
                .boxed()
                .toList();
        return new SurvivalFormat.Curve(
                own.length,
                Arrays.stream(own).filter(row -> rows.events()[row] == 1).count(),
                Arrays.stream(own)
                        .filter(row -> rows.events()[row] == 1 && times[row] <= horizon)
                        .count(),
                atRisk(times, own, horizon),
                mean.value(),
                rows.standardError(mean.influence()),
                survival.value(),
                rows.standardError(survival.influence()),
                steps,
                steps.stream().map(curve::at).toList(),
                marks.stream().map(mark -> atRisk(times, own, mark)).toList());
    }

    private static long atRisk(double[] times, int[] rows, double time) {
        return IntStream.of(rows).filter(row -> times[row] >= time).count();
    }
}
