package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** --arms and --policy, from the command to the rows that are given their actions. */
class DecisionsTest {
    private static final Path OFFERS = Prerequisites.root().resolve("examples/data/simulated-offers.csv");
    private static final String QUICK = "--outcome profit --treatment offer --bootstraps 0 --set grf.trees=200";

    private static final Path FAULTS = Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/policies");

    @TempDir
    Path folder;

    @Test
    void applyAndSqlGiveEachRowTheActionOfTheFit() throws IOException, SQLException {
        Path file = Files.writeString(
                folder.resolve("offers.csv"), Files.readString(OFFERS).replace("coupon", "o' --"));
        Invocation fit = Invocation.fit(
                file,
                QUICK + " --arms all --control none --policy --cost 3 --cost shipping=2 --out",
                folder.toString());
        assertThat(fit.out()).as(fit.err()).contains("Targeting beats one action for everyone", "Overall effects");
        List<String> actions = lastColumn(Files.readString(folder.resolve("rows.csv")));
        assertThat(Set.copyOf(actions)).containsOnly("none", "o' --", "shipping");
        assertThat(Files.readAllLines(folder.resolve("subgroups.csv")))
                .hasSize(7)
                .startsWith("subgroup,rule,arm,treated,control,estimate,se,lower,upper,action");

        String applied = run("apply", folder, file);
        assertThat(applied.lines().findFirst().orElseThrow()).endsWith(",subgroup,effect_o' --,effect_shipping,action");
        assertThat(lastColumn(applied)).isEqualTo(actions);

        assertThat(query(run("export", folder, "--format", "sql"), file)).isEqualTo(actions);
        assertThat(query(run("export", folder, "--format", "sql", "--dialect", "duckdb"), file))
                .isEqualTo(actions);
        assertThat(query(run("export", folder, "--format", "sql", "--column", "subgroup"), file))
                .containsOnly("1", "2", "3");
        assertThat(run("export", folder, "--format", "dot")).contains("shipping: ", "Action: none");
    }

