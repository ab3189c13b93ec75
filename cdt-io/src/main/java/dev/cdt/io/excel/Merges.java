package dev.cdt.io.excel;

import dev.cdt.io.excel.SheetRows.Row;
import dev.cdt.io.source.Cell;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Gives each cell of a merged range the value that the sheet stores in the range's first cell only. */
final class Merges {
    /** Rows and columns count from 1, and both ends are included. */
    record Range(long top, long bottom, int left, int right) {}

    private record Filled(Range range, Cell value) {}

    private final PriorityQueue<Range> ahead = new PriorityQueue<>(Comparator.comparingLong(Range::top));
    private final List<Filled> open = new ArrayList<>();

    Merges(List<Range> ranges) {
        ahead.addAll(ranges);
    }

    /** Takes the rows in their order. A row of one cell is a title or a note, and stays as it is. */
    Row fill(Row row) {
        open.removeIf(filled -> filled.range().bottom() < row.number());
        while (!ahead.isEmpty() && ahead.element().top() <= row.number()) {
            Range range = ahead.remove();
            if (range.top() == row.number()
                    && range.left() >= 1
                    && range.left() <= row.cells().size()) {
                open.add(new Filled(range, row.cells().get(range.left() - 1)));
            }
        }
        if (open.isEmpty()) {
            return row;
        }
        boolean alone = open.stream().allMatch(filled -> filled.range().top() == row.number())
                && row.cells().stream().filter(cell -> !cell.equals(Cell.EMPTY)).count() == 1;
        List<Cell> cells = new ArrayList<>(row.cells());
        for (Filled filled : open) {
            Range range = filled.range();
            int right = alone ? range.left() : range.right();
            if (!filled.value().equals(Cell.EMPTY) && right >= range.left()) {
                cells.addAll(Collections.nCopies(Math.max(0, right - cells.size()), Cell.EMPTY));
                Collections.fill(cells.subList(range.left() - 1, right), filled.value());
            }
        }
        return new Row(row.number(), cells);
    }

    /** Ends the ranges that have begun, so that a tall heading is not taken for data. */
    void close() {
        open.clear();
    }
}
