package dev.cdt.io.source;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A file's data rows, one at a time, whatever its format. */
public interface RowSource extends Closeable {
    /** A name for each column; empty where the file gives none. */
    List<String> names();

    /** A column's name as the file spells it, before {@link Header#name} puts it on one line. */
    default String spelling(String name) {
        return name;
    }

    /** Why a column is read only if it is asked for by name, such as "is pandas' index"; empty for most. */
    default Optional<String> whySetAside(int column) {
        return Header.whySetAside(names().get(column));
    }

    /** A column's categories in their order, where a codebook states them. */
    default Optional<List<String>> categories(int column) {
        return Optional.empty();
    }

    /** Moves to the next data row, if there is one. */
    boolean next() throws IOException;

    /** A cell of the current row. */
    Cell cell(int column) throws IOException;

    /** The number, from 1, by which a user finds the current row. */
    long position();

    /** What {@link #position()} counts. */
    default String unit() {
        return "row";
    }

    /** What is known of the decimal mark in text cells before any is read. */
    default DecimalMark decimalMark() {
        return DecimalMark.PROBABLY_POINT;
    }
}
