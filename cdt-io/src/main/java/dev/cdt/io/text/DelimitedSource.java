package dev.cdt.io.text;

import com.google.common.io.ByteStreams;
import com.google.common.io.CharSource;
import dev.cdt.api.InputException;
import dev.cdt.io.source.BlankRows;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.DecimalMark;
import dev.cdt.io.source.Encoding;
import dev.cdt.io.source.FileOptions;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.RowSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text. */
public final class DelimitedSource implements RowSource {
    /** The dialect is learned from this much, which has room for a few rows of the widest table. */
    private static final int OPENING_BYTES = 8 << 20;

    private final String file;
    private final List<String> warnings;
    private final Encoding encoding;
    private final Records records;
    private final char delimiter;
    private final DecimalMark decimalMark;
    private final List<String> names = new ArrayList<>();
    private final Map<String, String> headers = new HashMap<>();
    private final BlankRows blankRows = new BlankRows();

    /** A row may stop before columns that have no name. */
    private int fewestCells;

    public DelimitedSource(Input input, FileOptions options, List<String> warnings) throws IOException {
        this.file = input.name();
        this.warnings = warnings;
        Charset marked = byteOrderMark(input);
        this.encoding = Encoding.of(marked == null ? options.encoding() : null, marked);
        InputStream bytes = input.stream();
        bytes.mark(OPENING_BYTES);
        CharSource opening = new CharSource() {
            @Override
            public Reader openStream() throws IOException {
                bytes.reset();
                return decoded(ByteStreams.limit(bytes, OPENING_BYTES));
            }
        };
        Character declared = declaredDelimiter(opening.openStream());
        long firstLine = Math.max(options.headerLine(), declared == null ? 1 : 2);
        Character known = options.delimiter() != null ? options.delimiter() : declared;
        this.delimiter = known != null ? known : Dialect.delimiter(opening, firstLine);

        List<Header.Line> lines = Dialect.sample(opening, delimiter, firstLine);
        if (lines.isEmpty()) {
            refuseUnsplittable(whole(bytes), firstLine);
        }
        int index = Header.find(lines, options.headerLine(), file, "line", warnings);
        Header.Line header = lines.get(index);
        readNames(header, lines.subList(index + 1, lines.size()));
        this.decimalMark = Dialect.decimalMark(opening, delimiter, header.number());
        this.records = new Records(whole(bytes), delimiter, file, encoding);
        records.skipTo(header.number());
        records.next();
    }

    /** All the text. The mark is dropped, so that no more of it is kept. */
    private Reader whole(InputStream marked) throws IOException {
        marked.reset();
        marked.mark(0);
        return decoded(marked);
    }

    private Reader decoded(InputStream bytes) {
        return new InputStreamReader(
                bytes,
                encoding.charset()
                        .newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(Records.UNDECODED)));
    }

    /** The encoding that a byte-order mark declares, if there is one. The mark is passed over. */
    private static @Nullable Charset byteOrderMark(Input input) throws IOException {
        for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
            Charset charset = Charset.forName(name);
            byte[] mark = "\uFEFF".getBytes(charset);
            if (Arrays.equals(input.peek(mark.length), mark)) {
                input.stream().skipNBytes(mark.length);
                return charset;
            }
        }
        return null;
    }

    /** Excel's first line, such as {@code sep=;}. */
    private static @Nullable Character declaredDelimiter(Reader start) throws IOException {
        for (int i = 0; i < "sep=".length(); i++) {
            if (start.read() != "sep=".charAt(i)) {
                return null;
            }
        }
        int declared = start.read();
        int after = start.read();
        return after == '\n' || after == '\r' ? Character.valueOf((char) declared) : null;
    }

    /** Gives the real reason why a text that is not empty has no first line. */
    private void refuseUnsplittable(Reader text, long firstLine) throws IOException {
        Records all = new Records(text, delimiter, file, encoding);
        all.skipTo(firstLine);
        while (all.next()) {
            if (!all.isBlankFrom(0)) {
                throw new InputException(
                        file + " has no column names in its first 8 MB. Remove" + " what comes before them.");
            }
        }
    }

    private void readNames(Header.Line header, List<Header.Line> rows) {
        if (hasRowNames(header.cells().size(), rows)) {
            names.add("");
        }
        for (String cell : header.cells()) {
            names.add(Header.name(cell));
            headers.put(Header.name(cell), cell);
            fewestCells = cell.isEmpty() ? fewestCells : names.size();
        }
    }

    /** R's write.table starts each row with a name of its own, for which the header has no cell. */
    private static boolean hasRowNames(int named, List<Header.Line> rows) {
        Set<String> firstCells = new HashSet<>();
        boolean lastInUse = false;
        for (Header.Line row : rows) {
            if (row.cells().size() != named + 1 || !firstCells.add(row.cells().get(0))) {
                return false;
            }
            lastInUse |= !row.cells().get(named).isEmpty();
        }
        return lastInUse && rows.size() > 1;
    }

    public char delimiter() {
        return delimiter;
    }

    @Override
    public String spelling(String name) {
        return headers.getOrDefault(name, name);
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public boolean next() throws IOException {
        while (records.next()) {
            if (records.isBlankFrom(0)) {
                blankRows.blank(1);
                continue;
            }
            if (records.size() < fewestCells || (records.size() > names.size() && !records.isBlankFrom(names.size()))) {
                throw ragged();
            }
            blankRows.data();
            return true;
        }
        blankRows.report(file, warnings);
        return false;
    }

    private InputException ragged() {
        String remedy = records.size() > names.size()
                ? "Put quotes around a cell that holds the delimiter"
                : "Complete or remove the line";
        return new InputException(file + " has " + records.size() + (records.size() == 1 ? " cell" : " cells")
                + " in line " + records.line() + ", which starts " + Cell.quote(records.field(0)) + ", but "
                + names.size() + " in its header. " + remedy
                + ". If the layout was misjudged, use --delimiter or --header-line.");
    }

    @Override
    public Cell cell(int column) {
        return column < records.size() ? Cell.text(records.field(column)) : Cell.EMPTY;
    }

    @Override
    public long position() {
        return records.line();
    }

    @Override
    public String unit() {
        return "line";
    }

    @Override
    public DecimalMark decimalMark() {
        return decimalMark;
    }

    @Override
    public void close() {}
}
