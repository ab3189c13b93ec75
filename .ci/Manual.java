import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.*;
import dev.cdt.io.*;
import dev.cdt.sim.Plan;
import dev.cdt.sim.Task;
import dev.cdt.spark.ResultColumns;
import dev.cdt.spark.SparkStudy;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The imports, variables and simulated files that the Java on a release's pages takes for granted. See .ci/released. */
public final class Manual {
    static final double[][] covariates = new double[400][];
    static final double[] treatment = new double[covariates.length];
    static final double[] outcome = new double[covariates.length];
    static final Writer writer = new StringWriter();
    static final Path folder = Path.of("study");
    static final Plugins plugins = Plugins.installed().with(new MyTeacher());
    static final Plan plan = Plan.of(List.of("or:n=300"), List.of("my-teacher")).withReplicates(1);
    static Table table;
    static Dataset<Row> data;
    static Dataset<Row> users;

    public static void main(String[] args) throws Exception {
        try (SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", false)
                .config("spark.sql.shuffle.partitions", 2)
                .getOrCreate()) {
            simulate(spark);
            // The blocks go here.
        }
    }

    /** What the pages name in a sentence or a table. It need only compile. */
    static void named(Cdt.Builder builder, Result result, Recipe recipe, Round round, Task task, SparkSession spark) {
        builder.arms("a", "b")
                .policy(true)
                .budget(0.5)
                .cost(1)
                .cost("c")
                .cost("a", 1)
                .cost("a", "c");
        builder.event("e")
                .eventValue("1")
                .horizon(1)
                .estimand("rmst")
                .student("optimal")
                .script(folder);
        builder.holdoutColumn("h")
                .threads(1)
                .progress((stage, share) -> {})
                .splitter(null)
                .selector(null);
        builder.treated("a")
                .control("b")
                .covariates("x")
                .categorical("x")
                .cluster("c")
                .strata("s")
                .weight("w");
        builder.count("n")
                .target("treated")
                .observational(true)
                .propensity("p")
                .propensity(0.5)
                .estimator("dim");
        plugins.only("grf").without("grf");
        List.of(CrossFitting.class, PropensityModel.class, StabilityMeasure.class, HeterogeneityTest.class);
        List.of(Selector.class, PluginException.class, ColumnNames.match("a", List.of("A"), note -> {}));

        recipe.check(List.of("grf"), "cart");
        List.of(recipe.holdsOut(), recipe.estimator(false), round.level(), round.moderators());
        Scores scores =
                round.subtract(round.distil(round.teacherEffects())).restore().scores();
        new Recipe.Findings(round, round.distil(), List.of(new Recipe.Leeway(0, 0, 0, 0)));

        TableReader.create()
                .outcomeOrder("answer", List.of("No", "Yes"))
                .read(folder)
                .source();
        List.of(Export.sql(result), Export.sql(result, "postgres"), Export.actionSql(result), Export.dot(result));
        plan.withData(task.data()).withScripts(List.of(folder));
        dev.cdt.sim.Row row = task.run(plugins);
        ResultColumns.of(result, data.schema());
        SparkStudy.run(spark, plan, folder, (stage, share) -> {});
    }

    static void simulate(SparkSession spark) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder csv = new StringBuilder("user_id,x1,x2,arm,y\n");
        for (int i = 0; i < covariates.length; i++) {
            double[] x = covariates[i] = random.doubles(2).toArray();
            treatment[i] = random.nextInt(2);
            outcome[i] = (x[0] > 0.5 ? 4 * treatment[i] : 0) + random.nextGaussian();
            csv.append("u" + i + "," + x[0] + "," + x[1] + "," + (int) treatment[i] + "," + outcome[i] + "\n");
        }
        Path file = Files.writeString(Path.of("new-patients.csv"), csv);
        table = TableReader.create().exclude(List.of("user_id")).read(file).table();
        users = spark.read()
                .schema("user_id string, x1 double, x2 double, arm int, spend double")
                .option("header", true)
                .csv(file.toString());
        data = users;

        Result result = Cdt.builder().outcome("y").treatment("arm").build().fit(table);
        for (String name : List.of("out", "results")) {
            ResultFile.write(result, Path.of(name, "result.json"));
        }
        try (FileSystem zip = FileSystems.newFileSystem(Path.of("trial.xlsx"), Map.of("create", "true"))) {
            Files.createDirectories(zip.getPath("xl/_rels"));
            Files.writeString(
                    zip.getPath("xl/workbook.xml"),
                    "<workbook><sheets><sheet name='trial' id='1'/></sheets></workbook>");
            Files.writeString(
                    zip.getPath("xl/_rels/workbook.xml.rels"),
                    "<Relationships><Relationship Id='1' Type='/worksheet' Target='sheet.xml'/></Relationships>");
            Files.writeString(zip.getPath("xl/sheet.xml"), """
                    <worksheet><sheetData>
                    <row><c t='str'><v>age</v></c><c t='str'><v>notes</v></c></row>
                    <row><c><v>61</v></c><c t='str'><v>none</v></c></row>
                    <row><c><v>-99</v></c><c t='str'><v>late</v></c></row>
                    </sheetData></worksheet>""");
        }
    }

    public static final class MyTeacher implements Teacher {
        @Override
        public String id() {
            return "my-teacher";
        }

        @Override
        public Model fit(Study study, Context context) {
            return rows -> rows.columns().get(0).toArray();
        }
    }
}
