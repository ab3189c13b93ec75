package dev.cdt.io.parquet;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Durations;
import dev.cdt.io.value.Numeral;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, by way of an in-memory DuckDB that may download nothing. */
public final class ParquetSource implements RowSource {
    private static final String FORMAT = "a Parquet file";
    private static final String URL = "jdbc:duckdb:";
    private static final String TIMEDELTA = "a duration that fastparquet stored as a time of day, which cdt cannot"
            + " read. Save the table with engine=\"pyarrow\", or leave the column out with --exclude.";
    private static final double MICROSECONDS_A_DAY = 86_400e6;

    /** How a column is fetched. Whole and decimal numbers come as text, which keeps every digit of a long one. */
    private enum Type {
        DOUBLE,
        FLOAT,
        MOMENT,
        EXACT,
        INTERVAL,
        TIMEDELTA,
        TEXT
    }

    private final Connection connection;
    private final String file;
    private final List<String> names = new ArrayList<>();
    private final Map<String, String> headers = new HashMap<>();
    private final List<Type> types = new ArrayList<>();
    private final Map<Integer, LongFunction<Cell>> units = new HashMap<>();
    private final BitSet unnamedIndex = new BitSet();
    private final long rowCount;
    private final ResultSet rows;
    private long row;

    private ParquetSource(Connection connection, Path path, String file) throws SQLException, IOException {
        this.connection = connection;
        this.file = file;
        // DuckDB takes the name as a pattern.
        String literal = "'"
                + path.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]").replace("'", "''") + "'";
        String table = "read_parquet(" + literal + ", hive_partitioning = false)";
        Statement statement = connection.createStatement();
        long unpacked = count(statement, "SELECT sum(total_uncompressed_size) FROM parquet_metadata(" + literal + ")");
        Limits.checkUnpacked(unpacked, Files.size(path), file);
        this.rowCount = count(statement, "SELECT count(*) FROM " + table);
        List<Optional<LongFunction<Cell>>> arrow = arrowUnits(metadata(statement, literal, ArrowSchema.KEY));
        PandasNotes pandas = new PandasNotes(metadata(statement, literal, "pandas"));
        List<String> ownNames = ownNames(statement, literal);
        StringJoiner select = new StringJoiner(", ", "SELECT ", " FROM " + table);
        try (ResultSet columns = statement.executeQuery("DESCRIBE SELECT * FROM " + table)) {
            while (columns.next()) {
                String name = ownNames.get(names.size());
                String stored = columns.getString("column_type");
                int j = names.size();
                if (stored.equals("BIGINT") && j < arrow.size()) {
                    arrow.get(j).ifPresent(unit -> units.put(j, unit));
                }
                boolean isTime = stored.equals("TIME") || stored.startsWith("TIME ");
                Type type = isTime && pandas.isDuration(name) ? Type.TIMEDELTA : type(stored);
                unnamedIndex.set(j, pandas.isUnnamedIndex(name));
                names.add(Header.name(name));
                headers.put(Header.name(name), name);
                types.add(type);
                select.add(expression(type, "#" + names.size()));
            }
        }
        Limits.checkColumns(names.size(), file);
        this.rows = statement.executeQuery(select.toString());
    }

    public static RowSource open(Input input) throws IOException {
        Path path = input.asFile();
        requireEnd(path, input.name());
        Connection connection = connect(input.name());
        try {
            try {
                return new ParquetSource(connection, path, input.name());
            } catch (SQLException | IOException | RuntimeException e) {
                connection.close();
                throw e;
            }
        } catch (SQLException e) {
            throw beyondDuckDb(input.name(), e);
        }
    }

    /** The names of the schema's top level. A query would rename one that differs from another only in case. */
    private static List<String> ownNames(Statement statement, String literal) throws SQLException {
        List<String> names = new ArrayList<>();
        try (ResultSet elements =
                statement.executeQuery("SELECT name, num_children FROM parquet_schema(" + literal + ")")) {
            // The root comes first, and each element is followed by its descendants.
            elements.next();
            long descendants = 0;
            while (elements.next()) {
                if (descendants == 0) {
                    names.add(elements.getString(1));
                } else {
                    descendants--;
                }
                descendants += elements.getLong(2);
            }
        }
        return names;
    }

    /** A whole file ends as it starts. */
    private static void requireEnd(Path path, String file) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            in.skipNBytes(Files.size(path) - 4);
            if (!new String(in.readNBytes(4), StandardCharsets.ISO_8859_1).equals("PAR1")) {
                throw Limits.damaged(file, FORMAT, null);
            }
        }
    }

    private static InputException beyondDuckDb(String file, SQLException cause) {
        return Limits.beyond("DuckDB", file, FORMAT, cause);
    }

    /** One of the notes that the file's writer left; empty if absent. */
    private static String metadata(Statement statement, String literal, String key) throws SQLException {
        try (ResultSet answer = statement.executeQuery(
                "SELECT value FROM parquet_kv_metadata(" + literal + ") WHERE key = '" + key + "'")) {
            byte[] value = answer.next() ? answer.getBytes(1) : null;
            return value == null ? "" : new String(value, StandardCharsets.UTF_8);
        }
    }

    private List<Optional<LongFunction<Cell>>> arrowUnits(String schema) {
        try {
            return schema.isEmpty() ? List.of() : ArrowSchema.units(schema);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw Limits.damaged(file, FORMAT, e);
        }
    }

    private static Connection connect(String file) {
        Properties settings = new Properties();
        settings.setProperty("autoinstall_known_extensions", "false");
        settings.setProperty("autoload_known_extensions", "false");
        settings.setProperty("jdbc_stream_results", "true");
        settings.setProperty("temp_directory", "");
        settings.setProperty("threads", "1");
        try {
            return DriverManager.getConnection(URL, settings);
        } catch (SQLException | LinkageError e) {
            throw new InputException(
                    file + " is a Parquet file, which needs the DuckDB driver (org.duckdb:duckdb_jdbc), and that is"
                            + " absent or does not start on this platform. Save the table as CSV."
                            + " If the lib folder has no duckdb_jdbc jar, you can copy it there from the full archive.",
                    e);
        }
    }

    private static long count(Statement statement, String query) throws SQLException {
        try (ResultSet answer = statement.executeQuery(query)) {
            return answer.next() ? answer.getLong(1) : 0;
        }
    }

    private static Type type(String name) {
        if (name.matches("DATE|TIMESTAMP[A-Z_ ]*")) {
            return Type.MOMENT;
        } else if (name.matches("U?(TINYINT|SMALLINT|INTEGER)|DOUBLE")) {
            return Type.DOUBLE;
        } else if (name.matches("U?(BIG|HUGE)INT|DECIMAL\\(\\d+, ?\\d+\\)")) {
            return Type.EXACT;
        }
        return name.equals("FLOAT") ? Type.FLOAT : name.equals("INTERVAL") ? Type.INTERVAL : Type.TEXT;
    }

    private static String expression(Type type, String column) {
        return switch (type) {
            case FLOAT -> column;
            case DOUBLE -> "CAST(" + column + " AS DOUBLE)";
            case MOMENT -> "CAST(epoch_us(" + column + ") AS DOUBLE)";
            case TIMEDELTA -> "0";
            case EXACT, INTERVAL, TEXT -> "CAST(" + column + " AS VARCHAR)";
        };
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
    public Optional<String> whySetAside(int column) {
        return unnamedIndex.get(column) ? Optional.of(Header.INDEX) : RowSource.super.whySetAside(column);
    }

    @Override
    public boolean next() {
        try {
            boolean more = rows.next();
            if (!more && row != rowCount) {
                throw Limits.damaged(file, FORMAT, null);
            }
            row += more ? 1 : 0;
            return more;
        } catch (SQLException e) {
            throw beyondDuckDb(file, e);
        }
    }

    @Override
    public Cell cell(int column) {
        int index = column + 1;
        try {
            Cell cell = switch (types.get(column)) {
                case DOUBLE -> Cell.number(rows.getDouble(index));
                case FLOAT -> Cell.single(rows.getFloat(index));
                case MOMENT -> Cell.date(rows.getDouble(index) / MICROSECONDS_A_DAY);
                case EXACT -> exact(Objects.toString(rows.getString(index), "0"), units.get(column));
                case INTERVAL -> interval(Objects.toString(rows.getString(index), ""));
                case TIMEDELTA -> Cell.unreadable(TIMEDELTA);
                case TEXT -> Cell.text(Objects.toString(rows.getString(index), ""));
            };
            Limits.checkCell(cell.text().length(), file);
            return rows.wasNull() ? Cell.EMPTY : cell;
        } catch (SQLException e) {
            throw beyondDuckDb(file, e);
        }
    }

    private static Cell exact(String digits, @Nullable LongFunction<Cell> unit) {
        boolean longWhole = digits.length() > 15 && digits.indexOf('.') < 0;
        Cell number = longWhole ? Cell.text(digits) : Cell.number(Numeral.plain(digits, '.'));
        return unit == null ? number : unit.apply(Long.parseLong(digits)).storedAs(number);
    }

    /** One that counts months stays text. */
    private static Cell interval(String text) {
        double seconds = Durations.parse(text);
        return Double.isNaN(seconds) ? Cell.text(text) : Cell.duration(seconds).storedAs(Cell.text(text));
    }

    @Override
    public long position() {
        return row;
    }

    @Override
    public void close() throws IOException {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }
}
