package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.StudentT;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Holm's adjustment for testing several contrasts. */
public final class Holm {
    private Holm() {}

    /** Each contrast's adjusted two-sided p-value; NaN for one that has no standard error. */
    public static double[] adjust(List<Estimate> contrasts) {
        double[] p = contrasts.stream()
                .mapToDouble(contrast -> Reported.hasError(contrast)
                        ? StudentT.twoSidedP(contrast.effect() / contrast.standardError(), contrast.degreesOfFreedom())
                        : Double.NaN)
                .toArray();
        List<Integer> order = IntStream.range(0, p.length)
                .filter(i -> !Double.isNaN(p[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .toList();
        double running = 0;
        for (int rank = 0; rank < order.size(); rank++) {
            running = Math.max(running, Math.min(1, (order.size() - rank) * p[order.get(rank)]));
            p[order.get(rank)] = running;
        }
        return p;
    }
}
