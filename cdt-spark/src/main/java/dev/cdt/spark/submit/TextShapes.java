package dev.cdt.spark.submit;

import static org.apache.spark.sql.functions.approx_count_distinct;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lower;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.when;

import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.Levels;
import dev.cdt.io.value.MissingStyle;
import dev.cdt.io.value.Padding;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/** What the cells of a column of text look like, as one pass over the data finds it. */
record TextShapes(Row counts) {
    private static final String NUMBER = "^[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?$";
    private static final String TRAILING_MINUS = "^([0-9]+[.]?[0-9]*|[.][0-9]+) ?-$";
    static final String OFFSET = "[+-][0-9]{2}:[0-9]{2}$";
    static final String DATE =
            "^[0-9]{4}-[0-9]{2}-[0-9]{2}([T ][0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]+)?)?(Z|" + OFFSET + ")?)?$";

    /**
     * The aggregate that gives the counts.
     *
     * @param text the raw cells, trimmed, and null where they are markers of a missing value
     * @param named the markers that the user named, in lower case
     */
    static Column measure(Column raw, Column text, List<String> named) {
        Column isNumber = text.rlike(NUMBER);
        Column isDate = isDate(text);
        Column isBlank = raw.isNull().or(trim(raw).equalTo(""));
        Column marker =
                when(text.isNull().and(not(isBlank)).and(not(lower(trim(raw)).isin(named.toArray()))), trim(raw));
        return struct(
                count(text).as("present"),
                count_if(isNumber).as("numbers"),
                count_if(isDate).as("dates"),
                min(when(not(isNumber), text)).as("notNumber"),
                min(when(not(isDate), text)).as("notDate"),
                count_if(text.rlike(TRAILING_MINUS)).as("trailingMinuses"),
                min(when(text.rlike("^0[0-9]+$"), text)).as("padded"),
                count_if(text.rlike("^[0-9]+$")).as("digits"),
                min(length(text)).as("shortest"),
                max(length(text)).as("longest"),
                min(when(text.isin(Levels.ERRORS.toArray()), text)).as("error"),
                count_if(isBlank).as("blanks"),
                min(marker).as("firstMarker"),
                max(marker).as("lastMarker"),
                approx_count_distinct(text).as("levels"),
                count_if(text.rlike(MissingStyle.CODE)).as("codes"),
                count_if(lower(text).isin(MissingStyle.ANSWERS.toArray())).as("answers"));
    }

    /** A cheaper aggregate, which gives only {@link #present}, {@link #numbers} and {@link #dates}. */
    static Column measureKind(Column text) {
        return struct(
                count(text).as("present"),
                count_if(text.rlike(NUMBER)).as("numbers"),
                count_if(isDate(text)).as("dates"));
    }

    private static Column isDate(Column text) {
        return text.rlike(DATE).and(text.try_cast(DataTypes.TimestampNTZType).isNotNull());
    }

    static MissingStyle missingStyle(List<TextShapes> columns) {
        return new MissingStyle(
                columns.stream().anyMatch(column -> column.whole("blanks") > 0),
                columns.stream()
                        .filter(column -> 2 * (column.numbers() + column.dates()) > column.present())
                        .flatMap(column -> Stream.of(column.text("firstMarker"), column.text("lastMarker")))
                        .map(Cleaning::fold)
                        .collect(Collectors.toSet()));
    }

    /** How many cells are not missing. */
    long present() {
        return whole("present");
    }

    long numbers() {
        return whole("numbers");
    }

    long dates() {
        return whole("dates");
    }

    long trailingMinuses() {
        return whole("trailingMinuses");
    }

    /** An example; empty if there is none. */
    String notNumber() {
        return text("notNumber");
    }

    String notDate() {
        return text("notDate");
    }

    /** A spreadsheet's error, such as #REF!. */
    String error() {
        return text("error");
    }

    Optional<Padding> padding() {
        return text("padded").isEmpty() || whole("digits") < present()
                ? Optional.empty()
                : Optional.of(new Padding(text("padded"), (int) whole("shortest"), (int) whole("longest")));
    }

    /** Empty unless the column has just one of the usual markers. */
    Optional<MissingStyle.Categories> asCategories() {
        String marker = text("firstMarker");
        return marker.isEmpty() || !marker.equals(text("lastMarker"))
                ? Optional.empty()
                : Optional.of(new MissingStyle.Categories(
                        marker,
                        whole("blanks") > 0,
                        whole("levels"),
                        whole("codes") == present(),
                        whole("answers") == present()));
    }

    private long whole(String name) {
        return ((Number) counts.get(counts.fieldIndex(name))).longValue();
    }

    private String text(String name) {
        return Objects.toString(counts.get(counts.fieldIndex(name)), "");
    }
}
