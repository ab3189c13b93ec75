package dev.cdt.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.sim.ledger.Csv;
import dev.cdt.sim.ledger.Entry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads what a run wrote. */
final class Summaries {
    private Summaries() {}

    static List<Entry> read(Path file) {
        try {
            List<List<String>> lines =
                    Files.readAllLines(file).stream().map(Csv::cells).toList();
            return lines.stream()
                    .skip(1)
                    .map(line -> new Entry(IntStream.range(0, line.size())
                            .boxed()
                            .collect(Collectors.toMap(lines.get(0)::get, line::get))))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The one line of summary.csv that has all these values. */
    static Entry line(Path folder, String... values) {
        List<Entry> found = read(folder.resolve("summary.csv")).stream()
                .filter(entry -> entry.cells().values().containsAll(List.of(values)))
                .toList();
        assertThat(found).hasSize(1);
        return found.get(0);
    }
}
