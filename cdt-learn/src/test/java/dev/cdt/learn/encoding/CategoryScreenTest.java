package dev.cdt.learn.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CategoryScreenTest {
    private static final int ROWS = 3000;
    private static final List<String> LEVELS =
            IntStream.range(0, 40).mapToObj(level -> "c" + level).toList();

    private static Table table(int columns, SplittableRandom random) {
        return Table.of(IntStream.range(0, columns)
                .mapToObj(j -> Column.categorical(
                        "x" + j, random.ints(ROWS, 0, LEVELS.size()).toArray(), LEVELS))
                .toList());
    }

    @Test
    void aColumnThatMattersKeepsAllItsCategoriesAndALoneCategoryItself() {
        SplittableRandom random = new SplittableRandom(1);
        Table table = table(200, random);
        double[] y = Vectors.of(
                ROWS,
                row -> table.column("x0").get(row) % 2 / 2
                        + (table.column("x1").get(row) == 7 ? 0.8 : 0)
                        + random.nextGaussian());

        List<String> kept = Encoding.screened(table, List.of(y), Integer.MAX_VALUE)
                .apply(table)
                .names();

        assertThat(kept)
                .containsAll(LEVELS.stream().map(level -> "x0=" + level).toList())
                .contains("x1=c7");
        assertThat(kept).as("of 8,000").hasSizeLessThan(4 * LEVELS.size());
    }

    @Test
    void aLimitKeepsTheMostTelling() {
        SplittableRandom random = new SplittableRandom(2);
        Table table = table(12, random);
        double[] y = Vectors.of(
                ROWS,
                row -> (table.column("x3").get(row) == 5 ? 9 : 0)
                        + table.columns().stream()
                                .mapToDouble(column -> column.get(row) % 2)
                                .sum());

        assertThat(Encoding.screened(table, List.of(y), Integer.MAX_VALUE).width())
                .isEqualTo(480);
        assertThat(Encoding.screened(table, List.of(y), 320).apply(table).names())
                .hasSize(320)
                .contains("x3=c5");
    }

    @Test
    void fewCategoriesAreNotScreened() {
        Table table = table(7, new SplittableRandom(3));

        assertThat(Encoding.screened(table, List.of(new double[ROWS]), 1).width())
                .isEqualTo(280);
    }
}
