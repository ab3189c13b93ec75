package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated studies whose design is not what the flags say. Each stop's advice is followed, and must reach the truth. */
class DesignFaultsTest {
    private static final Path FAULTS = Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/design");

    @TempDir
    Path folder;

    private static Invocation fit(Path file, String flags) {
        return Invocation.fit(
                file,
                (flags.contains("--outcome ") ? "" : "--outcome y ")
                        + (flags.contains("--treatment") ? "" : "--treatment arm ")
                        + ("--json --bootstraps 0 --set grf.trees=50 --set nuisance.folds=4 " + flags).strip());
    }

    private static Path file(String name) {
        return FAULTS.resolve(name + ".csv");
    }

    private static void assertStops(Path file, String flags, String... words) {
        Invocation run = fit(file, flags);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words).containsOnlyOnce("--accept");
    }

    private static JsonNode assertReaches(Path file, String flags, double truth) throws IOException {
        JsonNode result = fit(file, flags).json();
        assertNear(result.get("overall"), truth);
        assertThat(result.get("caveats")).isEmpty();
        return result;
    }

    private static void assertNear(JsonNode effect, double truth) {
        assertThat(effect.get("estimate").asDouble())
                .isCloseTo(truth, within(3 * effect.get("se").asDouble()));
    }

    /** A copy of a file with its rows, split at commas, changed. */
    private Path edited(String name, UnaryOperator<List<String[]>> change) throws IOException {
        List<String> lines = Files.readAllLines(file(name));
        List<String[]> rows = change.apply(
                lines.stream().skip(1).map(line -> line.split(",", -1)).toList());
        return write(lines.get(0), rows.stream().map(row -> String.join(",", row)));
    }

    private Path write(String header, Stream<String> rows) throws IOException {
        return Files.write(
                folder.resolve("edited.csv"),
                Stream.concat(Stream.of(header), rows).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        leak-weak    | --outcome renewed            | "invoices"; --exclude | --outcome renewed --exclude invoices        | 0.04
        leak         | --covariates age,x,sex,week4 | "week4"; --covariates | --covariates age,x,sex                      | 2
        no-overlap   | --observational              | age >= 65; --target treated | --observational --target treated      | 1
        blocks       | --exclude block              | --strata block        | --exclude block --strata block              | 0
        blocks       | --seed 1                     | --strata block        | --strata block                              | 0
        counts       | --weight count               | --count count in place | --count count                              | 0.05
        missing-code | --outcome score              | --missing=-99         | --outcome score --missing=-99               | 2.7
        """)
    void aFlagThatTheStopNamesReachesTheTruth(String name, String flags, String words, String advised, double truth)
            throws IOException {
        assertStops(file(name), flags, words.split("; "));
        assertReaches(file(name), advised, truth);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        blocks-ipw       | --strata block --weight w                            | 1    | 0.15
        matched-subclass | --treatment treat --strata subclass --weight weights | 2    | 0.15
        clip             | --propensity p                                       | 4.75 | 2.5
        sorted-income    | --observational                                      | 0    | 0.15
        """)
    void whatTheDataSettleIsComputed(String name, String flags, double truth, double largestError) throws IOException {
        JsonNode result = assertReaches(file(name), flags, truth);
        assertThat(result.at("/overall/se").asDouble()).isLessThan(largestError);
        assertThat(result.at("/overlap/clipped").asInt()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        repeat-id  | --seed 1                                                                    | 150 clusters | 0.168
        visits     | --outcome AVAL --treatment TRTP --control Placebo --covariates AGE,SEX,RACE | 160 clusters | 0.106
        clinic     | --covariates age,x,sex                                                      | 30 clusters  | 0.289
        switchback | --outcome minutes --treatment variant                                       | 40 clusters  | 0.56
        """)
    void rowsThatAreNotIndependentBecomeClusters(String name, String flags, String clusters, double error)
            throws IOException {
        JsonNode result = assertReaches(file(name), flags, 0);
        assertThat(result.at("/settled/0").asText()).contains(clusters);
        assertThat(result.at("/overall/se").asDouble()).isCloseTo(error, withinPercentage(15));
        assertThat(result.get("subgroups")).hasSize(1);
        assertThat(result.get("features").toString()).doesNotContain("user_id");
    }

    @ParameterizedTest
    @ValueSource(strings = {"school_id", "q"})
    void schoolsWithEffectsOfTheirOwnGiveNoSubgroups(String name) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        double[][] schools = new double[76][];
        Arrays.setAll(
                schools,
                school -> DoubleStream.generate(random::nextGaussian).limit(4).toArray());
        Path file =
                write(name + ",s1,s2,s3,x,arm,y", IntStream.range(0, 76 * 50).mapToObj(row -> {
                    double[] school = schools[row / 50];
                    int arm = random.nextInt(2);
                    return String.format(
                            Locale.ROOT,
                            "%d,%.2f,%.2f,%.2f,%.2f,%d,%.3f",
                            row / 50,
                            school[1],
                            school[2],
                            school[3],
                            random.nextGaussian(),
                            arm,
                            arm * 0.5 * school[0] + random.nextGaussian());
                }));
        JsonNode result = assertReaches(file, "", 0);
        assertThat(result.at("/settled/0").asText()).contains("clusters");
        assertThat(result.get("subgroups")).hasSize(1);
    }

    @Test
    void anArmThatBeganLateIsComparedWithinPeriods() throws IOException {
        String flags = "--outcome spend --arms all --control control --covariates age,sex,marker";
        assertStops(file("late-arm"), flags, "Arm \"B\"", "--strata phase");
        fit(file("late-arm"), flags + " --strata phase")
                .json()
                .get("arms")
                .forEach(arm -> assertNear(arm.get("overall"), 1));

        Path inOrder = edited(
                "late-arm",
                rows -> rows.stream()
                        .sorted(Comparator.comparingInt(row -> Integer.parseInt(row[3])))
                        .map(row -> new String[] {row[0], row[1], row[2], "", row[4], row[5], ""})
                        .toList());
        assertStops(inOrder, flags, "the order of the rows", "--strata");
    }

    @Test
    void theChanceOfTheArmReceivedIsNoPropensity() throws IOException {
        assertStops(file("chosen-prob"), "--propensity propensity", "do not fit the arms", "1 less the value");
        assertReaches(
                edited("chosen-prob", rows -> {
                    rows.stream()
                            .filter(row -> row[2].equals("control"))
                            .forEach(row -> row[3] = BigDecimal.ONE
                                    .subtract(new BigDecimal(row[3]))
                                    .toString());
                    return rows;
                }),
                "--propensity propensity",
                1);
    }

    @Test
    void peopleInBothArmsAreAStopThatNoFlagMends() throws IOException {
        String flags = "--outcome minutes --treatment variant --control control";
        for (String more : List.of("", " --strata user_id", " --cluster user_id")) {
            assertStops(file("both-variants"), flags + more, "\"user_id\"", "470", "remove all their rows");
        }
        assertReaches(
                edited("both-variants", rows -> {
                    Map<String, Long> counts =
                            rows.stream().collect(Collectors.groupingBy(row -> row[0], Collectors.counting()));
                    return rows.stream().filter(row -> counts.get(row[0]) == 1).toList();
                }),
                flags,
                4);
    }

    @Test
    void aShareThatMissesTheStatedOneMeansLostRows() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        List<double[]> users = IntStream.range(0, 4000)
                .mapToObj(row -> new double[] {random.nextGaussian(), row % 2, random.nextGaussian()})
                .toList();
        Function<double[], String> line = user -> user[0] + "," + (int) user[1] + "," + user[2];
        assertStops(
                write(
                        "x,arm,y",
                        users.stream()
                                .filter(user -> user[1] == 0 || user[2] > -1)
                                .map(line)),
                "--propensity 0.5",
                "lost from the treated arm",
                "Find the lost rows");
        assertReaches(write("x,arm,y", users.stream().map(line)), "--propensity 0.5", 0);
    }

    @Test
    void blanksInMostRowsMayMeanZero() throws IOException {
        String flags = "--outcome revenue --treatment variant";
        assertStops(file("blank-revenue"), flags, "blank in 79%", "If a blank means 0");
        assertReaches(
                edited("blank-revenue", rows -> {
                    rows.stream().filter(row -> row[3].isEmpty()).forEach(row -> row[3] = "0");
                    return rows;
                }),
                flags,
                2.75);
    }

    @Test
    void anArmOnTheFirstRowAloneWouldAnalyseTheBaseline() throws IOException {
        assertStops(file("redcap"), "--outcome score", "\"redcap_event_name\" picks out", "one row");
        assertReaches(
                edited(
                        "redcap",
                        rows -> IntStream.range(0, rows.size() / 2)
                                .mapToObj(person -> {
                                    rows.get(2 * person)[6] = rows.get(2 * person + 1)[6];
                                    return rows.get(2 * person);
                                })
                                .toList()),
                "--outcome score",
                5);
    }

    @Test
    void outcomesThatCannotBeKnownYetAreNamedByTheirDates() throws IOException {
        String flags = "--outcome retained_d30 --treatment variant";
        assertStops(file("immature"), flags, "\"signup\" is from 2025-05-28 to 2025-06-25", "Remove those rows");
        JsonNode result = assertReaches(
                edited(
                        "immature",
                        rows -> rows.stream()
                                .filter(row -> row[0].compareTo("2025-05-28") < 0)
                                .toList()),
                flags,
                0.15);
        assertThat(result.get("subgroups")).hasSize(1);
    }

    @Test
    void meansAreNoRowsToCount() throws IOException {
        assertStops(file("means"), "--count n", "a mean or a rate", "one line for each value");
        JsonNode result = assertReaches(
                edited(
                        "means",
                        rows -> rows.stream()
                                .flatMap(row -> {
                                    long events = Math.round(Double.parseDouble(row[3]) * Integer.parseInt(row[4]));
                                    return Stream.of(
                                            new String[] {row[0], row[1], row[2], "1", "" + events}, new String[] {
                                                row[0], row[1], row[2], "0", "" + (Integer.parseInt(row[4]) - events)
                                            });
                                })
                                .toList()),
                "--count n",
                0);
        assertThat(result.get("subgroups")).hasSize(1);
    }

    @Test
    void oneAndTwoAreCodesWhoseOrderMustBeGiven() throws IOException {
        assertStops(file("one-two"), "--outcome quit", "If 1 does, add --outcome-order 2,1");
        assertThat(fit(file("one-two"), "--outcome quit --outcome-order 2,1")
                        .json()
                        .at("/overall/lower")
                        .asDouble())
                .isPositive();
    }

    @Test
    void aWaiverIsOnTheRecord() throws IOException {
        JsonNode result = fit(file("leak"), "--accept leak").json();
        assertThat(result.get("accepted").toString()).isEqualTo("[\"leak\"]");
        assertThat(result.get("warnings").toString()).contains("was waived", "week4");
    }
}
