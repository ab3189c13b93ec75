package dev.cdt.io.sas;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Encoding;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a SAS transport file, of version 5 (SAS's technical paper TS-140) or 8. It is made of 80-byte records:
 * headers, a description of each variable, and then the rows end to end, with blanks to fill the last record.
 */
public final class TransportSource implements RowSource {
    public static final String HEADER = "HEADER RECORD*******";

    private static final int RECORD = 80;
    /** Where a header record's numbers start. */
    private static final int NUMBERS = 48;

    /** @param unitsADay 0 unless it is a date */
    private record Variable(String name, boolean numeric, int offset, int width, int unitsADay) {}

    private final InputStream in;
    private final String file;
    private final Encoding encoding;
    private final List<Variable> variables = new ArrayList<>();
    private final byte[] cells;
    /** Version 8 may count its rows; 0 if it does not. */
    private final long statedRows;

    private long remaining;
    private long row;

    private TransportSource(InputStream in, long size, String file, Encoding encoding) throws IOException {
        this.in = in;
        this.file = file;
        this.encoding = encoding;
        this.remaining = size;
        require(size % RECORD == 0);
        boolean longNames = !record().startsWith(HEADER + "LIBRARY");
        take(2 * RECORD);
        long descriptionLength = number(header("MEMB"), 74, 78);
        header("DSC");
        take(2 * RECORD);
        long count = number(header("NAM"), NUMBERS, NUMBERS + 10);
        Limits.checkColumns(count, file);
        require(count > 0 && (descriptionLength == 140 || descriptionLength == 136));
        for (int j = 0; j < count; j++) {
            variables.add(variable(take((int) descriptionLength), longNames));
        }
        take((int) (remaining % RECORD));
        String record = record();
        // Version 8 puts long labels here.
        while (!record.startsWith(HEADER + "OBS")) {
            record = record();
        }
        this.statedRows = longNames ? number(record, NUMBERS, NUMBERS + 15) : 0;
        long width = variables.stream().mapToLong(Variable::width).sum();
        require(width <= Limits.ROW_CHARACTERS
                && variables.stream().allMatch(next -> next.offset() >= 0 && next.offset() <= width - next.width()));
        this.cells = new byte[(int) width];
    }

    public static RowSource open(Input input, @Nullable Charset encoding) throws IOException {
        Path path = input.asFile();
        requireOneDataSet(path, input.name());
        InputStream in = new BufferedInputStream(Files.newInputStream(path));
        try {
            return new TransportSource(in, Files.size(path), input.name(), Encoding.of(encoding, null));
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    /** Nothing marks the end of the rows, so a second data set would be read as more of them. */
    private static void requireOneDataSet(Path path, String file) throws IOException {
        byte[] member = (HEADER + "MEMB").getBytes(StandardCharsets.US_ASCII);
        byte[] record = new byte[RECORD];
        int members = 0;
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            while (members < 2 && in.readNBytes(record, 0, RECORD) == RECORD) {
                Limits.checkCancelled();
                members += Arrays.equals(record, 0, member.length, member, 0, member.length) ? 1 : 0;
            }
        }
        if (members > 1) {
            throw new InputException(
                    file + " holds several data sets. Save the one to analyse in a transport file of its own.");
        }
    }

    private Variable variable(byte[] description, boolean longNames) {
        ByteBuffer fields = ByteBuffer.wrap(description);
        int type = fields.getShort(0);
        int width = fields.getShort(4);
        require(type == 1 ? width >= 2 && width <= 8 : type == 2 && width > 0);
        Supplier<String> where = () -> "the description of its columns";
        String name = longNames ? text(description, 88, 32, where) : "";
        return new Variable(
                Header.name(name.isEmpty() ? text(description, 8, 8, where) : name),
                type == 1,
                fields.getInt(84),
                width,
                DateFormats.unitsADay(text(description, 56, 8, where)));
    }

    private String text(byte[] bytes, int from, int width, Supplier<String> where) {
        int to = from + width;
        while (to > from && (bytes[to - 1] == ' ' || bytes[to - 1] == 0)) {
            to--;
        }
        return encoding.decode(bytes, from, to, file, where);
    }

    private String header(String name) throws IOException {
        String record = record();
        require(record.startsWith(HEADER + name));
        return record;
    }

    private long number(String record, int from, int to) {
        String digits = record.substring(from, to).strip();
        require(digits.matches("\\d*"));
        return digits.isEmpty() ? 0 : Long.parseLong(digits);
    }

    private String record() throws IOException {
        return new String(take(RECORD), StandardCharsets.ISO_8859_1);
    }

    private byte[] take(int count) throws IOException {
        require(count <= remaining);
        remaining -= count;
        return in.readNBytes(count);
    }

    private void require(boolean sound) {
        if (!sound) {
            throw Limits.damaged(file, "a SAS transport file", null);
        }
    }

    @Override
    public List<String> names() {
        return variables.stream().map(Variable::name).toList();
    }

    @Override
    public boolean next() throws IOException {
        if (remaining < RECORD && row >= statedRows && restIsBlank()) {
            return false;
        }
        require(cells.length <= remaining);
        remaining -= in.readNBytes(cells, 0, cells.length);
        row++;
        return true;
    }

    private boolean restIsBlank() throws IOException {
        in.mark(RECORD);
        String rest = new String(in.readNBytes((int) remaining), StandardCharsets.ISO_8859_1);
        in.reset();
        return rest.isBlank();
    }

    @Override
    public Cell cell(int column) {
        Variable variable = variables.get(column);
        if (!variable.numeric()) {
            return Cell.text(text(
                    cells,
                    variable.offset(),
                    variable.width(),
                    () -> "row " + row + " of column " + Cell.quote(variable.name())));
        }
        double value = ibmNumber(variable.offset(), variable.width());
        return variable.unitsADay() == 0 ? Cell.number(value) : DateFormats.date(value, variable.unitsADay());
    }

    /**
     * A sign, a power of 16 plus 64 in seven bits, and a fraction. With a fraction of 0, a first byte of ".", "_" or a
     * capital is one of the missing values.
     */
    private double ibmNumber(int offset, int width) {
        byte first = cells[offset];
        long fraction = 0;
        for (int i = 1; i < width; i++) {
            fraction = (fraction << 8) | (cells[offset + i] & 0xFF);
        }
        if (fraction == 0) {
            return first == '.' || first == '_' || (first >= 'A' && first <= 'Z') ? Double.NaN : 0;
        }
        double size = Math.scalb((double) fraction, 4 * ((first & 0x7F) - 64) - 8 * (width - 1));
        return first < 0 ? -size : size;
    }

    @Override
    public long position() {
        return row;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
