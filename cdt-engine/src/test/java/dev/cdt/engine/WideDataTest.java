package dev.cdt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Many columns of many categories, of which the models take only those that matter. */
class WideDataTest {
    private static final int ROWS = 1500;
    private static final List<String> LEVELS =
            IntStream.range(0, 30).mapToObj(level -> "c" + level).toList();

    /** The effect is 1. Column x0 moves the outcome by so much, and the chance of treatment by so much. */
    private static Table study(double prognosis, double confounding) {
        SplittableRandom random = new SplittableRandom(1);
        List<Column> columns = new ArrayList<>(IntStream.range(0, 15)
                .mapToObj(j -> Column.categorical(
                        "x" + j, random.ints(ROWS, 0, LEVELS.size()).toArray(), LEVELS))
                .toList());
        double[] side = Vectors.of(ROWS, row -> columns.get(0).get(row) % 2 - 0.5);
        double[] z = Vectors.of(ROWS, row -> random.nextDouble() < 0.5 + confounding * side[row] ? 1 : 0);
        columns.add(Column.numeric("z", z));
        columns.add(Column.numeric(
                "y", Vectors.of(ROWS, row -> prognosis * side[row] + z[row] + random.nextGaussian())));
        return Table.of(columns);
    }

    private static Cdt.Builder analysis() {
        return Cdt.builder().outcome("y").treatment("z").bootstraps(0).set("grf.trees", "50");
    }

    @Test
    void aColumnThatPredictsTheOutcomeStillLowersTheError() {
        Result result = analysis().build().fit(study(4, 0));

        assertThat(result.overall().standardError()).isLessThan(1.15 * 2 / Math.sqrt(ROWS));
    }

    @Test
    void aConfounderIsStillAdjustedFor() {
        Result result = analysis().observational(true).build().fit(study(2, 0.4));

        assertThat(result.unadjusted().estimate()).isGreaterThan(1.6);
        assertThat(result.overall().estimate())
                .isCloseTo(1, within(3 * result.overall().standardError()));
    }

    @Test
    void whereNoColumnMattersTheModelsHaveNone() {
        Result result = analysis().observational(true).build().fit(study(0, 0));

        assertThat(result.overall().estimate())
                .isCloseTo(1, within(3 * result.overall().standardError()));
    }
}
