package dev.cdt.spark.submit;

import dev.cdt.api.InputException;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.pipeline.Driver;
import dev.cdt.engine.result.Result;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.source.Header;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how Spark reads the input, and the reading. */
final class Source {
    private static final Pattern DELIMITED = Pattern.compile("(?i).*\\.(csv|tsv|txt)(\\.\\w+)?/?");
    private static final Pattern UNREADABLE = Pattern.compile(
            "(PATH_NOT_FOUND|UNABLE_TO_INFER_SCHEMA|FAILED_READ_FILE|MALFORMED_|CANNOT_READ_FILE|COLUMN_ALREADY_EXISTS).*");
    private static final Map<String, String> DELIMITERS =
            Map.of("comma", ",", "semicolon", ";", "tab", "\t", "pipe", "|", "space", " ");

    @Option(
            names = "--format",
            paramLabel = "parquet|csv",
            description = "Default: csv for a name that ends in .csv, .tsv or .txt, else parquet.")
    @Nullable
    String format;

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "One character, or comma (default), semicolon, tab, pipe or space.")
    @Nullable
    String delimiter;

    @Option(
            names = "--missing",
            split = ",",
            paramLabel = "WORD",
            description = "More markers of a missing value, such as -999.")
    List<String> missing = new ArrayList<>();

    /**
     * Reads the input and analyses it. Spark reads lazily, so a damaged file may show at any point in between.
     *
     * @param reading how to read the columns, once their names are known
     */
    Result analyse(
            SparkSession spark,
            String path,
            Cdt.Builder builder,
            Function<List<String>, TextColumns> reading,
            Function<Dataset<Row>, Result> analysis) {
        String chosen = format != null ? format : DELIMITED.matcher(path).matches() ? "csv" : "parquet";
        if (!chosen.equals("csv") && !chosen.equals("parquet")) {
            throw InputException.unknown("format", chosen, List.of("parquet", "csv"));
        }
        boolean text = chosen.equals("csv");
        Markers.asSource(missing).forEach(builder::source);
        try {
            ParquetUnits parquet = text ? null : new ParquetUnits(spark, path);
            Dataset<Row> raw = parquet == null ? readCsv(spark, path) : parquet.rows();
            TextColumns columns = reading.apply(List.of(raw.columns()));
            Dataset<Row> data = columns.typed(raw);
            if (parquet != null) {
                parquet.bareCounts().stream()
                        .filter(columns::isUsed)
                        .map(ParquetUnits::warning)
                        .map(Driver::warning)
                        .forEach(builder::override);
                return analysis.apply(data);
            }
            // Parsing text costs more than all else, so it is not repeated for each pass.
            try {
                return analysis.apply(data.persist(StorageLevel.DISK_ONLY()));
            } finally {
                data.unpersist(false);
            }
        } catch (Exception e) { // Spark throws checked exceptions without declaring them.
            refuseIfUnreadable(e, path, text);
            throw e;
        }
    }

    private Dataset<Row> readCsv(SparkSession spark, String path) {
        String name =
                delimiter != null ? delimiter : path.toLowerCase(Locale.ROOT).contains(".tsv") ? "tab" : "comma";
        // Spark checks a line's number of cells only if it parses them all.
        spark.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
        DataFrameReader reader = spark.read()
                .option("sep", DELIMITERS.getOrDefault(name, name))
                .option("escape", "\"")
                .option("mode", "FAILFAST");
        Dataset<Row> lines = reader.csv(path);
        if (lines.columns().length == 0) {
            throw new InputException(path + " is empty. It needs a line of column names, then the data.");
        }
        // Spark's own name for a column without one would fail its check that all the files have the same header.
        Row header = lines.first();
        String[] names = new String[header.size()];
        Arrays.setAll(names, j -> Objects.toString(header.get(j), ""));
        String[] distinct = new String[names.length];
        Arrays.setAll(distinct, j -> Header.name(names[j]).isEmpty() ? Header.unnamed(j) : Header.name(names[j]));
        boolean several = lines.inputFiles().length > 1;
        StructType schema = new StructType();
        for (int j = 0; j < names.length; j++) {
            schema = schema.add(several ? names[j] : Header.unnamed(j), DataTypes.StringType);
        }
        return reader.option("header", true)
                .option("enforceSchema", !several)
                .schema(schema)
                .csv(path)
                .toDF(distinct);
    }

    private static void refuseIfUnreadable(Exception failure, String path, boolean text) {
        String reason = null;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SparkThrowable known
                    && UNREADABLE.matcher(String.valueOf(known.getCondition())).matches()) {
                reason = String.valueOf(cause.getMessage())
                        .lines()
                        .findFirst()
                        .orElse("")
                        .replaceFirst("\\s*SQLSTATE.*", "");
            }
        }
        if (reason != null) {
            throw new InputException(
                    "Cannot read " + path + " as " + (text ? "CSV" : "Parquet") + ". Spark says: " + reason
                            + (text
                                    ? " Check the path, --delimiter, and that each row is one line with as many cells as the header."
                                    : " Check the path and --format."),
                    failure);
        }
    }
}
