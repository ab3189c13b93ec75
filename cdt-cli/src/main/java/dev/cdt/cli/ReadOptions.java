package dev.cdt.cli;

import dev.cdt.io.TableReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle how an ambiguous file is read. */
final class ReadOptions {
    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "One character, or comma, semicolon, tab, pipe or space.")
    @Nullable
    String delimiter;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark.")
    @Nullable
    String decimal;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The text's encoding if it is not UTF-8, such as windows-1252.")
    @Nullable
    String encoding;

    @Option(names = "--date-order", paramLabel = "dmy|mdy|ymd", description = "How to read a date such as 01/02/2024.")
    @Nullable
    String dateOrder;

    @Option(
            names = "--latest-year",
            paramLabel = "YEAR",
            description = "The last year that two digits can stand for, as in 15/08/45.")
    @Nullable
    Integer latestYear;

    @Option(
            names = "--missing",
            split = ",",
            paramLabel = "WORD",
            description = "More markers of a missing value, such as -999.")
    List<String> missing = new ArrayList<>();

    @Option(
            names = "--durations",
            split = ",",
            converter = Unquoted.class,
            paramLabel = "COL",
            description = "Columns of text that are lengths of time, such as 2 days 12:00:00.")
    List<String> durations = new ArrayList<>();

    @Option(names = "--header-line", paramLabel = "N", description = "The line with the column names.")
    @Nullable
    Integer headerLine;

    @Option(names = "--sheet", paramLabel = "NAME", description = "A workbook's sheet, by name or number.")
    @Nullable
    String sheet;

    @Option(
            names = "--codebook",
            paramLabel = "FILE",
            description = "A CSV file of value labels and categories: column,value,label.")
    @Nullable
    Path codebook;

    TableReader reader() {
        TableReader reader = TableReader.create().missing(missing).durations(durations);
        reader = delimiter == null ? reader : reader.delimiter(delimiter);
        reader = decimal == null ? reader : reader.decimal(decimal);
        reader = encoding == null ? reader : reader.encoding(encoding);
        reader = dateOrder == null ? reader : reader.dateOrder(dateOrder);
        reader = latestYear == null ? reader : reader.latestYear(latestYear);
        reader = headerLine == null ? reader : reader.headerLine(headerLine);
        reader = codebook == null ? reader : reader.codebook(codebook);
        return sheet == null ? reader : reader.sheet(sheet);
    }
}
