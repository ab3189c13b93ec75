package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.rules.Written;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.DecimalMark;
import dev.cdt.io.source.Failures;
import dev.cdt.io.source.FileOptions;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.source.WithoutTotals;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.DateOrder;
import dev.cdt.io.value.Dates;
import dev.cdt.io.value.OutcomeOrder;
import dev.cdt.io.value.Remarks;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table from delimited text, Excel (.xlsx), Parquet, Stata (.dta) or SAS (.sas7bdat, .xpt), gzipped or not. The
 * format and whatever is not set here are detected. Numbers and dates become ordered columns, and other text becomes
 * categories. A column is named as {@link ColumnNames} allows, and keeps the file's spelling. Immutable and
 * thread-safe: each setting returns a new reader, and replaces the earlier value.
 *
 * <p>A file that is absent, damaged, ambiguous or too big, and a setting that makes no sense, give an {@link
 * InputException}. An interrupt stops a read with a {@link CancellationException}.
 */
public final class TableReader {
    private static final String LATEST_YEAR = "latestYear";

    /** Changed only on a fresh copy, before a reader holds it. */
    private static final class Settings {
        Selection selection = new Selection(null, List.of(), List.of(), List.of(), List.of(), Map.of());
        FileOptions file = new FileOptions(null, null, null, 0);
        List<String> missing = List.of();
        Codebook codebook = Codebook.NONE;
        int threads = Runtime.getRuntime().availableProcessors();

        @Nullable
        DecimalMark decimalMark;

        @Nullable
        DateOrder dateOrder;

        @Nullable
        Integer latestYear;
    }

    private final Settings settings;

    private TableReader(Settings settings) {
        this.settings = settings;
    }

    /** A reader of every column, which detects everything. */
    public static TableReader create() {
        return new TableReader(new Settings());
    }

    /** The most threads to read with. The default is one for each core. It never changes what is read. */
    public TableReader threads(int count) {
        Settings changed = copy();
        changed.threads = Workers.of(count).threads();
        return new TableReader(changed);
    }

    /** Reads these columns alone. Nothing in the others is an error: see {@link LoadedTable#unusedColumns}. */
    public TableReader only(Collection<String> names) {
        Selection old = settings.selection;
        return with(new Selection(
                List.copyOf(names), old.excluded(), old.categorical(), old.codes(), old.durations(), old.orders()));
    }

    /** Leaves these columns out, even if {@link #only} names them. Nothing in them is an error. */
    public TableReader exclude(Collection<String> names) {
        Selection old = settings.selection;
        return with(new Selection(
                old.only(), List.copyOf(names), old.categorical(), old.codes(), old.durations(), old.orders()));
    }

    /** Reads these columns as categories whatever they hold. Codes stay as written: 007 is not 7. */
    public TableReader categorical(Collection<String> names) {
        Selection old = settings.selection;
        return with(new Selection(
                old.only(), old.excluded(), List.copyOf(names), old.codes(), old.durations(), old.orders()));
    }

    /** Reads these columns as their numeric codes where a Stata file labels their values, as an outcome needs. */
    public TableReader codes(Collection<String> names) {
        Selection old = settings.selection;
        return with(new Selection(
                old.only(), old.excluded(), old.categorical(), List.copyOf(names), old.durations(), old.orders()));
    }

    /** Reads these columns as lengths of time, such as "2 days 12 hours", "2 days 12:00:00" or "P2DT12H". */
    public TableReader durations(Collection<String> names) {
        Selection old = settings.selection;
        return with(new Selection(
                old.only(), old.excluded(), old.categorical(), old.codes(), List.copyOf(names), old.orders()));
    }

    /**
     * Reads an outcome of ordered answers, such as a Likert scale, as the scores 1, 2, 3 and so on; of two answers, as 0
     * and 1. Case and spacing are ignored, and a value that is neither listed nor missing is an error. The table's
     * warnings and source state the scores. It is not for covariates: a {@link Labeller} does not score.
     *
     * @param levels every answer once, from lowest to highest
     */
    public TableReader outcomeOrder(String outcome, List<String> levels) {
        Selection old = settings.selection;
        return with(new Selection(
                old.only(),
                old.excluded(),
                old.categorical(),
                old.codes(),
                old.durations(),
                Map.of(outcome, new OutcomeOrder(levels))));
    }

