package dev.cdt.spark.submit;

import static org.apache.spark.sql.functions.approx_count_distinct;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.lower;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.timestamp_add;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.unix_micros;
import static org.apache.spark.sql.functions.when;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.pipeline.Driver;
import dev.cdt.engine.pipeline.Reading;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Header;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.Levels;
import dev.cdt.io.value.MissingStyle;
import dev.cdt.io.value.OutcomeOrder;
import dev.cdt.io.value.Padding;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.rows.Cells;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
    /** The files of a folder may each number their rows from the start, so labels repeat. */
    private static final int FEW_LABELS = 100;

    private final Reading reading;
    private final @Nullable String id;
    private final Markers markers;
    private final List<String> named;
    private final @Nullable OutcomeOrder order;
    private final Consumer<String> warn;

    /** The builder is told what the result must say of the reading. An empty order leaves the outcome as it is. */
    TextColumns(Cdt.Builder builder, @Nullable String id, List<String> missing, List<String> outcomeOrder) {
        Cdt analysis = builder.build();
        this.reading =
                new Driver(module -> analysis.toBuilder().override(module).build()).reading();
        this.id = id;
        this.markers = new Markers(missing);
        this.named = missing.stream().map(Cleaning::fold).toList();
        this.warn = message -> builder.override(Driver.warning(message));
        this.order = outcomeOrder.isEmpty() ? null : new OutcomeOrder(outcomeOrder);
        if (order != null) {
            warn.accept(order.note(reading.outcome()));
            builder.source(OutcomeOrder.SOURCE_KEY + reading.outcome(), order.toString());
        }
    }

    /** The data with markers of missing values as nulls, and its text as what it holds. Unused columns stay, for the checks. */
    Dataset<Row> typed(Dataset<Row> input) {
        Dataset<Row> raw = withoutRowNames(input);
        StructField[] fields = raw.schema().fields();
        Dataset<Row> data = raw.toDF(
                IntStream.range(0, fields.length).mapToObj(j -> "c" + j).toArray(String[]::new));
        Column[] columns = new Column[fields.length];
        Arrays.setAll(columns, j -> cleaned(col("c" + j), fields[j]));
        for (int j = 0; j < fields.length; j++) {
            if (order != null && fields[j].name().equals(reading.outcome())) {
                columns[j] = scored(data, col("c" + j), columns[j], order);
            }
        }
        int[] texts = Vectors.rowsWhere(fields.length, j -> isText(fields[j]));
        if (texts.length > 0) {
            Row all = data.select(Arrays.stream(texts)
                            .mapToObj(j -> isUsed(fields[j].name())
                                    ? TextShapes.measure(col("c" + j), columns[j], named)
                                    : TextShapes.measureKind(columns[j]))
                            .toArray(Column[]::new))
                    .first();
            List<TextShapes> shapes = IntStream.range(0, texts.length)
                    .mapToObj(k -> new TextShapes(all.getStruct(k)))
                    .toList();
            MissingStyle style = TextShapes.missingStyle(IntStream.range(0, texts.length)
                    .filter(k -> isUsed(fields[texts[k]].name()))
                    .mapToObj(shapes::get)
                    .toList());
            for (int k = 0; k < texts.length; k++) {
                int j = texts[k];
                String name = fields[j].name();
                if (!isUsed(name)) {
                    columns[j] = unused(columns[j], shapes.get(k));
                    continue;
                }
                Optional<Column> values = isOpen(name) ? values(columns[j], name, shapes.get(k)) : Optional.empty();
                columns[j] = values.isPresent()
                        ? values.get()
                        : categories(col("c" + j), columns[j], name, shapes.get(k), style);
            }
        }
        return data.select(columns).toDF(raw.columns());
    }

    /** They stay if they are asked for by name, as by {@code --id unnamed_1}. */
    private Dataset<Row> withoutRowNames(Dataset<Row> raw) {
        Dataset<Row> kept = raw;
        String[] names = raw.columns();
        boolean leading = true;
        for (int j = 0; j < names.length; j++) {
            String name = names[j];
            boolean nameless = name.equals(Header.unnamed(j));
            leading &= nameless;
            Optional<String> why = nameless ? Optional.of("has no name") : Header.whySetAside(name);
            boolean asked = isKey(name) || reading.names(name);
            if (why.isPresent() && !asked) {
                setAside(raw, name, "Column " + (j + 1) + " " + why.get(), leading || !nameless);
                kept = kept.drop(name);
            }
        }
        return kept;
    }

    /** Refuses a column unless it is empty, or is words or whole numbers so various that they can only label rows. */
    private void setAside(Dataset<Row> raw, String name, String found, boolean mayLabelRows) {
        Column text = trim(col("`" + name + "`").cast(DataTypes.StringType));
        Column measured = text.rlike(TextShapes.DATE).or(text.rlike("^-?[0-9]*[.][0-9]*[1-9]"));
        Row counts = raw.where(text.notEqual(""))
                .select(count(text), approx_count_distinct(text), count_if(measured))
                .first();
        if (counts.getLong(0) == 0) {
            return;
        }
        long different = counts.getLong(1);
        boolean groups = different > 1 && different <= Math.min(counts.getLong(0) / 2, FEW_LABELS);
        if (!mayLabelRows || groups || counts.getLong(2) > 0) {
            throw new InputException(found + Header.holdsData(name));
        }
        warn.accept(
                found + ", and is set aside as row names. To use it, as for --id, call it " + Words.quoted(name) + ".");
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
            throw order.unlisted("Column " + Words.quoted(reading.outcome()) + " has "
                    + Cell.quote(String.valueOf(unlisted.get(0).get(0))));
        }
        return score;
    }

    boolean isUsed(String name) {
        return reading.uses(name) || name.equals(id);
    }

    private boolean isText(StructField field) {
        String name = field.name();
        return field.dataType() instanceof StringType
                && !name.equals(id)
                && (order == null || !name.equals(reading.outcome()));
    }

    /** Whether its text may hold something other than categories. */
    private boolean isOpen(String name) {
        return !isKey(name) && !reading.isCategorical(name);
    }

    private boolean isKey(String name) {
        return name.equals(id) || name.equals(reading.cluster());
    }

    private Column cleaned(Column value, StructField field) {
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

    private Column categories(Column raw, Column text, String name, TextShapes shapes, MissingStyle style) {
        if (!shapes.error().isEmpty()) {
            throw Levels.errors(
                    "Column " + Words.quoted(name) + " has " + Cell.quote(shapes.error()), List.of(shapes.error()));
        }
        Optional<String> marker = shapes.asCategories()
                .filter(column -> !name.equals(reading.outcome()) && style.isCategory(column))
                .map(MissingStyle.Categories::marker);
        marker.ifPresent(word -> warn.accept(MissingStyle.note(name, word)));
        return marker.map(word -> when(trim(raw).equalTo(word), word).otherwise(text))
                .orElse(text);
    }

    /** Only the checks read it, so nothing in it is an error or worth a warning. */
    private Column unused(Column text, TextShapes shapes) {
        if (shapes.numbers() == shapes.present()) {
            Column number = text.cast(DataTypes.DoubleType);
            return unless(number, markers.numbers(), number);
        }
        return shapes.dates() == shapes.present() ? dates(text) : text;
    }

    /** A cast to a local time would drop the offset, where cdt fit moves the time to UTC. */
    private static Column dates(Column text) {
        Column utc = timestamp_add(
                "MICROSECOND", unix_micros(text.cast(DataTypes.TimestampType)), lit(LocalDate.EPOCH.atStartOfDay()));
        return when(text.rlike(TextShapes.OFFSET), utc).otherwise(text.cast(DataTypes.TimestampNTZType));
    }

    /** The text as numbers, padded codes or dates; empty if it is words. */
    private Optional<Column> values(Column text, String name, TextShapes shapes) {
        long present = shapes.present();
        long numbers = shapes.numbers();
        long dates = shapes.dates();
        if (numbers == present) {
            Optional<Padding> padded = shapes.padding()
                    .filter(found -> name.equals(reading.treatment())
                            || !reading.roleColumns().contains(name));
            padded.ifPresent(found -> warn.accept(found.note(name)));
            Column number = text.cast(DataTypes.DoubleType);
            return Optional.of(unless(
                    number,
                    markers.numbers(),
                    padded.filter(Padding::marksCodes).isPresent() ? text : number));
        }
        if (dates == present) {
            return Optional.of(dates(text));
        }
        if (numbers + shapes.trailingMinuses() == present) {
            throw new InputException("Column " + Words.quoted(name) + " has " + Cell.quote(shapes.notNumber())
                    + Cleaning.TRAILING_MINUS + " Correct it, or read the column as categories with --categorical.");
        }
        boolean mostlyDates = 2 * dates > present;
        if (mostlyDates || 2 * numbers >= present) {
            throw new InputException("Column " + Words.quoted(name) + " has "
                    + Cell.quote(mostlyDates ? shapes.notDate() : shapes.notNumber()) + ", which is not a "
                    + (mostlyDates ? "date" : "number") + " like the others."
                    + " Correct it, name it as a missing value with --missing, read the column as categories with"
                    + " --categorical, or leave it out with --exclude.");
        }
        if (numbers + dates > 0) {
            warn.accept(
                    "Column " + Words.quoted(name)
                            + " has more words than numbers or dates, so each value is a category. If a word means missing, use --missing.");
        }
        return Optional.empty();
    }
}
