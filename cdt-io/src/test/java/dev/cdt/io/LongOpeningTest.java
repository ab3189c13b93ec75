package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dialect is learned from the first 8 MB of a text, and then all of it is read. */
class LongOpeningTest {
    @TempDir
    Path folder;

    @Test
    void noRowIsLostWhereTheSampleIsCutShort() throws IOException {
        String note = "é".repeat(1500);
        String rows =
                IntStream.range(0, 3000).mapToObj(i -> i + "," + note + "\n").collect(Collectors.joining());
        Path file = Files.writeString(folder.resolve("long.csv"), "x,note\n" + rows);

        Table table = TableReader.create().read(file).table();

        assertThat(table.column("x").toArray())
                .containsExactly(IntStream.range(0, 3000).asDoubleStream().toArray());
        assertThat(IntStream.range(0, 3000).mapToObj(table.column("note")::text))
                .containsOnly(note);
    }

    @Test
    void aHeaderBeyondTheSampleIsRefused() throws IOException {
        Path file =
                Files.writeString(folder.resolve("late.csv"), (" ".repeat(9000) + "\n").repeat(1000) + "x,y\n1,2\n");

        assertThatThrownBy(() -> TableReader.create().read(file))
                .hasMessageContaining("no column names in its first 8 MB");
    }
}
