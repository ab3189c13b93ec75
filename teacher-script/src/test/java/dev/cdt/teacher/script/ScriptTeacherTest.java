package dev.cdt.teacher.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Resources;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTeacherTest {
    private static final double NAN = Double.NaN;
    private static final String NAME = "größe \"a\", `b`\n$(c)";
    private static final Study STUDY = Study.of(
            Table.of(
                    Column.numeric(NAME, 0.1, NAN, -1e300),
                    Column.categorical("site", new int[] {1, -1, 0}, List.of("NA", "é", "unused")),
                    Column.dates("day", 19_783.5, NAN, -1),
                    Column.durations("wait", 90, NAN, -1.5)),
            new double[] {1, 0, 1},
            new double[] {10, 20, 30});

    private final Resources resources = new Resources();
    private final Map<String, String> options = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private Workers workers = Workers.of(1);

    @TempDir
    Path folder;

    @AfterEach
    void release() {
        resources.close();
    }

    private void script(String extension, String code) throws IOException {
        options.put(
                "file",
                Files.writeString(folder.resolve("my script." + extension), code)
                        .toString());
        if (extension.equals("py")) {
            options.put("python", Prerequisites.python());
        } else {
            options.put("rscript", Prerequisites.rscript());
        }
    }

    /** A script whose fit takes no more than the data frame, and whose predict is one expression. */
    private void predicting(String extension, String expression) throws IOException {
        script(
                extension,
                (extension.equals("py")
                                ? "import os, sys, time, warnings\ndef fit(x): pass\ndef predict(model, x): return %s"
                                : "fit <- function(x) NULL\npredict <- function(model, x) %s")
                        .formatted(expression));
    }

    private double[] predict(Study study, long seed) {
        Context context = Context.builder()
                .options(options)
                .seed(Seed.of(seed))
                .workers(workers)
                .resources(resources)
                .onWarning(warnings::add)
                .propensities(() -> new double[] {0.5, 0.25, 0.75})
                .outcomes(() -> new double[] {1, 2, 3}, () -> new double[] {5, 6, 7})
                .build();
        return new ScriptTeacher()
                .fit(study, context)
                .predict(study.covariates().select(new int[] {2, 0}));
    }

    private double[] predict() {
        return predict(STUDY, 1);
    }

    @Test
    void pythonGetsTheRowsAsTheyAre() throws IOException {
        script("py", """
                import pandas as pd
                def fit(x, outcome, treatment, propensities, unknown=0, **rest):
                    assert list(x) == ['größe "a", `b`\\n$(c)', "site", "day", "wait"]
                    assert x.iloc[1].isna().all() and x.iloc[0, 0] == 0.1
                    assert list(x.site.cat.categories) == ["NA", "é", "unused"] and x.site[2] == "NA"
                    assert x.day[0] == pd.Timestamp("2024-03-01 12:00") and x.wait[2].total_seconds() == -1.5
                    assert list(treatment) == [1, 0, 1] and list(outcome) == [10, 20, 30] and propensities[1] == 0.25
                    names = "weights", "clusters", "control_outcomes", "treated_outcomes", "expected_outcomes"
                    assert [rest[name][1] for name in names] == [1, 1, 2, 6, 3]
                def predict(model, x):
                    return x.iloc[:, [0]]
                """);
        assertThat(predict()).containsExactly(-1e300, 0.1);
        assertThat(warnings).isEmpty();
    }

    @Test
    void rGetsTheRowsAsTheyAre() throws IOException {
        script("R", """
                fit <- function(x, outcome, treatment, propensities, unknown = 0, ...) {
                  rest <- sapply(list(...), `[`, 2)
                  stopifnot(
                    names(x) == c('größe "a", `b`\\n$(c)', "site", "day", "wait"), is.na(x[2, ]), x[1, 1] == 0.1,
                    identical(x$site, factor(c("é", NA, "NA"), c("NA", "é", "unused"), exclude = NULL)),
                    x$day[1] == as.Date("2024-03-01") + 0.5, as.double(x$wait[1], units = "mins") == 1.5,
                    treatment == c(1, 0, 1), outcome == c(10, 20, 30), propensities[2] == 0.25,
                    rest[c("weights", "clusters", "control_outcomes", "treated_outcomes", "expected_outcomes")] == c(1, 1, 2, 6, 3)
                  )
                  lm(outcome ~ wait, x)
                }
                predict <- function(model, x) predict(model, x)
                """);
        assertThat(predict()).usingComparatorWithPrecision(1e-9).containsExactly(30, 10);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            py | [print('\\0\\n' * 10**6), os.write(2, bytes(range(256))), sys.stdin.read(), warnings.warn('odd'), 1, 2][4:]
            R  | { cat(strrep('a\\n', 1e6)); message('b'); closeAllConnections(); warning('odd'); 1:2 }
            """)
    void whatItPrintsChangesNothingAndItsWarningsAreKept(String extension, String expression) throws IOException {
        predicting(extension, expression);
        assertThat(predict()).containsExactly(1, 2);
        assertThat(predict()).containsExactly(1, 2);
        assertThat(warnings).hasSize(2).allMatch(warning -> warning.endsWith("my script." + extension + " warns: odd"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            py | [os.getpid(), __import__('numpy').random.rand() + globals().setdefault('kept', __import__('random').random())]
            R  | { if (!exists('kept')) kept <<- runif(1); c(Sys.getpid(), kept + runif(1)) }
            """)
    void oneInterpreterServesFitsThatDependOnlyOnTheirSeeds(String extension, String expression) throws IOException {
        predicting(extension, expression);
        double[] other = predict(STUDY, 2);
        double[] first = predict();
        assertThat(first[1]).isNotEqualTo(other[1]);
        assertThat(first[0]).isEqualTo(other[0]);
        assertThat(predict()).isEqualTo(first);
        assertThat(predict(STUDY, 2)).isEqualTo(other);
        resources.close();
        assertThat(ProcessHandle.of((long) first[0])).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            py | 1 / 0                         | ZeroDivisionError: division by zero\\s+in predict, line 3
            py | __import__('no_such')         | No module named 'no_such'.*--set script.python=PATH
            py | (                             | SyntaxError
            py | sys.exit('gave up')           | gave up
            py | [print('dying'), os._exit(9)] | exited with status 9.*dying
            py | [1, 2, 3]                     | 3 predictions for 2 rows
            py | [1, float('nan')]             | NaN for 1 of 2 rows
            py | [[1, 2]]                      | shape \\(1, 2\\)
            py | None                          | NoneType
            R  | stop('böse')                  | böse\\s+in predict\\(model, x\\)
            R  | library(nosuch)               | no package called .nosuch.*--set script.rscript=PATH
            R  | )                             | unexpected
            R  | { cat('dying'); q('no', 9) }  | exited with status 9.*dying
            R  | 1                             | 1 predictions? for 2 rows
            R  | c(1, NA)                      | NaN for 1 of 2 rows
            R  | x$site                        | returned factor
            """)
    void aFailureGivesTheScriptsNameAndItsOwnMessage(String extension, String expression, String message)
            throws IOException {
        predicting(extension, expression);
        assertThatThrownBy(this::predict)
                .isInstanceOf(InputException.class)
                .hasMessageMatching("(?s).*my script\\." + extension + " .*" + message + ".*");
    }

    @ParameterizedTest
    @ValueSource(strings = {"py", "R"})
    void aScriptThatCannotTakeWhatItIsGivenIsRefused(String extension) throws IOException {
        predicting(extension, "0");
        assertThatThrownBy(() -> predict(STUDY.withWeights(new double[] {1, 2, 3}), 1))
                .hasMessageContaining("no argument named weights");
        Path file = Path.of(options.get("file"));
        script(extension, Files.readString(file).replace("(x)", "(x, y)"));
        assertThatThrownBy(this::predict).hasMessageContaining("asks for y").hasMessageContaining("outcome");
        script(extension, Files.readString(file).replace("predict", "forecast"));
        assertThatThrownBy(this::predict).hasMessageContaining("defines no function predict");
    }

    @Test
    void onRequestItGetsOnlyCompleteNumbers() throws IOException {
        predicting("py", "[(x.dtypes != float).sum() + x.isna().sum().sum(), x['day'][1]]");
        options.put("numeric", "true");
        assertThat(predict()).containsExactly(0, 19_783.5);
    }

    @Test
    void anAbsentFileLanguageOrInterpreterIsNamed() throws IOException {
        assertThatThrownBy(this::predict).hasMessageContaining("--script");
        options.put("file", folder.resolve("my.jl").toString());
        assertThatThrownBy(this::predict).hasMessageContaining("my.jl is not a file");
        Files.createFile(folder.resolve("my.jl"));
        assertThatThrownBy(this::predict).hasMessageContaining("my.jl ends in neither");
        options.put("file", Files.createFile(folder.resolve("my.py")).toString());
        options.put("python", folder.resolve("python; echo").toString());
        assertThatThrownBy(this::predict)
                .hasMessageContainingAll("my.py needs Python", "python; echo", "script.python");
    }

    @ParameterizedTest
    @CsvSource({"py, cancel", "R, cancel", "R, close", "R, limit", "py, crash", "R, crash"})
    void howeverItEndsNoProcessOrFileIsLeft(String extension, String ending) throws Exception {
        Path note = folder.resolve("note");
        script(extension, (extension.equals("py") ? """
                import os, subprocess, time
                def predict(model, x): pass
                def fit(x):
                    child = subprocess.Popen(["sleep", "600"])
                    with open("%1$s.new", "w") as note: print(os.getpid(), child.pid, os.environ["TMPDIR"], file=note)
                    os.rename(note.name, "%1$s")
                    os._exit(1) if %2$s else time.sleep(600)
                """ : """
                predict <- function(model, x) NULL
                fit <- function(x) {
                  orphan <- system("sleep 600 >/dev/null & echo $!", intern = TRUE)
                  writeLines(paste(Sys.getpid(), orphan, Sys.getenv("TMPDIR")), "%1$s.new")
                  file.rename("%1$s.new", "%1$s")
                  if (%2$s) q("no", 1) else Sys.sleep(600)
                }
                """).formatted(note, ending.equals("crash") ? 1 : 0));
        options.put("seconds", ending.equals("limit") ? "4" : "600");
        workers = Workers.of(1, () -> {
            if (ending.equals("close") && Files.exists(note)) {
                resources.close();
            }
            return ending.equals("cancel") && Files.exists(note);
        });
        assertThatThrownBy(this::predict)
                .isInstanceOf(ending.matches("cancel|close") ? CancellationException.class : InputException.class)
                .hasMessageContaining(
                        Map.of("limit", "time limit", "crash", "status 1").getOrDefault(ending, "cancelled"));
        String[] left = Files.readString(note).strip().split(" ", 3);
        assertThat(Path.of(left[2])).doesNotExist();
        for (String id : List.of(left[0], left[1])) {
            // A killed process that nobody has reaped yet has no command.
            for (int tries = 0; tries < 100 && runs(id); tries++) {
                Thread.sleep(50);
            }
            assertThat(runs(id)).isFalse();
        }
    }

    private static boolean runs(String id) {
        return ProcessHandle.of(Long.parseLong(id))
                .flatMap(process -> process.info().command())
                .isPresent();
    }
}