    @Test
    void saysPlainlyWhenOneActionIsAsGood() {
        assertThat(Invocation.fit(
                                OFFERS, QUICK + " --treated coupon --control none --policy --covariates region,device")
                        .out())
                .contains("Targeting is no better than one action for everyone", "AUTOC", "Qini");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --control none                                         | --arms all
            --arms all --control none --policy --cost coupon=      | has no cost
            --arms all --control none --policy --cost 1 --cost 2   | given twice
            --arms all --control none --policy --cost gift=1       | names the arm "gift"
            --arms all --control none --policy --cost coupon=1     | missing for the arm "shipping"
            --arms all --control none --policy --cost region       | the cost, is "
            --arms all --control none --policy --budget -0.1       | from 0 to 1
            --treated coupon --control none --policy --recipe whole | holds no rows out
            """)
    void badInputGetsAClearError(String flags, String message) {
        Invocation refused = Invocation.fit(OFFERS, QUICK + " " + flags);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(message);
    }

    @Test
    void hillstromsThreeArmsRunInOneCommand() throws IOException {
        JsonNode result = Invocation.fit(
                        Prerequisites.sharedData("hillstrom.csv"),
                        "--json --outcome visit --treatment segment --exclude conversion,spend --bootstraps 0"
                                + " --set grf.trees=200 --arms all --policy --cost 0.02 --control",
                        "No E-Mail")
                .json();
        assertThat(result.at("/rows/used").asInt()).isEqualTo(64_000);
        assertThat(result.at("/arms/0/unadjusted/estimate").asDouble()).isCloseTo(0.076590, within(1e-6));
        assertThat(result.at("/arms/1/unadjusted/estimate").asDouble()).isCloseTo(0.045233, within(1e-6));
        assertThat(result.at("/policy/single").asText()).isEqualTo("Mens E-Mail");
        assertThat(result.at("/policy/value/lower").asDouble()).isPositive();
        assertThat(result.get("subgroups")).hasSizeGreaterThan(1).allMatch(subgroup -> subgroup.has("action"));
    }

    /** Treating from age 60 is worth 2.05, and treating everyone 1.07. */
    @Test
    void aCostRecordedAsPaidGivesTheRightPolicy() throws IOException {
        JsonNode result =
                fault("realised-cost", "--outcome revenue --cost cost --json").json();
        assertThat(treated(result)).containsExactly("age >= 60");
        assertCovers(result, 2.05);
    }

    @Test
    void aBudgetIsSpentOnPartOfTheBestSubgroup() throws IOException {
        Invocation fit = fault("budget", "--outcome y --budget 0.2 --out", folder.toString());
        JsonNode result =
                new ObjectMapper().readTree(folder.resolve("result.json").toFile());
        assertThat(treated(result)).singleElement().asString().startsWith("sex = f and ");
        assertThat(result.at("/policy/spent").asDouble()).isBetween(0.194, 0.2);
        assertCovers(result, 0.8);
        assertThat(fit.out().replaceAll("\\s+", " "))
                .contains("give 2 subgroups, by sex.", "to fit the budget", "no evidence that the effect differs")
                .doesNotContain("worse", "Highest effect", "clearly best");
        assertThat(lastColumn(run("apply", folder, FAULTS.resolve("budget.csv"))))
                .isEqualTo(lastColumn(Files.readString(folder.resolve("rows.csv"))));
    }

    @Test
    void aPolicyCutsOnWhatDrivesTheCost() throws IOException {
        JsonNode result =
                fault("cost-varies", "--outcome y --cost c --value 1 --json").json();
        assertThat(treated(result)).singleElement().asString().matches("x1 >= -?0(\\.0\\d*)? and x2 < -?0(\\.0\\d*)?");
        assertThat(result.at("/policy/outcomeValue").asDouble()).isEqualTo(1);
        assertCovers(result, 0.6);
    }

    /** The e-mail adds about 0.073 where womens = 1, which is over half of the rows. */
    @Test
    void aQuarterOfHillstromsCustomersGetTheEmail() throws IOException {
        JsonNode result = Invocation.fit(
                        Prerequisites.sharedData("hillstrom.csv"),
                        "--json --outcome visit --treatment segment --exclude conversion,spend --bootstraps 0"
                                + " --set grf.trees=100 --set nuisance.folds=2 --policy --budget 0.25 --control",
                        "No E-Mail",
                        "--treated",
                        "Womens E-Mail")
                .json();
        assertThat(result.at("/policy/spent").asDouble()).isBetween(0.24, 0.25);
        assertThat(treated(result)).allMatch(rule -> rule.contains("womens = 1"));
        assertCovers(result, 0.25 * 0.073);
    }

    private static Invocation fault(String name, String flags, String... more) {
        return Invocation.fit(FAULTS.resolve(name + ".csv"), "--treatment arm --policy --bootstraps 0 " + flags, more);
    }

    private static List<String> treated(JsonNode result) {
        return StreamSupport.stream(result.get("subgroups").spliterator(), false)
                .filter(subgroup -> !subgroup.get("action").equals(result.at("/study/control")))
                .map(subgroup -> subgroup.get("rule").asText())
                .toList();
    }

    private static void assertCovers(JsonNode result, double value) {
        assertThat(result.at("/policy/value/estimate").asDouble())
                .isCloseTo(value, within(3 * result.at("/policy/value/se").asDouble()));
    }

    private static String run(Object... words) {
        Invocation done = Invocation.of(
                false, List.of(words).stream().map(String::valueOf).toArray(String[]::new));
        assertThat(done.status()).as(done.err()).isZero();
        return done.out();
    }

    private static List<String> lastColumn(String csv) {
        return csv.lines()
                .skip(1)
                .map(line -> line.substring(line.lastIndexOf(',') + 1))
                .toList();
    }

    private static List<String> query(String expression, Path file) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Connection database = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery(
                        "SELECT " + expression + " FROM read_csv('" + file + "', quote = '\"') ORDER BY customer_id")) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }
}
