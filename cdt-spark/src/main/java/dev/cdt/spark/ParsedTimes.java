package dev.cdt.spark;

import static org.apache.spark.sql.functions.col;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import dev.cdt.io.rules.SqlDialect;
import dev.cdt.spark.rows.Cells;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.TextBasedFileFormat;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Finds the times that Spark moved. It reads 03:00 in a text file as 03:00 in the session's zone, where cdt reads it as
 * written. The schema then says only "timestamp", as it does for true instants, so the file has to tell.
 */
final class ParsedTimes {
    private static final int ROWS = 1000;
    private static final Pattern ZONED = Pattern.compile("(?i):\\d\\d(\\.\\d+)?\\s*([ap]m\\s*)?+[-+a-z]");

    private ParsedTimes() {}

    /** The zone that Spark assumed for a timestamp column, if it comes unchanged from text that names none. */
    static Optional<String> assumedZone(Dataset<Row> data, String name) {
        LogicalPlan plan = data.queryExecution().analyzed();
        Attribute column = plan.output().apply(Cells.indexOf(data.schema(), name));
        for (LogicalPlan leaf : CollectionConverters.asJava(plan.collectLeaves())) {
            if (leaf.outputSet().contains(column)
                    && leaf instanceof LogicalRelation scan
                    && scan.relation() instanceof HadoopFsRelation files
                    && files.fileFormat() instanceof TextBasedFileFormat) {
                ZoneId zone = zone(files);
                return zone.normalized().equals(ZoneOffset.UTC) || hasZones(files, column.name())
                        ? Optional.empty()
                        : Optional.of(zone.getId());
            }
        }
        return Optional.empty();
    }

    private static ZoneId zone(HadoopFsRelation files) {
        String zone = CollectionConverters.asJava(files.options()).entrySet().stream()
                .filter(option -> option.getKey().equalsIgnoreCase("timeZone"))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElseGet(() -> files.sparkSession().conf().get("spark.sql.session.timeZone"));
        return ZoneId.of(zone, ZoneId.SHORT_IDS);
    }

    private static boolean hasZones(HadoopFsRelation files, String name) {
        StructType asText = new StructType();
        for (StructField field : files.dataSchema().fields()) {
            asText = asText.add(field.name(), DataTypes.StringType);
        }
        HadoopFsRelation unparsed = new HadoopFsRelation(
                files.location(),
                files.partitionSchema(),
                asText,
                files.bucketSpec(),
                files.fileFormat(),
                files.options(),
                files.sparkSession());
        List<Boolean> zoned = files
                .sparkSession()
                .baseRelationToDataFrame(unparsed)
                .select(col(SqlDialect.SPARK.name(name))
                        .cast(DataTypes.StringType)
                        .as("time"))
                .where(col("time").contains(":"))
                .takeAsList(ROWS)
                .stream()
                .map(row -> ZONED.matcher(row.getString(0)).find())
                .distinct()
                .toList();
        if (zoned.size() > 1) {
            throw new InputException("Column " + Words.quoted(name) + " has times with a zone and times without, which"
                    + " Spark read in its own zone. Read the file with the option timeZone set to UTC.");
        }
        return zoned.contains(true);
    }
}
