package dev.cdt.spark;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column.Kind;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.pipeline.Assigner;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.rules.KnownLevels;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.rules.Scale;
import dev.cdt.io.rules.Sql;
import dev.cdt.io.rules.SqlDialect;
import dev.cdt.io.source.Header;
import dev.cdt.spark.rows.Cells;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;

/**
 * A result as native column expressions, which label rows as {@code cdt apply} does and need no jar on the executors.
 * Null, NaN and a marker of missing values go where the rules send missing values. A row gets no subgroup where the
 * rules turn on a category that the analysis never saw, or on a missing value where it had none. Categories match whatever
 * their case and spacing, and whether stored as text, numbers or booleans. Immutable.
 *
 * <pre>{@code
 * Dataset<Row> labelled = ResultColumns.addTo(users, ResultFile.read(Path.of("result.json")));
 * }</pre>
 */
public final class ResultColumns {
    private final Sql sql;
    private final List<String> arms;

    /** @param assumedZones for a column of instants, the zone that Spark gave to times that were written without one */
    private ResultColumns(Result result, StructType schema, Function<String, Optional<String>> assumedZones) {
        Map<String, String> columns = new HashMap<>();
        for (Feature feature : Conditions.features(result)) {
            StructField field = schema.fields()[Cells.indexOf(schema, nameIn(schema, feature))];
            requireFit(result, feature, field);
            String column = SqlDialect.SPARK.name(field.name());
            columns.put(
                    feature.name(),
                    field.dataType() instanceof TimestampType
                            ? clock(column, assumedZones.apply(field.name()).orElse("UTC"))
                            : column);
        }
        this.arms = result.arms().stream().map(Arm::name).toList();
        this.sql = new Sql(result, SqlDialect.SPARK, name -> Objects.requireNonNull(columns.get(name)));
    }

    /**
     * The expressions for rows of this schema. They see no rows, so units are not checked.
     * A timestamp is taken for the instant that it is, in UTC, so read times
     * that have no zone as timestamp_ntz.
     *
     * @throws InputException if it lacks a column that a rule tests, or holds it as another kind
     */
    public static ResultColumns of(Result result, StructType schema) {
        return new ResultColumns(result, schema, name -> Optional.empty());
    }

    /**
     * The data as {@link SparkLabeller#label} labels it, which reads the columns that the rules test once, at once.
     *
     * @throws InputException as that does
     */
    public static Dataset<Row> addTo(Dataset<Row> data, Result result) {
        return SparkLabeller.of(result).label(data).data();
    }

    /** The expressions for these very rows, whose times Spark may have moved as it read them. */
    static ResultColumns of(Result result, Dataset<Row> data) {
        // A client of Spark Connect has neither the plan nor the classes to look into it.
        boolean classic = data.getClass().getPackageName().equals("org.apache.spark.sql.classic");
        return new ResultColumns(
                result,
                data.schema(),
                name -> classic ? ParsedTimes.assumedZone(data, name) : refuseIfParsed(data, name));
    }

    /** The feature's column, which in a DataFrame may still have the line breaks of its file's header. */
    static String nameIn(StructType schema, Feature feature) {
        List<String> names = List.of(schema.fieldNames());
        List<String> alike = names.stream()
                .filter(name -> Header.name(name).equals(feature.name()))
                .toList();
        return alike.size() == 1 && !names.contains(feature.name()) ? alike.get(0) : feature.name();
    }

    /** Whether the study says nothing about a row. */
    Column isUnlabelled() {
        return subgroup().isNull().and(not(coalesce(expr(sql.isKnown()), lit(false))));
    }

    /** The subgroup's id, as text. Where rules overlap, the ids of all that a row meets, joined by ";"; null if none. */
    public Column subgroup() {
        return expr(sql.subgroup()).cast(DataTypes.StringType);
    }

    /** The held-out estimate of the first subgroup that a row is in; null if there is none. Of several arms, the first's. */
    public Column effect() {
        return effect(0);
    }

    /**
     * That estimate for one of several arms.
     *
     * @throws InputException if the result has no such arm
     */
    public Column effect(String arm) {
        if (!arms.contains(arm)) {
            throw InputException.unknown("arm", arm, arms);
        }
        return effect(arms.indexOf(arm));
    }

    /**
     * The arm that the policy gives a row, as text. A row without a subgroup gets the control.
     *
     * @throws InputException if the result has no policy
     */
    public Column action() {
        return expr(sql.action());
    }

    Column effect(int arm) {
        return expr(sql.firstMet(subgroup -> {
            double estimate = Assigner.effects(subgroup)[arm];
            return Double.isNaN(estimate) ? "CAST(NULL AS DOUBLE)" : estimate + "D";
        }));
    }

    /** Without the plan, only the files' names show that Spark may have read times in the session's zone. */
    private static Optional<String> refuseIfParsed(Dataset<Row> data, String name) {
        String zone = data.sparkSession().conf().get("spark.sql.session.timeZone");
        if (!ZoneId.of(zone, ZoneId.SHORT_IDS).normalized().equals(ZoneOffset.UTC)
                && Stream.of(data.inputFiles())
                        .anyMatch(file -> file.matches("(?i).*\\.(csv|tsv|txt|jsonl?)(\\.\\w+)?"))) {
            throw new InputException(
                    "Column " + Words.quoted(name) + " may hold times that Spark read from text as times in " + zone
                            + ". Set spark.sql.session.timeZone to UTC, or read it as timestamp_ntz.");
        }
        return Optional.empty();
    }

    /** What a clock in a zone shows at an instant. The session's zone plays no part. */
    private static String clock(String instant, String zone) {
        return "CONVERT_TIMEZONE('UTC', '" + zone + "', TIMESTAMP_NTZ '1970-01-01' + MAKE_DT_INTERVAL(0, 0, 0,"
                + " CAST(UNIX_MICROS(" + instant + ") AS DECIMAL(19, 0)) * 0.000001))";
    }

    private static void requireFit(Result result, Feature feature, StructField field) {
        Markers markers = new Markers(Markers.recordedIn(result));
        Kind kind = Cells.kind(field);
        boolean booleans = field.dataType() instanceof BooleanType;
        boolean fits;
        if (feature.kind() == Kind.CATEGORICAL) {
            KnownLevels levels = new KnownLevels(result, feature.name(), markers);
            fits = booleans ? levels.fitsBooleans() : levels.fits(kind);
        } else {
            fits = booleans ? new Scale(result, feature, markers).takesBooleans() : kind == feature.kind();
        }
        if (!fits && !(field.dataType() instanceof NullType)) {
            String held = switch (feature.kind()) {
                case NUMERIC -> "numbers in the analysis. Cast it to match.";
                case DATE -> "dates in the analysis. Cast it to match.";
                case DURATION -> "durations in the analysis. Turn it into a day-time interval.";
                case CATEGORICAL -> "categories in the analysis that such a column cannot. Give it as text.";
            };
            throw new InputException("Column " + Words.quoted(field.name()) + " has the type "
                    + field.dataType().simpleString() + ", but held " + held);
        }
    }
}
