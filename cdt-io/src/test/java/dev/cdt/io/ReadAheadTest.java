package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of several blocks. */
class ReadAheadTest {
    private static final int ROWS = 40_000;

    private static Table read(IntFunction<String> line, int threads) {
        String text = IntStream.range(0, ROWS).mapToObj(line).collect(Collectors.joining("\n", "a,b\n", "\n"));
        return TableReader.create()
                .threads(threads)
                .read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "rows.csv")
                .table();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void everyRowArrivesOnceAndInOrder(int threads) {
        Table table = read(row -> row + ".5,w" + row % 7, threads);

        assertThat(table.column("a").toArray())
                .isEqualTo(
                        IntStream.range(0, ROWS).mapToDouble(row -> row + 0.5).toArray());
        assertThat(table.column("b").text(ROWS - 1)).isEqualTo("w" + (ROWS - 1) % 7);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aFaultInEitherThreadNamesItsLine(int threads) {
        assertThatThrownBy(() -> read(row -> (row == 30_000 ? "oops" : row + ".5") + ",w", threads))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("oops", "line 30002");
        assertThatThrownBy(() -> read(row -> row + (row == 30_000 ? ".5" : ".5,w"), threads))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("1 cell", "line 30002");
    }
}
