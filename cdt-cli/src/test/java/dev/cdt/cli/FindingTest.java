package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The finding says only what is so, in the text, the page and the files alike. All the studies are simulated. */
class FindingTest {
    private static final String QUICK = " --bootstraps 0 --set grf.trees=50";

    @TempDir
    Path folder;

    private Path saved;
    private JsonNode result;
    private String text;
    private String page;

    private static Path fault(String name) {
        return Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/finding/" + name + ".csv");
    }

    private Path simulated(String header, int rows, IntFunction<String> row) throws IOException {
        return Files.write(
                folder.resolve("study.csv"),
                Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row))
                        .toList());
    }

    private void fit(Path file, String flags) throws IOException {
        Path out = Files.createTempDirectory(folder, "fit").resolve("out");
        Invocation run = Invocation.fit(file, flags + QUICK, "--out", out.toString());
        assertThat(run.status()).as(run.err()).isZero();
        saved = out;
        result = new ObjectMapper().readTree(out.resolve("result.json").toFile());
        text = run.out().replace('\n', ' ');
        page = Files.readString(out.resolve("report.html")).replace("&lt;", "<").replace("&gt;", ">");
    }

    private void says(String... words) {
        assertThat(List.of(text, page)).allSatisfy(output -> assertThat(output).contains(words));
    }

    private void omits(String... words) {
        assertThat(List.of(text, page)).allSatisfy(output -> assertThat(output).doesNotContain(words));
    }

    private double number(String path) {
        assertThat(result.at(path).isNumber()).as(path).isTrue();
        return result.at(path).asDouble();
    }

    @Test
    void heldOutRowsThatReverseTheTrainingRowsContradictThem() throws IOException {
        fit(fault("reversed"), "--outcome y --treatment z --holdout-column second");
        assertThat(result.at("/replication/verdict").asText()).isEqualTo("contradicts");
        assertThat(number("/replication/p")).isLessThan(0.05);
        assertThat(number("/subgroups/0/estimate")).isGreaterThan(number("/subgroups/1/estimate"));
        assertThat(number("/subgroups/0/trainingEstimate")).isLessThan(number("/subgroups/1/trainingEstimate") - 0.5);
        assertThat(result.get("best").isNull()).isTrue();
        says(
                "The held-out rows contradict them",
                "Subgroups (contradicted)",
                String.format(Locale.ROOT, "%.3f", number("/subgroups/1/trainingEstimate")));
        omits("confirmed", "Highest effect");
    }

    @Test
    void heldOutRowsThatShowNothingConfirmNothingAndNameNoBest() throws IOException {
        // Only the rows that find the subgroups have a difference.
        SplittableRandom random = new SplittableRandom(1);
        fit(
                simulated(
                        "x,z,y,held",
                        900,
                        row -> row % 2 + "," + row / 2 % 2 + ","
                                + (row < 600
                                        ? row % 2 * (row / 2 % 2) * 2 + random.nextGaussian()
                                        : Math.sin(Math.floor(row / 4.0)) + 0.001 * (row % 4))
                                + "," + (row < 600 ? 0 : 1)),
                "--outcome y --treatment z --holdout-column held");
        assertThat(result.get("subgroups")).hasSize(2);
        assertThat(result.at("/replication/verdict").asText()).isEqualTo("unclear");
        assertThat(result.get("best").isNull()).isTrue();
        says("They are not confirmed", "No subgroup is clearly best.");
        omits("are confirmed", "Highest effect", "the one to quote");
    }

    @Test
    void noBestSubgroupLiesBelowTheOthers() throws IOException {
        fit(fault("default-swap"), "--outcome y --treatment arm");
        assertThat(text.contains("are confirmed"))
                .isEqualTo(result.at("/replication/verdict").asText().equals("agrees"));
        double least = StreamSupport.stream(result.get("subgroups").spliterator(), false)
                .mapToDouble(each -> each.get("estimate").asDouble())
                .min()
                .orElseThrow();
        assertThat(result.at("/best/estimate").asDouble(Double.POSITIVE_INFINITY))
                .isGreaterThan(least);
    }

    @Test
    void withNoSubgroupsThereIsOneEffectEverywhere() throws IOException {
        fit(fault("no-subgroups"), "--outcome y --treatment z");
        assertThat(result.get("subgroups")).hasSize(1);
        assertThat(number("/overall/estimate")).isCloseTo(0.31, within(0.03));
        assertSameEffect("/subgroups/0", "/overall");
        assertThat(number("/subgroups/0/treated") + number("/subgroups/0/control"))
                .isEqualTo(800);
        assertThat(result.has("replication")).isFalse();
        String effect = Double.toString(number("/overall/estimate"));
        assertThat(Files.readString(saved.resolve("subgroups.csv"))).contains(effect);
        assertThat(Invocation.of(
                                false,
                                "apply",
                                saved.toString(),
                                fault("no-subgroups").toString())
                        .out()
                        .lines()
                        .skip(1))
                .hasSize(800)
                .allMatch(line -> line.endsWith(effect));
        says(String.format(
                Locale.ROOT,
                "Observed mean of y, in all rows: %.3f with treatment and %.3f without.",
                observed(fault("no-subgroups"), 4, "1", 5).getAverage(),
                observed(fault("no-subgroups"), 4, "0", 5).getAverage()));
    }

    @Test
    void soIsThereForEachOfSeveralArmsAndForTimes() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        Path file = simulated(
                "x,arm,y,event",
                600,
                row -> random.nextInt(100) + "," + "abc".charAt(random.nextInt(3)) + "," + random.nextExponential()
                        + "," + (random.nextInt(5) > 0 ? 1 : 0));
        fit(file, "--outcome y --treatment arm --covariates x --arms all --control a --set validation.level=0.001");
        for (int arm = 0; arm < 2; arm++) {
            assertSameEffect("/subgroups/0/arms/" + arm, "/arms/" + arm + "/overall");
            assertThat(number("/subgroups/0/arms/" + arm + "/treated")).isEqualTo(number("/arms/" + arm + "/rows"));
        }
        assertThat(number("/arms/1/unadjusted/treatedMean"))
                .isCloseTo(observed(file, 1, "c", 2).getAverage(), within(1e-9));
        says("Observed mean of y", " for c; ");
        fit(file, "--outcome y --event event --treatment arm --control a --treated b --set validation.level=0.001");
        assertSameEffect("/subgroups/0", "/overall");
        assertThat(result.at("/survival/subgroups/0")).isEqualTo(result.at("/survival/overall"));
    }

    @Test
    void oneArmsContradictionIsThatOfAllTheArms() throws IOException {
        SplittableRandom random = new SplittableRandom(3);
        fit(
                simulated(
                        "x,arm,y,held",
                        900,
                        row -> row % 2 + "," + "abc".charAt(row % 3) + ","
                                + (row % 2 * (row % 3 == 0 ? 0 : row % 3 == 2 && row >= 600 ? -2 : 3)
                                        + random.nextGaussian())
                                + "," + (row < 600 ? 0 : 1)),
                "--outcome y --treatment arm --arms all --control a --holdout-column held");
        assertThat(result.at("/replication/verdict").asText()).isEqualTo("contradicts");
        assertThat(number("/subgroups/1/arms/1/trainingEstimate")).isCloseTo(3, within(0.5));
        says("contradict them", "Training");
    }

    @Test
    void aFewOutliersMakeNoSubgroup() throws IOException {
        // The effect steps at x = 0, and the three highest x have outcomes that are vast by chance.
        SplittableRandom random = new SplittableRandom(4);
        fit(
                simulated("x,z,y", 4000, row -> {
                    double x = row < 3 ? 1 + row : 2 * random.nextDouble() - 1;
                    int z = row < 3 ? 1 : random.nextInt(2);
                    return x + "," + z + "," + (row < 3 ? 60 : (x > 0 ? 0.8 * z : 0) + random.nextGaussian());
                }),
                "--outcome y --treatment z --recipe whole");
        assertThat(result.get("subgroups")).hasSize(2);
        assertThat(number("/subgroups/0/conditions/0/value")).isCloseTo(0, within(0.15));
        assertThat(number("/subgroups/1/estimate")).isCloseTo(0.9, within(0.3));
        assertThat(result.has("replication")).isFalse();
    }

    @Test
    void observedEventsStandBesideCorrectedRates() throws IOException {
        fit(fault("rates"), "--outcome died --treatment z --best low --recipe whole");
        DoubleSummaryStatistics treated = observed(fault("rates"), 1, "1", 2);
        says(
                String.format(
                        Locale.ROOT,
                        "Observed events, in all rows: %.0f of %,d (",
                        treated.getSum(),
                        treated.getCount()),
                "Events and rates, in all of each subgroup",
                "Corrected rates",
                "The adjusted rate is");
        double cut = number("/subgroups/0/conditions/0/value");
        List<String> lowRisk = Files.readAllLines(fault("rates")).stream()
                .skip(1)
                .filter(line -> Double.parseDouble(line.substring(0, line.indexOf(','))) < cut)
                .toList();
        long events = lowRisk.stream().filter(line -> line.endsWith(",0,1")).count();
        assertThat(number("/subgroups/0/controlEvents")).isEqualTo((double) events);
        says(String.format(Locale.ROOT, "%d of %,.0f (", events, number("/subgroups/0/control")));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void rowsSampledForHavingNoEventAreNotTakenForFewEvents(int seed) throws IOException {
        fit(fault("downsampled"), "--outcome bought --treatment arm --weight w --seed " + seed);
        assertThat(result.get("subgroups")).hasSize(2);
        assertThat(number("/subgroups/1/conditions/0/value")).isCloseTo(60, within(2.0));
        assertThat(number("/subgroups/1/lower")).isBetween(0.0, 0.02);
        assertThat(number("/subgroups/1/upper") - number("/subgroups/1/lower")).isBetween(0.014, 0.022);
        omits("fewer than 10 events");
        says("held-out rows", "whatever their weights");
    }

    /** Eight schools of 76 gain five deviations, and so many of the eight are held out. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aSubgroupOfAFewSchoolsIsReported(int heldOut) throws IOException {
        SplittableRandom random = new SplittableRandom(5);
        Path file = simulated("school,special,x,z,y,held", 76 * 30, row -> {
            int school = row / 30;
            return school + "," + (school < 8 ? "yes" : "no") + "," + random.nextInt(100) + "," + row % 2 + ","
                    + (row % 2 * (school < 8 ? 5 : 0) + random.nextGaussian()) + ","
                    + (school < heldOut || school > 53 ? 1 : 0);
        });
        String flags = "--outcome y --treatment z --cluster school --covariates special,x";
        fit(file, flags + " --holdout-column held");
        assertThat(result.at("/subgroups/1/rule").asText()).isEqualTo("special = yes");
        assertThat(number("/subgroups/1/trainingEstimate")).isCloseTo(5, within(0.5));
        if (heldOut == 0) {
            assertThat(result.at("/subgroups/1/estimate").isNull()).isTrue();
            says("The held-out clusters are too few to estimate subgroup 2 (special = yes; ", "not confirmed");
            fit(file, flags + " --recipe whole");
        } else {
            says("They are confirmed");
        }
        assertThat(5.0).isBetween(number("/subgroups/1/lower"), number("/subgroups/1/upper"));
        assertThat(number("/subgroups/1/lower")).isGreaterThan(2);
    }

    @Test
    void anEstimatorThatIgnoresVaryingPropensitiesIsRefused() throws IOException {
        SplittableRandom random = new SplittableRandom(6);
        Path file = simulated("x,p,z,y", 1000, row -> {
            double chance = row % 2 == 0 ? 0.2 : 0.8;
            int z = random.nextDouble() < chance ? 1 : 0;
            return row % 2 + "," + chance + "," + z + "," + (z + 3 * (row % 2) + random.nextGaussian());
        });
        String flags = "--outcome y --treatment z --propensity p --estimator ";
        Invocation stopped = Invocation.fit(file, flags + "dim");
        assertThat(stopped.status()).isEqualTo(2);
        assertThat(stopped.err()).contains("would be confounded", "--estimator aipw");
        fit(file, flags + "aipw");
        assertThat(number("/overall/estimate")).isCloseTo(1, within(0.2));
    }

    @Test
    void theEvidenceNamesNoRareCategory() throws IOException {
        SplittableRandom random = new SplittableRandom(7);
        fit(
                simulated(
                        "job,z,y",
                        300,
                        row -> (row < 4 ? "astronaut" : row == 4 ? "bishop" : row < 10 ? "cook" : "driver") + ","
                                + random.nextInt(2) + "," + random.nextGaussian()),
                "--outcome y --treatment z");
        assertThat(result.at("/evidence/covariates/0/groups").findValuesAsText("rule"))
                .containsExactly("job = cook", "job = driver", "job in any other category");
        assertThat(result.get("evidence").toString()).doesNotContain("astronaut", "bishop");
    }

    private void assertSameEffect(String path, String other) {
        for (String field : List.of("/estimate", "/se", "/lower", "/upper")) {
            assertThat(number(path + field)).isEqualTo(number(other + field));
        }
    }

    private static DoubleSummaryStatistics observed(Path file, int armColumn, String arm, int outcomeColumn)
            throws IOException {
        return Files.readAllLines(file).stream()
                .map(line -> line.split(",", -1))
                .filter(cells -> cells[armColumn].equals(arm))
                .mapToDouble(cells -> Double.parseDouble(cells[outcomeColumn]))
                .summaryStatistics();
    }
}
