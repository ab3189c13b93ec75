package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;

/** Takes the next block of rows from a source while the last one is made sense of. Each side sees its rows in order. */
final class ReadAhead {
    private static final int CELLS_A_BLOCK = 1 << 15;

    /** Long cells end a block early. */
    private static final int CHARACTERS_A_BLOCK = 1 << 22;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Row(Cell[] cells, long position) {}

    private final RowSource source;
    private final int[] columns;
    private final UnusedColumns unused;
    private final String file;
    private int rows;
    private boolean ended;

    ReadAhead(RowSource source, int[] columns, UnusedColumns unused, String file) {
        this.source = source;
        this.columns = columns;
        this.unused = unused;
        this.file = file;
    }

    /** Hands over each row's cells in those columns, with its position, and returns how many rows there were. */
    int forEachRow(Workers workers, ObjLongConsumer<Cell[]> consumer) throws IOException {
        List<Row> block = List.of();
        try {
            do {
                List<Row> last = block;
                List<Row> next = new ArrayList<>();
                List<Runnable> sides = List.of(
                        () -> last.forEach(row -> consumer.accept(row.cells(), row.position())), () -> fill(next));
                workers.forEach(sides.size(), side -> sides.get(side).run());
                block = next;
            } while (!block.isEmpty());
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        return rows;
    }

    private void fill(List<Row> block) {
        try {
            long characters = 0;
            while (!ended && block.size() * (columns.length + 1) < CELLS_A_BLOCK && characters < CHARACTERS_A_BLOCK) {
                ended = !source.next();
                if (!ended) {
                    characters += add(block);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Adds the source's current row, and returns how many characters it holds. */
    private long add(List<Row> block) throws IOException {
        Limits.checkCancelled();
        if (++rows > Limits.ROWS) {
            throw new InputException(file + " has more than 2,000,000,000 rows, which is the limit. Use a sample.");
        }
        Cell[] cells = new Cell[columns.length];
        long characters = 0;
        for (int k = 0; k < cells.length; k++) {
            cells[k] = source.cell(columns[k]);
            characters += cells[k].text().length();
        }
        block.add(new Row(cells, source.position()));
        unused.addRow(source);
        return characters;
    }
}
