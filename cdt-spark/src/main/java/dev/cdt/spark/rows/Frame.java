package dev.cdt.spark.rows;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.shiftrightunsigned;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.cdt.api.data.Column.Kind;
import dev.cdt.engine.pipeline.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The user's Dataset, as batches of the engine's own tables. Each reading asks Spark for only the columns it needs. */
public final class Frame {
    private final Dataset<Row> data;
    private final StructType schema;
    private final Reading reading;
    private final @Nullable String id;

    /** The data may end with columns that are named as {@link Reading#LABELS} are. */
    public Frame(Dataset<Row> data, Reading reading, @Nullable String id) {
        this.schema = data.schema();
        // By position, since Spark reads dots in a name as paths and ignores its case.
        this.data = data.toDF(
                IntStream.range(0, schema.size()).mapToObj(j -> "c" + j).toArray(String[]::new));
        this.reading = reading;
        this.id = id;
    }

    /** The user's own columns. */
    public List<String> names() {
        return Stream.of(schema.fieldNames())
                .filter(name -> !Reading.LABELS.contains(name))
                .toList();
    }

    public Reading reading() {
        return reading;
    }

    /** The columns that have a role, then these, and then any others that the plan needs. */
    public List<String> rolesAnd(List<String> covariates) {
        List<String> labels =
                Stream.of(schema.fieldNames()).filter(Reading.LABELS::contains).toList();
        return Stream.of(reading.roleColumns(), covariates, reading.planned(names()), labels)
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The other columns that can be read, for the checks. */
    public List<String> besides(List<String> covariates) {
        List<String> taken = rolesAnd(covariates);
        return Arrays.stream(schema.fields())
                .filter(Cells::isReadable)
                .map(StructField::name)
                .filter(name -> !taken.contains(name) && !name.equals(id) && Collections.frequency(names(), name) == 1)
                .toList();
    }

    public Optional<String> id() {
        return Optional.ofNullable(id);
    }

    /** Whether the analysis takes this covariate's values as categories. */
    public boolean isCategorical(String name) {
        return kind(name) == Kind.CATEGORICAL || reading.isCategorical(name);
    }

    public JavaRDD<Batch> read(List<String> names) {
        return read(names, List.of(), 1);
    }

    /** The rows whose draw is below a bound. Of unused columns, text is read as its hash, and nothing is an error. */
    public JavaRDD<Batch> read(List<String> names, List<String> unused, double drawsBelow) {
        List<BatchReader.Field> fields = Stream.concat(names.stream(), unused.stream())
                .map(name -> new BatchReader.Field(name, kind(name)))
                .toList();
        List<Column> selected = new ArrayList<>();
        selected.add(draw());
        selected.add(id == null ? lit(null).cast(DataTypes.StringType) : text(id));
        for (BatchReader.Field field : fields) {
            String name = field.name();
            boolean text = field.kind() == Kind.CATEGORICAL;
            Column value =
                    text ? text(name) : Cells.number(column(name), field(name).dataType());
            if (unused.contains(name)) {
                value = text
                        ? when(length(value).gt(0), xxhash64(value).cast(DataTypes.StringType))
                        : when(abs(value).leq(Double.MAX_VALUE), value);
            }
            selected.add(value);
        }
        Dataset<Row> rows = drawsBelow < 1 ? data.filter(draw().lt(drawsBelow)) : data;
        String idName = id;
        return rows.select(selected.toArray(Column[]::new))
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitions(partition -> new BatchReader(partition, fields, idName));
    }

    /** Uniform from 0 to 1, and a function of the seed and the text of the cluster or id alone. */
    private Column draw() {
        String key = reading.cluster() != null ? reading.cluster() : id;
        return key == null
                ? lit(0.0)
                : shiftrightunsigned(xxhash64(lit(reading.splitSeed().bits()), text(key)), 11)
                        .multiply(0x1p-53);
    }

    private Kind kind(String name) {
        Kind kind = Cells.kind(field(name));
        boolean codes = Cells.isWhole(field(name).dataType())
                && (name.equals(reading.treatment()) || (reading.isCategorical(name) && !reading.needsNumbers(name)));
        return codes || name.equals(reading.cluster()) ? Kind.CATEGORICAL : kind;
    }

    private Column text(String name) {
        return Cells.text(column(name), field(name).dataType());
    }

    private Column column(String name) {
        return col("c" + Cells.indexOf(schema, name));
    }

    private StructField field(String name) {
        return schema.fields()[Cells.indexOf(schema, name)];
    }
}
