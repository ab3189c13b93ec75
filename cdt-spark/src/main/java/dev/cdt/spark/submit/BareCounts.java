package dev.cdt.spark.submit;

import dev.cdt.api.wording.Words;
import dev.cdt.io.parquet.ArrowSchema;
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
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Finds the durations and periods that pandas, Polars or R stored in Parquet, which Spark reads without their unit. */
final class BareCounts {
    private BareCounts() {}

    /** Their names, by the first file's own account. */
    static List<String> in(Dataset<Row> parquet) {
        String[] files = parquet.inputFiles();
        if (files.length == 0) {
            return List.of();
        }
        try (ParquetFileReader reader = ParquetFileReader.open(HadoopInputFile.fromPath(
                new Path(URI.create(files[0])),
                parquet.sparkSession().sessionState().newHadoopConf()))) {
            FileMetaData notes = reader.getFileMetaData();
            String arrow = notes.getKeyValueMetaData().get(ArrowSchema.KEY);
            List<Optional<LongFunction<Cell>>> units = arrow == null ? List.of() : ArrowSchema.units(arrow);
            return IntStream.range(0, units.size())
                    .filter(j -> units.get(j).isPresent())
                    .mapToObj(notes.getSchema()::getFieldName)
                    .toList();
        } catch (IllegalArgumentException | IndexOutOfBoundsException noSchema) {
            // Spark does not need these notes, so a fault in them does not stop it.
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String warning(String name) {
        return "Column " + Words.quoted(name) + " holds durations or periods, which Spark reads as bare counts. A rule"
                + " on it is right only for data in the same unit. Store it as a number, such as hours, or as a date.";
    }
}
