package dev.cdt.io.text;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Encoding;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Limits;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into records and fields as RFC 4180 does, and also takes any line end, padding around quotes, and runs of
 * spaces as one delimiter. A field becomes a string only if it is asked for.
 */
final class Records {
    /** Stands in the text for bytes that do not fit its encoding, so that their line can be named. It is no character. */
    static final char UNDECODED = '\uFFFF';

    private static final int END = -1;
    private static final int DOS_END_OF_FILE = 0x1A;

    private final Reader reader;
    private final char delimiter;
    private final String file;
    private final @Nullable Encoding encoding;
    private final char[] buffer = new char[1 << 14];
    private int next;
    private int limit;

    private char[] content = new char[256];
    private int length;
    private int[] ends = new int[32];
    private int fields;
    private long line;
    private long nextLine = 1;

    /** Without an encoding, as for a sample, bytes that did not fit are let through. */
    Records(Reader reader, char delimiter, String file, @Nullable Encoding encoding) {
        this.encoding = encoding;
        this.reader = reader;
        this.delimiter = delimiter;
        this.file = file;
    }

    /** Moves to the next record, which may be blank. */
    boolean next() throws IOException {
        if (peek() == END) {
            return false;
        }
        line = nextLine;
        length = 0;
        fields = 0;
        int c;
        do {
            c = readField();
        } while (c == delimiter);
        endLine(c);
        return true;
    }

    /** Passes over whole lines, whatever quotes they hold, until this one is next. */
    void skipTo(long wanted) throws IOException {
        while (nextLine < wanted && peek() != END) {
            int c = read();
            if (isLineEnd(c)) {
                endLine(c);
            }
        }
    }

    /** The line on which the record starts, from 1. */
    long line() {
        return line;
    }

    int size() {
        return fields;
    }

    String field(int index) {
        int start = index == 0 ? 0 : ends[index - 1];
        return new String(content, start, ends[index] - start);
    }

    /** Whether this field and all after it hold only white space. */
    boolean isBlankFrom(int index) {
        for (int i = index == 0 ? 0 : ends[index - 1]; i < length; i++) {
            if (!Cell.isSpace(content[i])) {
                return false;
            }
        }
        return true;
    }

    Header.Line asLine() {
        List<String> cells = new ArrayList<>(fields);
        for (int j = 0; j < fields; j++) {
            cells.add(Cell.trim(field(j)));
        }
        return new Header.Line(line, cells);
    }

    /** Reads a field and returns the character that ended it. */
    private int readField() throws IOException {
        int start = length;
        int c = read();
        while (isPadding(c)) {
            if (delimiter != ' ') {
                append(c, start);
            }
            c = read();
        }
        if (delimiter == ' ' && fields > 0 && isLineEnd(c)) {
            return c;
        }
        if (c == '"') {
            length = start;
            c = readQuoted(start);
        } else {
            while (c != delimiter && (c > ' ' || !endsField(c))) {
                append(c, start);
                c = read();
            }
        }
        if (fields == ends.length) {
            ends = Arrays.copyOf(ends, fields * 2);
        }
        ends[fields++] = length;
        Limits.checkColumns(fields, file);
        return delimiter == ' ' && c == '\t' ? ' ' : c;
    }

    private int readQuoted(int start) throws IOException {
        long opened = nextLine;
        int c = read();
        while (c != '"' || peek() == '"') {
            if (c == END) {
                throw new InputException(file + " opens a quote in line " + opened
                        + " and never closes it. Close or remove the quote, or check that the file is complete.");
            } else if (c == '"') {
                read();
            } else if (c == '\n' || (c == '\r' && peek() != '\n')) {
                nextLine++;
            }
            append(c, start);
            c = read();
        }
        c = read();
        while (delimiter != ' ' && isPadding(c)) {
            c = read();
        }
        if (c != delimiter && !endsField(c)) {
            throw new InputException(file + " has text after the quoted cell that starts in line " + opened
                    + ". Write a quote inside a cell as two quotes, or use --delimiter or --header-line.");
        }
        return c;
    }

    private boolean endsField(int c) {
        if (c == 0) {
            throw new InputException(file + " has a zero byte in line " + nextLine + ", so it is damaged or is not"
                    + " text. Save it again as CSV, or name its encoding, as with --encoding UTF-16LE.");
        }
        return isLineEnd(c) || (delimiter == ' ' && c == '\t');
    }

    private boolean isPadding(int c) {
        return c == ' ' || (c == '\t' && delimiter != '\t');
    }

    private static boolean isLineEnd(int c) {
        return c == '\n' || c == '\r' || c == END;
    }

    private void endLine(int c) throws IOException {
        if (c == '\r' && peek() == '\n') {
            read();
        }
        nextLine++;
        if (peek() == DOS_END_OF_FILE) {
            read();
        }
    }

    private void append(int c, int fieldStart) {
        if (length - fieldStart >= Limits.CELL_CHARACTERS || length >= Limits.ROW_CHARACTERS) {
            throw new InputException(file + " passes the limit of 1,000,000 characters a cell or 32,000,000 a row in"
                    + " line " + line + ". Look there for a quote that is never closed.");
        }
        if (c == UNDECODED && encoding != null) {
            throw encoding.refusal(file, "line " + nextLine);
        }
        if (length == content.length) {
            content = Arrays.copyOf(content, length * 2);
        }
        content[length++] = (char) c;
    }

    private int read() throws IOException {
        return next < limit || fill() ? buffer[next++] : END;
    }

    private int peek() throws IOException {
        return next < limit || fill() ? buffer[next] : END;
    }

    private boolean fill() throws IOException {
        next = 0;
        limit = Math.max(reader.read(buffer), 0);
        return limit > 0;
    }
}
