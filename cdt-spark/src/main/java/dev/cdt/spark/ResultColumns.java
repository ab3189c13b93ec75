package dev.cdt.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat_ws;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nullif;
import static org.apache.spark.sql.functions.when;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column.Kind;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.wording.Words;
import dev.cdt.spark.rows.Cells;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A result as native column expressions, which label rows as {@code cdt apply} does and need no jar on the executors.
 * Null, NaN, the empty string and a category that the analysis never saw all go where the rules send missing values.
 * Categories are matched exactly. Immutable.
 *
 * <pre>{@code
 * Dataset<Row> labelled = ResultColumns.addTo(users, ResultFile.read(Path.of("result.json")));
 * }</pre>
 */
public final class ResultColumns {
    private final Result result;
    private final StructType schema;
    private final List<Column> rules;

    private ResultColumns(Result result, StructType schema) {
        this.result = result;
        this.schema = schema;
        this.rules = result.subgroups().stream()
                .map(subgroup -> subgroup.rule().conditions().stream()
                        .map(this::meets)
                        .reduce(Column::and)
                        .orElse(lit(true)))
                .toList();
    }

    /**
     * The expressions for rows of this schema.
     *
     * @throws InputException if it lacks a column that a rule tests, or holds it as another kind
     */
    public static ResultColumns of(Result result, StructType schema) {
        return new ResultColumns(result, schema);
    }

    /**
     * The data with the columns "subgroup" and "effect" added.
     *
     * @throws InputException as {@link #of} does, or if it has a column of either name
     */
    public static Dataset<Row> addTo(Dataset<Row> data, Result result) {
        for (String name : data.columns()) {
            if (name.equalsIgnoreCase("subgroup") || name.equalsIgnoreCase("effect")) {
                throw new InputException("The data has a column " + Words.quoted(name) + ", which would be lost."
                        + " Rename it, or add the expressions of ResultColumns.of under other names.");
            }
        }
        ResultColumns columns = of(result, data.schema());
        return data.withColumn("subgroup", columns.subgroup()).withColumn("effect", columns.effect());
    }

    /** The subgroup's id, as text. Where rules overlap, the ids of all that a row meets, joined by ";"; null if none. */
    public Column subgroup() {
        IntFunction<Column> id =
                g -> lit(Integer.toString(result.subgroups().get(g).id()));
        if (result.isPartition()) {
            return firstMet(id);
        }
        Column[] met = IntStream.range(0, rules.size())
                .mapToObj(g -> when(rules.get(g), id.apply(g)))
                .toArray(Column[]::new);
        return nullif(concat_ws(";", met), lit(""));
    }

    /** The held-out estimate of the first subgroup that a row is in; null if there is none. */
    public Column effect() {
        return firstMet(g -> {
            double estimate = result.subgroups().get(g).effect().estimate();
            return Double.isNaN(estimate) ? lit(null).cast(DataTypes.DoubleType) : lit(estimate);
        });
    }

    private Column firstMet(IntFunction<Column> value) {
        Column cases = when(rules.get(0), value.apply(0));
        for (int g = 1; g < rules.size(); g++) {
            cases = cases.when(rules.get(g), value.apply(g));
        }
        return cases;
    }

    private Column meets(Condition condition) {
        StructField field = schema.fields()[Cells.indexOf(schema, condition.feature())];
        Column value = col("`" + field.name().replace("`", "``") + "`");
        if (condition.operator() == Condition.Operator.IN) {
            List<String> unlikeMissing = condition.missing() ? condition.otherValues() : condition.values();
            return coalesce(isAmong(value, field, unlikeMissing), lit(false)).notEqual(condition.missing());
        }
        requireKind(field);
        Column number = Cells.number(value, field.dataType());
        boolean below = condition.operator() == Condition.Operator.LESS_THAN;
        return coalesce(
                below ? number.lt(condition.threshold()) : number.geq(condition.threshold()), lit(condition.missing()));
    }

    private void requireKind(StructField field) {
        for (Feature feature : result.features()) {
            if (feature.name().equals(field.name()) && feature.kind() != Cells.kind(field)) {
                throw new InputException("Column " + Words.quoted(field.name()) + " has the type "
                        + field.dataType().simpleString() + ", but held "
                        + (feature.kind() == Kind.DATE ? "dates" : "numbers") + " in the analysis. Cast it to match.");
            }
        }
    }

    /** Codes are compared as the numbers or dates that they are, so 2.0 meets the category "2". */
    private static Column isAmong(Column value, StructField field, List<String> labels) {
        DataType type = field.dataType();
        Kind kind = Cells.kind(field);
        if (kind == Kind.CATEGORICAL) {
            return Cells.text(value, type).isin(labels.toArray());
        }
        try {
            if (Cells.isWhole(type)) {
                return value.cast(DataTypes.LongType)
                        .isin(labels.stream()
                                .map(BigDecimal::new)
                                .filter(code -> code.compareTo(BigDecimal.valueOf(code.longValue())) == 0)
                                .map(BigDecimal::longValue)
                                .toArray());
            }
            // Adding zero turns -0.0 into 0.0.
            return Cells.number(value, type)
                    .plus(0.0)
                    .isin(labels.stream()
                            .map(label -> kind == Kind.DATE ? days(label) : new BigDecimal(label).doubleValue())
                            .toArray());
        } catch (NumberFormatException | DateTimeParseException e) {
            throw new InputException(
                    "Column " + Words.quoted(field.name()) + " has the type " + type.simpleString()
                            + ", but held categories such as " + Words.list(labels)
                            + " in the analysis. Give it as text.",
                    e);
        }
    }

    private static double days(String label) {
        LocalDateTime time = label.contains("T")
                ? LocalDateTime.parse(label)
                : LocalDate.parse(label).atStartOfDay();
        return time.toEpochSecond(ZoneOffset.UTC) / Cells.SECONDS_A_DAY;
    }
}
