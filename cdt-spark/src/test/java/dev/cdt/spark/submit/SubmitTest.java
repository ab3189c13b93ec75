package dev.cdt.spark.submit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.cli.Console;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import dev.cdt.io.ResultFile;
import dev.cdt.io.TableReader;
import dev.cdt.report.TextReport;
import dev.cdt.spark.Documents;
import dev.cdt.spark.Experiment;
import dev.cdt.spark.LocalSpark;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubmitTest {
    private static final Table TABLE = Experiment.simulate(4, 800);
    private static final String OPTIONS =
            "--id id --outcome y --treatment z --treated 1 --control 0 --exclude clinic,e,w,cured,tau"
                    + " --categorical dose --holdout-column held --bootstraps 0 --set grf.trees=100 --set nuisance.folds=2";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private int run(String command, Object first, String options, String... more) {
        LocalSpark.session();
        List<String> args = new ArrayList<>(List.of(command, first.toString()));
        args.addAll(List.of(options.split(" ")));
        args.addAll(List.of(more));
        return Submit.run(
                new Console(InputStream.nullInputStream(), new PrintWriter(out), new PrintWriter(err), false),
                args.toArray(String[]::new));
    }

    private static Result local() {
        return Experiment.analysis().holdoutColumn("held").build().fit(TABLE);
    }

    @Test
    void fitsCsvAndWritesTheUsualFiles() throws IOException {
        Path file = Files.writeString(
                folder.resolve("trial.csv"),
                Experiment.csv(TABLE).replace(",,", ",NA,").replace(',', ';'));

        assertThat(run(
                        "fit",
                        file,
                        OPTIONS,
                        "--delimiter",
                        "semicolon",
                        "--missing",
                        "-99",
                        "--out",
                        folder.resolve("out").toString()))
                .as(err::toString)
                .isZero();

        Documents.assertAgree(ResultFile.read(folder.resolve("out")), local());
        assertThat(ResultFile.read(folder.resolve("out")).provenance().source()).containsEntry("missing.1", "-99");
        assertThat(folder.resolve("out").toFile().list())
                .containsExactlyInAnyOrder("result.json", "subgroups.csv", "report.html", ".cdt-files");
        assertThat(out.toString()).isEqualTo(TextReport.summary(ResultFile.read(folder.resolve("out"))));
    }

    @Test
    void fitsParquetAndWritesToAUri() {
        LocalSpark.frame(TABLE, 3).write().parquet(folder.resolve("trial").toString());

        assertThat(run(
                        "fit",
                        folder.resolve("trial"),
                        OPTIONS,
                        "--json",
                        "--out",
                        folder.resolve("out").toUri().toString()))
                .as(err::toString)
                .isZero();

        Documents.assertAgree(ResultFile.read(folder.resolve("out")), local());
        assertThat(folder.resolve("out/result.json")).hasContent(out.toString());
    }

    @Test
    void anExcludedColumnIsStillCheckedAndReadingIsReported() throws IOException {
        Table all = Experiment.confounded(4, 1500);
        Table table =
                Table.of(Stream.of("id", "y", "z", "x1", "e").map(all::column).toList());
        Path file = Files.writeString(folder.resolve("confounded.csv"), Experiment.csv(table));
        String options =
                "--id id --outcome Y --treatment z --treated 1 --control 0 --exclude e --bootstraps 0 --set grf.trees=20 --estimator dim";

        assertThat(run("fit", file, options)).isEqualTo(2);
        assertThat(err.toString()).contains("column \"e\"", "--accept allocation");
        assertThat(run("fit", file, options, "--accept", "allocation", "--json"))
                .as(err::toString)
                .isZero();
        assertThat(out.toString()).contains("was waived", "\\\"Y\\\"");
    }

    @Test
    void estimatesPlannedSubgroupsOfAnExcludedColumn() throws IOException {
        Path file = Files.writeString(folder.resolve("trial.csv"), Experiment.csv(TABLE));
        String options =
                "--id id --outcome y,cured --treatment z --treated 1 --control 0 --exclude clinic,e,w,tau,held,x1"
                        + " --by x1:0 --estimator dim --sample-rows 300";

        assertThat(run("estimate", file, options, "--out", folder.resolve("out").toString()))
                .as(err::toString)
                .isZero();

        Result local = Experiment.analysis()
                .outcomes("y", "cured")
                .by("x1:0")
                .estimator("dim")
                .build()
                .estimate(TABLE);
        assertThat(ResultFile.read(folder.resolve("out")).planned())
                .zipSatisfy(
                        local.planned(),
                        (own, other) -> assertThat(own.groups().get(1).effect().estimate())
                                .isCloseTo(other.groups().get(1).effect().estimate(), within(1e-9)));
        assertThat(folder.resolve("out/planned.csv")).exists();
        assertThat(folder.resolve("out/subgroups.csv")).doesNotExist();
    }

    @Test
    void timesInNanosecondsAreDates() throws URISyntaxException {
        Path file = Path.of(getClass().getResource("/nanoseconds.parquet").toURI());
        Table table = TableReader.create().read(file).table();
        String day = Column.Kind.DATE.format(Math.floor(
                Arrays.stream(table.column("when").toArray()).average().orElseThrow()));
        String options = "--id id --outcome y --treatment z --estimator dim --by when:" + day;

        assertThat(run("estimate", file, options, "--out", folder.toString()))
                .as(err::toString)
                .isZero();

        Result local = Cdt.builder()
                .outcome("y")
                .treatment("z")
                .exclude("id")
                .estimator("dim")
                .by("when:" + day)
                .build()
                .estimate(table);
        assertThat(ResultFile.read(folder).planned().get(0).groups())
                .extracting(PlannedGroup::treated)
                .isEqualTo(local.planned().get(0).groups().stream()
                        .map(PlannedGroup::treated)
                        .toList());
    }

    @Test
    void runsASimulation() {
        String options = "--design constant:n=200 --method ols --replicates 3";

        assertThat(run("sim", "run", options, "--out", folder.toString()))
                .as(err::toString)
                .isZero();
        assertThat(run("sim", "run", options, "--out", folder.toString(), "--minutes", "1"))
                .isEqualTo(2);

        assertThat(folder.resolve("results.csv")).content().hasLineCount(4);
        assertThat(out.toString()).contains("ols");
    }

    @Test
    void badInputExitsWithTwoAndSaysWhy() throws IOException {
        String csv = Experiment.csv(TABLE);
        Path slip = Files.writeString(
                folder.resolve("slip.csv"), csv.replace(TABLE.column("x2").text(7), "0.4o"));
        Path ragged = Files.writeString(folder.resolve("ragged.csv"), csv + "1,2\n");

        assertThat(run("fit", slip, OPTIONS)).isEqualTo(2);
        assertThat(run("fit", ragged, OPTIONS)).as(err::toString).isEqualTo(2);
        assertThat(run("fit", folder.resolve("absent"), OPTIONS)).isEqualTo(2);
        assertThat(run("fit", slip, OPTIONS, "--format", "parquet"))
                .as(err::toString)
                .isEqualTo(2);
        assertThat(run("fit", slip, OPTIONS, "--estimator", "lin")).isEqualTo(2);

        assertThat(err.toString())
                .contains(
                        "\"x2\" has \"0.4o\", which is not a number",
                        "ragged.csv as CSV",
                        "absent as Parquet",
                        "slip.csv as Parquet",
                        "\"lin\" cannot be merged")
                .doesNotContain("\tat ");
    }
}
