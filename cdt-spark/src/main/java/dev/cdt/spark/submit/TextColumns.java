package dev.cdt.spark.submit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.lower;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.timestamp_add;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.unix_micros;
import static org.apache.spark.sql.functions.when;

import dev.cdt.api.InputException;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.wording.Words;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Header;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.OutcomeOrder;
import dev.cdt.io.value.Padding;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.rows.Cells;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a file's text holds numbers, dates or categories. Spark's own guess would turn a column of numbers
 * into categories for one "NA" or one slip, and say nothing.
 */
final class TextColumns {
    private static final String NUMBER = "^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?$";
    private static final String TRAILING_MINUS = "^([0-9]+[.]?[0-9]*|[.][0-9]+) ?-$";
    private static final String OFFSET = "[+-][0-9]{2}:[0-9]{2}$";
    private static final String DATE =
            "^[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]+)?)?(Z|" + OFFSET + ")?)?$";

    private final Roles roles;
    private final Set<String> roleColumns;
    private final @Nullable String id;
    private final Markers markers;
    private final @Nullable OutcomeOrder order;
    private final Consumer<String> warn;

    /** The builder is told what the result must say of the reading. An empty order leaves the outcome as it is. */
    TextColumns(Cdt.Builder builder, @Nullable String id, List<String> missing, List<String> outcomeOrder) {
        Cdt analysis = builder.build();
        this.roles = analysis.wire().getInstance(Roles.class);
        this.roleColumns = Set.copyOf(analysis.roleColumns());
        this.id = id;
        this.markers = new Markers(missing);
        this.warn = builder::inputWarning;
        this.order = outcomeOrder.isEmpty() ? null : new OutcomeOrder(outcomeOrder);
        if (order != null) {
            builder.inputWarning(order.note(roles.outcome()))
                    .source(OutcomeOrder.SOURCE_KEY + roles.outcome(), order.toString());
        }
    }

    /** What a column without a name is called. Spark's own _c0 will not do: many tables keep it as a real name. */
    static String unnamed(int column) {
        return "unnamed_" + (column + 1);
    }

    /** The data with markers of missing values as nulls, and its text as what it holds. Unused columns are emptied. */
    Dataset<Row> typed(Dataset<Row> all) {
        Dataset<Row> raw = withoutRowNames(all);
        StructField[] fields = raw.schema().fields();
        Dataset<Row> data = raw.toDF(
                IntStream.range(0, fields.length).mapToObj(j -> "c" + j).toArray(String[]::new));
        Column[] columns = new Column[fields.length];
        Arrays.setAll(columns, j -> cleaned(col("c" + j), fields[j]));
        for (int j = 0; j < fields.length; j++) {
            if (order != null && fields[j].name().equals(roles.outcome())) {
                columns[j] = scored(data, col("c" + j), columns[j], order);
            }
        }
        int[] open = Vectors.rowsWhere(fields.length, j -> isOpen(fields[j]));
        if (open.length > 0) {
            Row shapes = data.select(Arrays.stream(open)
                            .mapToObj(j -> shapes(columns[j]))
                            .toArray(Column[]::new))
                    .first();
            for (int k = 0; k < open.length; k++) {
                columns[open[k]] = typed(columns[open[k]], fields[open[k]].name(), shapes.getStruct(k));
            }
        }
        return data.select(columns).toDF(raw.columns());
    }

    /** They stay if they are asked for by name, as by {@code --id unnamed_1}. */
    private Dataset<Row> withoutRowNames(Dataset<Row> raw) {
        Dataset<Row> kept = raw;
        String[] names = raw.columns();
        for (int j = 0; j < names.length; j++) {
            String name = names[j];
            Optional<String> why = name.equals(unnamed(j)) ? Optional.of("has no name") : Header.whySetAside(name);
            boolean named = isKey(name)
                    || Stream.of(roleColumns, roles.covariates(), roles.excluded(), roles.categorical())
                            .anyMatch(listed -> listed.contains(name));
            if (why.isPresent() && !named) {
                warn.accept("Column " + (j + 1) + " " + why.get()
                        + ", and is set aside. To use it, as for --id, call it " + Words.quoted(name) + ".");
                kept = kept.drop(name);
            }
        }
        return kept;
    }

    private Column scored(Dataset<Row> data, Column value, Column cleaned, OutcomeOrder order) {
        Column text = lower(trim(regexp_replace(value.cast(DataTypes.StringType), "[\\s\\p{Z}]+", " ")));
        Column score = lit(null).cast(DataTypes.DoubleType);
        for (Map.Entry<String, Integer> level : order.scores().entrySet()) {
            score = when(text.equalTo(level.getKey()), level.getValue().doubleValue())
                    .otherwise(score);
        }
        List<Row> unlisted = data.where(cleaned.isNotNull().and(score.isNull()))
                .select(value)
                .takeAsList(1);
        if (!unlisted.isEmpty()) {
            throw order.unlisted("Column " + Words.quoted(roles.outcome()) + " has "
                    + Cell.quote(String.valueOf(unlisted.get(0).get(0))));
        }
        return score;
    }

