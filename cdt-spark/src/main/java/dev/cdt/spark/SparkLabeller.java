package dev.cdt.spark;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.when;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.pipeline.Assigner;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.pipeline.Reading;
import dev.cdt.engine.pipeline.UnitCheck;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.rules.Cautions;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.rules.Scale;
import dev.cdt.io.rules.SqlDialect;
import dev.cdt.spark.rows.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Labels a DataFrame as {@code cdt apply} labels a file, with the same check and the same cautions. Immutable.
 *
 * <pre>{@code
 * SparkLabeller.Labelled done = SparkLabeller.of(result).label(users);
 * }</pre>
 */
public final class SparkLabeller {
    private static final System.Logger LOG = System.getLogger(SparkLabeller.class.getName());

    /**
     * A labelled DataFrame, and what a first reading of it showed.
     *
     * @param unlabelled the rows without a subgroup because the study says nothing about them; empty for a stream
     * @param warnings the result's waivers and caveats, then sentences on these rows. They are logged too
     */
    public record Labelled(Dataset<Row> data, OptionalLong unlabelled, List<String> warnings) {}

    private final Result result;
    private final boolean acceptsUnits;

    private SparkLabeller(Result result, boolean acceptsUnits) {
        this.result = result;
        this.acceptsUnits = acceptsUnits;
    }

    public static SparkLabeller of(Result result) {
        return new SparkLabeller(result, false);
    }

    /**
     * A labeller that waives these checks. The only one is "units", which refuses a column that seems to be in another unit
     * than the analysis had.
     *
     * @throws InputException for any other name
     */
    public SparkLabeller accept(String... checks) {
        return new SparkLabeller(result, UnitCheck.isWaivedBy(checks));
    }

    /**
     * Adds the columns "subgroup" and "effect": with several arms "effect_ARM" for each, and with a policy "action" too. One
     * job first reads the columns that the rules test, to check their units and count the rows that get no label. A stream
     * cannot be read ahead, and is not checked.
     *
     * <p>A timestamp that comes straight from a CSV or JSON file, and has no zone there, is taken as it is written, whatever
     * the session's zone.
     *
     * @throws InputException if the data lack a column that a rule tests, hold it as another kind or in another unit, or have
     *     a column of a name that would be added
     */
    public Labelled label(Dataset<Row> data) {
        List<String> added = Assigner.names(result);
        for (String name : data.columns()) {
            if (added.stream().anyMatch(name::equalsIgnoreCase)) {
                throw new InputException("The data has a column " + Words.quoted(name) + ", which would be lost."
                        + " Rename it, or add the expressions of ResultColumns.of under other names.");
            }
        }
        ResultColumns columns = ResultColumns.of(result, data);
        List<String> warnings = new ArrayList<>(Cautions.of(result));
        OptionalLong unlabelled =
                data.isStreaming() ? OptionalLong.empty() : OptionalLong.of(inspect(data, columns, warnings));
        if (data.isStreaming()) {
            warnings.add(
                    "The data are a stream, so their units are not checked, and rows without a subgroup are not counted.");
        }
        warnings.forEach(warning -> LOG.log(System.Logger.Level.WARNING, warning));

        List<Column> values = new ArrayList<>(List.of(columns.subgroup()));
        for (int arm = 0; arm < Math.max(1, result.arms().size()); arm++) {
            values.add(columns.effect(arm));
        }
        result.policy().ifPresent(policy -> values.add(columns.action()));
        Dataset<Row> labelled = data;
        for (int j = 0; j < added.size(); j++) {
            labelled = labelled.withColumn(added.get(j), values.get(j));
        }
        return new Labelled(labelled, unlabelled, List.copyOf(warnings));
    }

    /** The data, once their units are checked, with the subgroup and any action under names that no column of theirs can have. */
    Dataset<Row> labelForTest(Dataset<Row> data) {
        ResultColumns columns = ResultColumns.of(result, data);
        inspect(data, columns, new ArrayList<>());
        Dataset<Row> labelled = data.withColumn(Reading.LABELS.get(0), columns.subgroup());
        return result.policy().isPresent() ? labelled.withColumn(Reading.LABELS.get(1), columns.action()) : labelled;
    }

    /** Checks the units, and returns how many rows get no label. */
    private long inspect(Dataset<Row> data, ResultColumns columns, List<String> warnings) {
        List<Column> sums = new ArrayList<>(List.of(count(lit(1)), count_if(columns.isUnlabelled())));
        List<UnitCheck> checks = new ArrayList<>();
        for (Feature feature : Conditions.features(result)) {
            UnitCheck check = new UnitCheck(result, feature);
            check.limits().ifPresent(limits -> {
                checks.add(check);
                sums.addAll(tally(data.schema(), feature, limits));
            });
        }
        Row sum = data.select(sums.toArray(Column[]::new)).first();
        List<UnitCheck.Doubt> doubts = new ArrayList<>();
        int place = 2;
        for (UnitCheck check : checks) {
            double example = sum.isNullAt(place + 2) ? Double.NaN : sum.getDouble(place + 2);
            check.doubt(new UnitCheck.Tally(sum.getLong(0), sum.getLong(place), sum.getLong(place + 1), example, false))
                    .ifPresent(doubts::add);
            place += 3;
        }
        warnings.addAll(UnitCheck.settle(doubts, acceptsUnits));
        long unlabelled = sum.getLong(1);
        if (unlabelled > 0) {
            warnings.add(Assigner.describeUnlabelled(result, unlabelled));
        }
        return unlabelled;
    }

    /** The values, those outside the limits, and an example, as {@link UnitCheck.Tally} has them. */
    private List<Column> tally(StructType schema, Feature feature, UnitCheck.Limits limits) {
        StructField field = schema.apply(ResultColumns.nameIn(schema, feature));
        Column value = Cells.number(col(SqlDialect.SPARK.name(field.name())), field.dataType());
        List<Double> markers = new Scale(result, feature, new Markers(Markers.recordedIn(result))).markers();
        Column counts = value.notEqual(0).and(not(value.isin(markers.toArray())));
        Column outside = counts.and(
                value.lt(limits.low()).or(value.gt(limits.high())).or(abs(value).lt(limits.smallest())));
        return List.of(count_if(counts), count_if(outside), max(when(outside, value)));
    }
}
