package dev.cdt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The interaction test keeps its level, the intervals cover, and shrinkage helps, in simulated studies with one effect for all. */
class PlannedLevelTest {
    /** The manual's figures are from -Dstudies=200. */
    private static final int STUDIES = Integer.getInteger("studies", 40);

    private static final int FACTORS = 20;

    enum Design {
        PLAIN,
        SMALL_LEVELS,
        STRATA,
        PAIRS,
        CLUSTERS_ACROSS_LEVELS,
        CLUSTERS_WITHIN_LEVELS,
        EVENTS,
        TIMES
    }

    /** Every factor is drawn apart from the others, so that one study gives many tests. Each moves the outcome, and none is a covariate. */
    private static Result study(Design design, int index) {
        SplittableRandom random = Seed.of(
                        List.of(design.getDeclaringClass().getEnumConstants()).indexOf(design))
                .split(index)
                .random();
        int rows = design == Design.SMALL_LEVELS ? 200 : 480;
        boolean clustered = design == Design.CLUSTERS_ACROSS_LEVELS || design == Design.CLUSTERS_WITHIN_LEVELS;
        int size = clustered ? 8 : design == Design.STRATA ? 80 : design == Design.PAIRS ? 2 : 1;
        double[] shared = Vectors.of(rows, unit -> random.nextGaussian());
        double[] coins = Vectors.of(rows, unit -> random.nextInt(2));
        double[] z = Vectors.of(rows, row -> switch (design) {
            case STRATA -> row % 4 <= row / size % 3 ? 1 : 0;
            case PAIRS -> (coins[row / 2] + row) % 2;
            default -> coins[row / size];
        });
        double[] x = Vectors.of(rows, row -> random.nextGaussian());
        double[] y = Vectors.of(rows, row -> x[row] + 0.7 * shared[row / size] + random.nextGaussian());
        List<Column> columns = new ArrayList<>();
        Cdt.Builder builder = Analyses.quick()
                .covariates("x")
                .threads(1)
                .set("nuisance.folds", "2")
                .set("nuisance.censoringFolds", "2")
                .accept("leak", "allocation", "clusters");
        for (int f = 0; f < FACTORS; f++) {
            int levels = design == Design.SMALL_LEVELS ? 10 : 2 + f % 3;
            double[] drawn = Vectors.of(rows, row -> random.nextInt(levels));
            double[] level = Vectors.of(rows, row -> drawn[design == Design.CLUSTERS_WITHIN_LEVELS ? row / size : row]);
            Arrays.setAll(y, row -> y[row] + 0.5 * (level[row] / (levels - 1) - 0.5));
            columns.add(Column.numeric("f" + f, level));
            builder.by("f" + f);
        }
        double[] ends = Vectors.of(rows, row -> random.nextDouble(1, 6));
        double[] times = Vectors.of(rows, row -> Math.exp(y[row] / 2));
        columns.addAll(List.of(
                Column.numeric("x", x),
                Column.numeric("z", z),
                Column.numeric("unit", Vectors.of(rows, row -> Math.floorDiv(row, size))),
                Column.numeric("event", Vectors.of(rows, row -> times[row] < ends[row] ? 1 : 0)),
                Column.numeric("y", Vectors.of(rows, row -> switch (design) {
                    case EVENTS -> y[row] > 0.5 ? 1 : 0;
                    case TIMES -> Math.min(times[row], ends[row]);
                    default -> y[row] + z[row];
                }))));
        if (design == Design.TIMES) {
            builder.event("event").horizon(2);
        } else if (size > 1) {
            builder = clustered ? builder.cluster("unit") : builder.strata("unit");
        }
        return builder.build()
                .estimate(Table.of(columns.stream()
                        .filter(column ->
                                design == Design.TIMES || !column.name().equals("event"))
                        .toList()));
    }

    private static double share(DoubleStream ps) {
        return ps.filter(p -> !Double.isNaN(p))
                .map(p -> p <= 0.05 ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    @ParameterizedTest
    @EnumSource(Design.class)
    void withNoInteractionOneTestInTwentyRejects(Design design) {
        List<PlannedFactor> factors = IntStream.range(0, STUDIES)
                .mapToObj(index -> study(design, index))
                .flatMap(result -> result.planned().stream())
                .toList();
        double truth = design == Design.EVENTS || design == Design.TIMES ? 0 : 1;
        List<PlannedGroup> groups = factors.stream()
                .flatMap(factor -> factor.groups().stream())
                .filter(group -> group.withheld().isEmpty())
                .toList();
        double rejected = share(
                factors.stream().mapToDouble(factor -> factor.interaction().p()));
        double trends = share(
                factors.stream().mapToDouble(factor -> factor.interaction().trendP()));
        double ratios = share(
                factors.stream().flatMap(factor -> factor.ratioTest().stream()).mapToDouble(test -> test.p()));
        double covered = groups.stream()
                .mapToDouble(group -> group.effect().lower() <= truth
                                && truth <= group.effect().upper()
                        ? 1
                        : 0)
                .average()
                .orElseThrow();

        double margin = 3 * Math.sqrt(0.05 * 0.95 / factors.size());
        assertThat(rejected).isCloseTo(0.05, within(margin));
        assertThat(trends).isCloseTo(0.05, within(1.25 * margin));
        if (truth == 0) {
            assertThat(ratios).isCloseTo(0.05, within(margin));
        }
        // A study's levels share its overall error, so their coverage varies more.
        assertThat(covered).isGreaterThan(0.89);
        assertThat(groups.stream()
                        .mapToDouble(group -> Math.abs(group.shrunk() - truth))
                        .sum())
                .isLessThan(0.85
                        * groups.stream()
                                .mapToDouble(group -> Math.abs(group.effect().estimate() - truth))
                                .sum());
    }
}