    boolean isUsed(String name) {
        boolean offered = roles.covariates().isEmpty()
                ? !roles.excluded().contains(name)
                : roles.covariates().contains(name);
        return offered || roleColumns.contains(name) || name.equals(id);
    }

    /** Whether it is text that may hold something else. */
    private boolean isOpen(StructField field) {
        String name = field.name();
        return field.dataType() instanceof StringType
                && isUsed(name)
                && !isKey(name)
                && (order == null || !name.equals(roles.outcome()))
                && !roles.categorical().contains(name);
    }

    private boolean isKey(String name) {
        return name.equals(id) || name.equals(roles.cluster());
    }

    private Column cleaned(Column value, StructField field) {
        if (!isUsed(field.name())) {
            return lit(null).cast(DataTypes.StringType);
        }
        if (field.dataType() instanceof StringType) {
            return when(not(lower(trim(value)).isin(markers.words().toArray())), trim(value));
        }
        if (Cells.isDate(field.dataType())) {
            return unless(Cells.number(value, field.dataType()), markers.days(), value);
        }
        // A float is the decimal that it prints as, here as in labelling.
        return field.dataType() instanceof NumericType
                ? unless(Cells.number(value, field.dataType()), markers.numbers(), value)
                : value;
    }

    private static Column unless(Column number, DoubleStream among, Column value) {
        Object[] listed = among.boxed().toArray();
        return listed.length == 0 ? value : when(not(number.isin(listed)), value);
    }

    private static Column shapes(Column text) {
        Column isNumber = text.rlike(NUMBER);
        Column isDate =
                text.rlike(DATE).and(text.try_cast(DataTypes.TimestampNTZType).isNotNull());
        return struct(
                count(text),
                count_if(isNumber),
                count_if(isDate),
                min(when(not(isNumber), text)),
                min(when(not(isDate), text)),
                count_if(text.rlike(TRAILING_MINUS)),
                min(when(text.rlike("^0[0-9]+$"), text)),
                count_if(text.rlike("^[0-9]+$"))
                        .equalTo(count(text))
                        .and(min(length(text)).equalTo(max(length(text)))));
    }

    private Column typed(Column text, String name, Row shapes) {
        long present = shapes.getLong(0);
        long numbers = shapes.getLong(1);
        long dates = shapes.getLong(2);
        if (numbers == present) {
            Optional<Padding> padded = Optional.ofNullable(shapes.getString(6))
                    .filter(example -> name.equals(roles.treatment()) || !roleColumns.contains(name))
                    .map(example -> new Padding(example, shapes.getBoolean(7)));
            padded.ifPresent(found -> warn.accept(found.note(name)));
            if (padded.filter(Padding::marksCodes).isPresent()) {
                return unless(text.cast(DataTypes.DoubleType), markers.numbers(), text);
            }
            Column number = text.cast(DataTypes.DoubleType);
            return unless(number, markers.numbers(), number);
        }
        if (dates == present) {
            // A cast to a local time would drop the offset, where cdt fit moves the time to UTC.
            Column utc = timestamp_add(
                    "MICROSECOND",
                    unix_micros(text.cast(DataTypes.TimestampType)),
                    lit(LocalDate.EPOCH.atStartOfDay()));
            return when(text.rlike(OFFSET), utc).otherwise(text.cast(DataTypes.TimestampNTZType));
        }
        if (numbers + shapes.getLong(5) == present) {
            throw new InputException("Column " + Words.quoted(name) + " has " + Cell.quote(shapes.getString(3))
                    + Cleaning.TRAILING_MINUS + " Correct it, or read the column as categories with --categorical.");
        }
        boolean mostlyDates = 2 * dates > present;
        String found = "Column " + Words.quoted(name) + " has " + Cell.quote(shapes.getString(mostlyDates ? 4 : 3));
        if (mostlyDates || 2 * numbers >= present) {
            throw new InputException(
                    found + ", which is not a " + (mostlyDates ? "date" : "number") + " like the others."
                            + " Correct it, name it as a missing value with --missing, read the column as categories with"
                            + " --categorical, or leave it out with --exclude.");
        }
        if (numbers + dates > 0) {
            warn.accept(found + ". It has more words than numbers or dates, so it is read as categories. If a word"
                    + " means missing, use --missing.");
        }
        return text;
    }
}
