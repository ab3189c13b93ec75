package dev.cdt.io.sas;

import com.epam.parso.Column;
import com.epam.parso.SasFileProperties;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.date.SasTemporalFormatter;
import com.epam.parso.impl.SasFileReaderImpl;
import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Encoding;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of a SAS data set. Parso logs most damage and carries on, so sizes and counts are checked here. */
public final class SasSource implements RowSource {
    private static final String FORMAT = "a SAS data set";
    private static final int ENCODING_AT = 70;

    private final InputStream stream;
    private final String file;
    private final List<String> warnings;
    private final SasFileReader reader;
    private final Encoding encoding;
    private final SasFileProperties properties;
    private final List<String> names = new ArrayList<>();

    /** How many of a column's units make a day; 0 where it is not a date. */
    private final int[] unitsADay;

    /** Stored results have rules on the bare numbers of the dates that Parso does not know. */
    private final BitSet plainToParso = new BitSet();

    private Object[] cells = new Object[0];
    private long stored;
    private long row;

    private SasSource(
            InputStream stream,
            long size,
            String file,
            int encodingCode,
            @Nullable Charset chosen,
            List<String> warnings) {
        this.warnings = warnings;
        this.stream = stream;
        this.file = file;
        // Parso replaces bytes that do not fit. In Latin-1 it hands them over as they are.
        this.reader = new SasFileReaderImpl(stream, StandardCharsets.ISO_8859_1.name(), OutputDateType.SAS_VALUE);
        this.properties = reader.getSasFileProperties();
        this.encoding = Encoding.of(chosen, declared(encodingCode, properties.getEncoding()));
        List<Column> columns = reader.getColumns();
        if (columns.isEmpty()
                || properties.getRowCount() > size
                || columns.size() != properties.getColumnsCount()
                || columns.stream().anyMatch(column -> column.getLength() > Short.MAX_VALUE)
                || properties.getRowLength() > properties.getPageLength()) {
            throw new IllegalStateException("its columns were not all found");
        }
        this.unitsADay = new int[columns.size()];
        for (Column column : columns) {
            String format = Objects.toString(column.getFormat().getName(), "");
            unitsADay[names.size()] = DateFormats.unitsADay(format);
            plainToParso.set(
                    names.size(),
                    !SasTemporalFormatter.isDateFormat(format) && !SasTemporalFormatter.isDateTimeFormat(format));
            names.add(Header.name(decode(column.getName(), () -> "a column's name")));
        }
    }

    /** The encoding of a header's code, as ReadStat takes it where Parso differs. Null if it is not known. */
    private static @Nullable Charset declared(int code, @Nullable String toParso) {
        String name = switch (code) {
            case 0, 204 -> "windows-1252";
            case 136, 138 -> "windows-31j";
            case 141, 142 -> "x-windows-949";
            // The two disagree on the code pages of DOS.
            default -> code >= 41 && code <= 59 ? null : toParso;
        };
        return name != null && Charset.isSupported(name) ? Charset.forName(name) : null;
    }

    private String decode(String latin1, Supplier<String> where) {
        byte[] bytes = latin1.getBytes(StandardCharsets.ISO_8859_1);
        return encoding.decode(bytes, 0, bytes.length, file, where);
    }

    public static RowSource open(Input input, @Nullable Charset encoding, List<String> warnings) throws IOException {
        int code = Arrays.copyOf(input.peek(ENCODING_AT + 1), ENCODING_AT + 1)[ENCODING_AT] & 0xFF;
        Path path = input.asFile();
        long size = Files.size(path);
        InputStream stream = new BufferedInputStream(Files.newInputStream(path));
        try {
            return new SasSource(TextBlocks.widen(stream, size), size, input.name(), code, encoding, warnings);
        } catch (InputException e) {
            stream.close();
            throw e;
        } catch (EOFException | OutOfMemoryError e) {
            // A header is small, so one that fills the memory states a false length.
            stream.close();
            throw Limits.damaged(input.name(), FORMAT, e);
        } catch (RuntimeException e) {
            stream.close();
            throw Limits.beyond("Parso", input.name(), FORMAT, e);
        }
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public boolean next() {
        while (stored < properties.getRowCount()) {
            stored++;
            Object[] read;
            try {
                read = reader.readNext();
            } catch (IOException | RuntimeException e) {
                throw Limits.beyond("Parso", file, FORMAT, e);
            }
            // Null stands for a deleted row.
            if (read != null) {
                cells = read;
                row++;
                return true;
            }
        }
        // Parso's count of deleted rows is not to be trusted, so deletion cannot be told from damage.
        if (row < stored) {
            warnings.add(file + " counts " + stored + " rows, of which " + (stored - row)
                    + " are marked as deleted or cannot be found. They are left out.");
        }
        return false;
    }

    @Override
    public Cell cell(int column) {
        if (cells[column] instanceof Number number) {
            Cell plain = Cell.number(number.doubleValue());
            if (unitsADay[column] == 0 || plain.kind() != Cell.Kind.NUMBER) {
                return plain;
            }
            Cell date = DateFormats.date(plain.value(), unitsADay[column]);
            return plainToParso.get(column) ? date.storedAs(plain) : date;
        }
        return Cell.text(decode(
                Objects.toString(cells[column], ""),
                () -> "row " + row + " of column " + Cell.quote(names.get(column))));
    }

    @Override
    public long position() {
        return row;
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
