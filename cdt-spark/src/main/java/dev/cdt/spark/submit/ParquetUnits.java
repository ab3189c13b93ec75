package dev.cdt.spark.submit;

import static org.apache.spark.sql.functions.expr;

import dev.cdt.api.wording.Words;
import dev.cdt.io.parquet.ArrowSchema;
import dev.cdt.io.rules.SqlDialect;
import dev.cdt.io.source.Cell;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.LongType;
import org.jspecify.annotations.Nullable;

/** The times, durations and periods that pandas, Polars or R stored in Parquet, and that Spark reads as bare counts. */
final class ParquetUnits {
    /** The first file's own account of its columns; null if there is no file. */
    private final @Nullable FileMetaData notes;

    private final Dataset<Row> raw;

    ParquetUnits(SparkSession spark, String path) {
        // Without this, Spark refuses a file that has times in nanoseconds, as pandas writes them.
        spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
        raw = spark.read().parquet(path);
        String[] files = raw.inputFiles();
        notes = files.length == 0 ? null : notes(files[0], spark);
    }

    /** The rows, with their nanoseconds as times. */
    Dataset<Row> rows() {
        Dataset<Row> rows = raw;
        for (Type field : notes == null ? List.<Type>of() : notes.getSchema().getFields()) {
            if (field.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation
                    && raw.schema().apply(field.getName()).dataType() instanceof LongType) {
                rows = rows.withColumn(
                        field.getName(),
                        expr("timestamp_micros(" + SqlDialect.SPARK.name(field.getName()) + " div 1000)"));
            }
        }
        return rows;
    }

    /** The names of the durations and periods, whose unit is lost. */
    List<String> bareCounts() {
        String arrow = notes == null ? null : notes.getKeyValueMetaData().get(ArrowSchema.KEY);
        if (notes == null || arrow == null) {
            return List.of();
        }
        try {
            List<Optional<LongFunction<Cell>>> units = ArrowSchema.units(arrow);
            return IntStream.range(0, units.size())
                    .filter(j -> units.get(j).isPresent())
                    .mapToObj(notes.getSchema()::getFieldName)
                    .toList();
        } catch (IllegalArgumentException | IndexOutOfBoundsException noSchema) {
            // Spark does not need these notes, so a fault in them does not stop it.
            return List.of();
        }
    }

    private static FileMetaData notes(String file, SparkSession spark) {
        try (ParquetFileReader reader = ParquetFileReader.open(HadoopInputFile.fromPath(
                new Path(URI.create(file)), spark.sessionState().newHadoopConf()))) {
            return reader.getFileMetaData();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String warning(String name) {
        return "Column " + Words.quoted(name) + " holds durations or periods, which Spark reads as bare counts. A rule"
                + " on it is right only for data in the same unit. Store it as a number, such as hours, or as a date.";
    }
}