    /** Sets the delimiter of text: one character, or "comma", "semicolon", "tab", "pipe" or "space" (any run). */
    public TableReader delimiter(String delimiter) {
        String character = switch (delimiter.toLowerCase(Locale.ROOT)) {
            case "comma" -> ",";
            case "semicolon" -> ";";
            case "tab", "\\t" -> "\t";
            case "pipe" -> "|";
            case "space" -> " ";
            default -> delimiter;
        };
        if (character.length() != 1 || "\"\r\n\0".contains(character)) {
            throw new InputException(Cell.quote(delimiter)
                    + " cannot be the delimiter. Give one character, or comma, semicolon, tab, pipe or space.");
        }
        FileOptions old = settings.file;
        return with(new FileOptions(character.charAt(0), old.encoding(), old.sheet(), old.headerLine()));
    }

    /** Sets the encoding of text that is not UTF-8 and has no byte-order mark, by a name such as "windows-1252". */
    public TableReader encoding(String name) {
        Charset encoding;
        try {
            encoding = Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "There is no encoding " + Cell.quote(name)
                            + ". Use a name such as UTF-8, windows-1252 or Shift_JIS.",
                    e);
        }
        FileOptions old = settings.file;
        return with(new FileOptions(old.delimiter(), encoding, old.sheet(), old.headerLine()));
    }

    /** Chooses a workbook's sheet by its name, or else by its number from 1. */
    public TableReader sheet(String sheet) {
        FileOptions old = settings.file;
        return with(new FileOptions(old.delimiter(), old.encoding(), sheet, old.headerLine()));
    }

    /** Says which line of text or row of a sheet has the column names, counting from 1. */
    public TableReader headerLine(int line) {
        if (line < 1) {
            throw new InputException("The header line is " + line + ". Count lines from 1.");
        }
        FileOptions old = settings.file;
        return with(new FileOptions(old.delimiter(), old.encoding(), old.sheet(), line));
    }

    /** Sets the decimal mark: "." or "point", "," or "comma". The other may then separate thousands. */
    public TableReader decimal(String mark) {
        Settings changed = copy();
        changed.decimalMark = switch (mark.toLowerCase(Locale.ROOT)) {
            case ".", "point", "dot" -> DecimalMark.POINT;
            case ",", "comma" -> DecimalMark.COMMA;
            default -> throw InputException.unknown("decimal mark", mark, List.of("point", "comma"));
        };
        return new TableReader(changed);
    }

    /** Sets the order of dates such as 01/02/2024: "dmy", "mdy" or "ymd". */
    public TableReader dateOrder(String order) {
        Settings changed = copy();
        changed.dateOrder = switch (order.toLowerCase(Locale.ROOT)) {
            case "dmy" -> DateOrder.DMY;
            case "mdy" -> DateOrder.MDY;
            case "ymd" -> DateOrder.YMD;
            default -> throw InputException.unknown("date order", order, List.of("dmy", "mdy", "ymd"));
        };
        return new TableReader(changed);
    }

    /** Sets the last year that a year of two digits can be: with 2024, 24 is 2024 and 25 is 1925. */
    public TableReader latestYear(int year) {
        if (year < 1000 || year > 9999) {
            throw new InputException("The latest year is " + year + ". Give all four of its digits.");
        }
        Settings changed = copy();
        changed.latestYear = year;
        return new TableReader(changed);
    }

    /** Takes these words or numbers as missing in every column, besides the usual markers. Case is ignored. */
    public TableReader missing(Collection<String> markers) {
        Settings changed = copy();
        changed.missing = List.copyOf(markers);
        return new TableReader(changed);
    }

    /**
     * Takes value labels and categories from a UTF-8 CSV file with the header {@code column,value,label}, which is read
     * at once. A row with a label gives that value a label, as a Stata file does. A column whose rows have no labels
     * has exactly those values as its categories, in that order.
     */
    public TableReader codebook(Path file) {
        Settings changed = copy();
        changed.codebook = Codebook.read(file);
        return new TableReader(changed);
    }

    /** Reads a file. */
    public LoadedTable read(Path file) {
        try (InputStream stream = Failures.open(file)) {
            return read(stream, file.toString(), Files.isRegularFile(file) ? file : null);
        } catch (IOException e) {
            throw Failures.unreadable(file.toString(), e);
        }
    }

    /**
     * Reads a stream to its end, and leaves it open.
     *
     * @param name what messages call it, such as "standard input"
     */
    public LoadedTable read(InputStream stream, String name) {
        return read(stream, name, null);
    }

    private LoadedTable read(InputStream stream, String name, @Nullable Path file) {
        List<String> warnings = new ArrayList<>();
        try (Input input = new Input(stream, name, file);
                RowSource source = new WithoutTotals(open(input, warnings), name, warnings)) {
            Selection selection = settings.selection.in(source, warnings);
            settings.codebook.requireColumnsAmong(source.names());
            Remarks remarks = new Remarks(warnings, new ArrayList<>());
            UnusedColumns unused = new UnusedColumns(cleaning(source, name));
            Cleaning cleaning = cleaning(source, name);
            Table table = selection.load(source, cleaning, unused, name, remarks, Workers.of(settings.threads));
            Map<String, String> recorded = record(selection);
            recorded.putAll(Written.asSource(table.names(), source, warnings));
            Map<String, DateOrder> orders = Map.copyOf(cleaning.dateOrders());
            return new LoadedTable(
                    table,
                    unused.build(name, warnings),
                    remarks,
                    input.sha256(),
                    recorded,
                    other -> new NewFile(other, this, orders));
        } catch (IOException e) {
            throw Failures.unreadable(name, e);
        } catch (OutOfMemoryError e) {
            throw Failures.tooBig(name, e);
        }
    }

    /** The settings that a result must keep, to be understood and applied. */
    private Map<String, String> record(Selection selection) {
        Map<String, String> source = new LinkedHashMap<>(Markers.asSource(settings.missing));
        selection.orders().forEach((column, order) -> source.put(OutcomeOrder.SOURCE_KEY + column, order.toString()));
        if (settings.latestYear != null) {
            source.put(LATEST_YEAR, settings.latestYear.toString());
        }
        return source;
    }

    /** A reader that takes years of two digits as the result's analysis did, unless it has been told otherwise. */
    TableReader withYearsOf(Result result) {
        if (settings.latestYear != null) {
            return this;
        }
        String recorded = result.provenance().source().getOrDefault(LATEST_YEAR, "");
        if (recorded.matches("\\d{4}")) {
            return latestYear(Integer.parseInt(recorded));
        }
        // A rule on so late a date shows that the analysis had such years.
        long doubtful = LocalDate.of(Dates.FIRST_DOUBTFUL_YEAR, 1, 1).toEpochDay();
        Set<String> dates = result.features().stream()
                .filter(feature -> feature.kind() == Column.Kind.DATE)
                .map(Feature::name)
                .collect(Collectors.toSet());
        boolean late = result.subgroups().stream()
                .flatMap(subgroup -> subgroup.rule().conditions().stream())
                .anyMatch(condition -> dates.contains(condition.feature()) && condition.threshold() >= doubtful);
        return late ? latestYear(Dates.USUAL_LATEST_YEAR) : this;
    }

    /** A reader of a file that need have no columns but these. */
    TableReader seeking(List<String> names) {
        return with(new Selection(names, List.of(), List.of(), List.of(), List.of(), Map.of()));
    }

    List<String> missingMarkers() {
        return settings.missing;
    }

    RowSource open(Input input, List<String> warnings) throws IOException {
        return settings.codebook.over(Formats.open(input, settings.file, settings.selection.named(), warnings));
    }

    Cleaning cleaning(RowSource source, String name) {
        return new Cleaning(
                name, source, settings.decimalMark, settings.dateOrder, settings.latestYear, settings.missing);
    }

    private TableReader with(Selection selection) {
        Settings changed = copy();
        changed.selection = selection;
        return new TableReader(changed);
    }

    private TableReader with(FileOptions file) {
        Settings changed = copy();
        changed.file = file;
        return new TableReader(changed);
    }

    private Settings copy() {
        Settings copy = new Settings();
        copy.selection = settings.selection;
        copy.file = settings.file;
        copy.missing = settings.missing;
        copy.codebook = settings.codebook;
        copy.threads = settings.threads;
        copy.decimalMark = settings.decimalMark;
        copy.dateOrder = settings.dateOrder;
        copy.latestYear = settings.latestYear;
        return copy;
    }
}
