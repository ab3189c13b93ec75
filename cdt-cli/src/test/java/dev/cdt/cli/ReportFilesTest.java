package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportFilesTest {
    @TempDir
    Path folder;

    private static final Path RELEASED =
            Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/writing/released");

    private Path trial;

    @BeforeEach
    void simulate(@TempDir Path elsewhere) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("x,z,y\n");
        for (int row = 0; row < 300; row++) {
            int x = random.nextInt(10);
            text.append(x + "," + row % 2 + "," + (row % 2 * (x < 5 ? 0 : 5) + random.nextGaussian()) + "\n");
        }
        trial = Files.writeString(elsewhere.resolve("trial.csv"), text);
    }

    @Test
    void aRerunLeavesNoChartOfTheEarlierResult() throws IOException {
        Path charts = folder.resolve("charts");
        succeeds(fit(3));
        assertThat(charts.resolve("stability.svg")).exists();
        assertThat(folder.resolve("report.html")).content().contains("<h2>Stability");

        Files.writeString(charts.resolve("mine.svg"), "");
        succeeds(fit(0));
        assertThat(charts.toFile().list())
                .contains("tree.svg", "mine.svg")
                .doesNotContain("stability.svg", "features.svg");
        assertThat(folder.resolve("report.html")).content().doesNotContain("<h2>Stability");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rows.csv            | row,split,subgroup,my notes
            subgroups.csv       | subgroup,rule,treated,control,estimate,se,lower,upper,checked
            result.json         | {"accuracy": 0.9}
            report.html         | <!DOCTYPE html><title>Mine</title>
            charts/survival.svg | <svg xmlns="http://www.w3.org/2000/svg"/>
            """)
    void aFileOfTheUsersStopsTheRunBeforeItsWork(String name, String text) throws IOException {
        copyTheReleasedFolder();
        Path mine = Files.writeString(folder.resolve(name), text + "\n");

        Invocation stopped = fit(0);
        assertThat(stopped.status()).isEqualTo(2);
        assertThat(stopped.out()).isEmpty();
        assertThat(stopped.err()).contains("holds " + name + ", which cdt did not write. ");
        assertThat(mine).hasContent(text);

        Files.move(mine, folder.resolve("mine"));
        succeeds(fit(0));
    }

    @Test
    void aFolderThatTheReleaseWroteIsReplacedEvenAfterALaterOneWroteThere() throws IOException {
        for (int round = 0; round < 2; round++) {
            copyTheReleasedFolder();
            succeeds(fit(0));
            assertThat(folder.resolve("charts/stability.svg")).doesNotExist();
            assertThat(folder.resolve("rows.csv")).content().hasLineCount(301);
        }
    }

    @Test
    void aCopyReplacesAnotherResultWholeAndLeavesAChartOfTheUsers() throws IOException {
        succeeds(fit(0));
        Path mine = Files.writeString(folder.resolve("charts/survival.svg"), "<svg/>");
        assertThat(report(RELEASED).err()).contains("is another result");

        succeeds(report(RELEASED.resolve("result.json"), "--copy"));
        assertThat(folder.resolve("result.json")).hasSameBinaryContentAs(RELEASED.resolve("result.json"));
        assertThat(folder.resolve("rows.csv")).doesNotExist();

        succeeds(report(RELEASED, "--copy"));
        succeeds(report(RELEASED.resolve("result.json"), "--copy"));
        assertThat(folder.resolve("rows.csv")).hasSameBinaryContentAs(RELEASED.resolve("rows.csv"));
        assertThat(mine).hasContent("<svg/>");
    }

    private void copyTheReleasedFolder() throws IOException {
        Files.createDirectories(folder.resolve("charts"));
        for (String name : ReportFiles.names()) {
            if (Files.exists(RELEASED.resolve(name))) {
                Files.copy(RELEASED.resolve(name), folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
            }
        }
    }

    private Invocation fit(int bootstraps) {
        return Invocation.fit(
                trial,
                "--outcome y --treatment z --set grf.trees=100 --bootstraps " + bootstraps + " --out",
                folder.toString());
    }

    private Invocation report(Path result, String... flags) {
        return Invocation.of(
                false,
                Stream.concat(Stream.of("report", result.toString(), "--out", folder.toString()), Stream.of(flags))
                        .toArray(String[]::new));
    }

    private static void succeeds(Invocation run) {
        assertThat(run.status()).as(run.err()).isZero();
    }
}
