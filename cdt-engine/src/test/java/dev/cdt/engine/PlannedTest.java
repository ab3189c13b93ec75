package dev.cdt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.engine.result.Interaction;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Reference;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Planned subgroups, against R's answers and against what the user wrote. */
class PlannedTest {
    private static final JsonNode R = Reference.json("planned.json");
    private static final Table ROWS = Reference.table("estimators.csv");
    private static final Table PEOPLE = people();

    private static Cdt.Builder quick() {
        return Analyses.quick().set("nuisance.folds", "2").set("nuisance.censoringFolds", "2");
    }

    /** The reference's arms are confounded, and R's figures ignore that. */
    private static PlannedFactor plain(Cdt.Builder builder, Table table) {
        return builder.covariates("x2")
                .accept("leak", "allocation", "clusters")
                .estimator("dim")
                .by("x1:-0.5,0.5")
                .build()
                .estimate(table)
                .planned()
                .get(0);
    }

    private static void assertEach(
            PlannedFactor factor, ToDoubleFunction<PlannedGroup> figure, JsonNode expected, double percent) {
        assertThat(factor.groups()).hasSize(expected.size());
        for (int g = 0; g < expected.size(); g++) {
            assertThat(figure.applyAsDouble(factor.groups().get(g)))
                    .isCloseTo(expected.get(g).asDouble(), withinPercentage(percent));
        }
    }

    private static void assertMatches(PlannedFactor factor, JsonNode expected, double percent) {
        assertEach(factor, group -> group.unadjusted().estimate(), expected.get("estimate"), 1e-4);
        assertEach(factor, group -> group.unadjusted().standardError(), expected.get("se"), percent);
        assertEach(factor, group -> group.effect().standardError(), expected.get("se"), percent);
        assertMatches(factor.interaction(), expected, percent);
    }

    private static void assertMatches(Interaction test, JsonNode expected, double percent) {
        assertThat(test.statistic()).isCloseTo(expected.get("statistic").asDouble(), withinPercentage(percent));
        assertThat(Math.log(test.pChiSquared()))
                .isCloseTo(Math.log(expected.get("p").asDouble()), withinPercentage(percent));
        assertThat(test.degreesOfFreedom()).isEqualTo(2);
    }

    private static double logError(Interval ratio) {
        return Math.log(ratio.upper() / ratio.lower()) / 2 / 1.959963984540054;
    }

    @Test
    void differencesAndTheirTestsMatchEstimatr() {
        PlannedFactor factor = plain(quick(), ROWS);
        assertMatches(factor, R.get("number"), 1e-4);
        assertThat(Math.log(factor.interaction().trendP()))
                .isCloseTo(Math.log(StudentT.twoSidedP(R.get("trendT").asDouble(), 1195)), withinPercentage(3));
        assertMatches(plain(quick().cluster("cluster"), ROWS), R.get("clustered"), 1);
    }

    @Test
    void riskRatiosAndTheirTestMatchGlm() {
        PlannedFactor factor =
                plain(quick(), Analyses.with(ROWS, "y", row -> ROWS.column("y").get(row) > 0.5 ? 1 : 0));
        JsonNode expected = R.get("riskRatio");
        assertMatches(factor, R.get("event"), 1e-4);
        assertEach(
                factor, group -> group.effect().riskRatio().orElseThrow().estimate(), expected.get("estimate"), 1e-4);
        assertEach(factor, group -> logError(group.effect().riskRatio().orElseThrow()), expected.get("se"), 1);
        assertEach(factor, group -> 1 / group.numberNeededToTreat(), R.at("/event/estimate"), 1e-4);
        assertMatches(factor.ratioTest().orElseThrow(), expected, 1);
    }

    @Test
    void hazardRatiosAndRestrictedMeansMatchSurvival() {
        PlannedFactor factor =
                plain(quick().outcome("time").event("event").horizon(12), Reference.table("survival.csv"));
        assertEach(factor, group -> group.hazardRatio().orElseThrow().estimate(), R.at("/hazardRatio/estimate"), 1e-4);
        assertEach(factor, group -> logError(group.hazardRatio().orElseThrow()), R.at("/hazardRatio/se"), 1e-4);
        assertMatches(factor.ratioTest().orElseThrow(), R.get("hazardRatio"), 1e-4);
        assertEach(factor, group -> group.unadjusted().estimate(), R.at("/restrictedMean/estimate"), 1e-4);
        assertEach(factor, group -> group.unadjusted().standardError(), R.at("/restrictedMean/se"), 1e-4);
        assertEach(
                factor,
                group -> (double) group.effect().treatedEvents().orElseThrow(),
                R.at("/restrictedMean/treatedEvents"),
                0);
    }

    /** Ages 20 to 79, ten of each, and every twentieth missing. */
    private static Table people() {
        Table table =
                Analyses.with(Analyses.step(3, 600).table(), "age", row -> row % 20 == 19 ? Double.NaN : 20 + row % 60);
        table = Analyses.withText(
                table, "Home region", row -> row < 3 ? "isles" : row % 7 < 3 ? "north and east" : "south");
        return Analyses.with(table, Column.dates("seen", Vectors.of(600, row -> 19_723 + row * 7 % 100)));
    }

    private static List<String> sizes(PlannedFactor factor) {
        return factor.groups().stream()
                .map(group -> group.label() + ": " + (group.treated() + group.control()))
                .toList();
    }

    private static Table plan(String... rows) {
        return Table.of(IntStream.range(0, 4)
                .mapToObj(j -> Column.categorical(
                        List.of("factor", "label", "rule", "prespecified").get(j),
                        Stream.of(rows).map(row -> row.split(";", -1)[j]).toArray(String[]::new)))
                .toList());
    }

    @Test
    void factorsKeepTheUsersOrderLabelsAndCuts() {
        List<PlannedFactor> factors = quick().covariates("x3")
                .by("AGE:45,<=60")
                .rule("age >= 70 and home region = 'north and east'")
                .plan(plan("Age;Old;age >= 70;no", ";Young;age < 30;", "Entry;January;seen < 2024-02-01;yes"))
                .by("Home region")
                .rule("(age < 30 or missing) and Home region not in {isles}")
                .build()
                .estimate(PEOPLE)
                .planned();

        assertThat(sizes(factors.get(0))).containsExactly("< 45: 240", "≥ 45 to ≤ 60: 150", "> 60: 180", "Missing: 30");
        // A southerner of unknown age is known to fail the rule.
        long open = IntStream.range(3, 600)
                .filter(row -> row % 20 == 19 && row % 7 < 3)
                .count();
        assertThat(sizes(factors.get(1))).last().isEqualTo("Missing: " + open);
        assertThat(sizes(factors.get(2))).containsExactly("Old: 90", "Young: 100", "Missing: 30");
        assertThat(sizes(factors.get(3))).containsExactly("January: 186");
        assertThat(sizes(factors.get(5))).containsExactly("Yes: 127", "No: 473");
        assertThat(factors)
                .extracting(PlannedFactor::isPrespecified)
                .containsExactly(true, true, false, true, true, true);
        assertThat(factors)
                .extracting(factor -> factor.interaction().degreesOfFreedom())
                .containsExactly(3, 2, 2, 0, 1, 1);
        assertThat(factors)
                .extracting(factor -> Double.isNaN(factor.interaction().trendP()))
                .startsWith(false, true, true);
        PlannedGroup isles = factors.get(4).groups().get(0);
        assertThat(isles.withheld()).contains("too few rows");
        assertThat(List.of(isles.effect().estimate(), isles.unadjusted().treatedMean(), isles.shrunk()))
                .allMatch(value -> value.isNaN());
    }

    @Test
    void aLevelWithNoEventsOrNoRowsKeepsItsCounts() {
        Table table = Analyses.with(
                PEOPLE,
                "y",
                row -> PEOPLE.column("age").get(row) >= 30 && PEOPLE.column("y").get(row) > 0 ? 1 : 0);
        Table times = Analyses.with(table, "t", row -> 1 + row * 37 % 101);
        for (Cdt.Builder builder :
                List.of(quick(), quick().outcome("t").event("y").horizon(50))) {
            List<PlannedGroup> groups = builder.covariates("x3")
                    .by("age:10,30")
                    .build()
                    .estimate(times)
                    .planned()
                    .get(0)
                    .groups();
            assertThat(groups)
                    .extracting(group -> group.withheld().orElse(""))
                    .startsWith("too few rows", "no events", "");
            assertThat(groups.get(1).effect().controlEvents()).hasValue(0);
            assertThat(groups.get(1).effect().estimate()).isNaN();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rule | age >> 65                | needs a value at character 6
            rule | age >= 65 and            | needs a column's name at its end
            rule | (age >= 65               | needs ")" at its end
            rule | agee < 65                | In the rule "agee < 65": There is no column "agee"
            rule | age < old                | Give a number
            rule | Home region = west       | has no category "west". Choose from: isles
            rule | y > 0                    | is an outcome
            by   | age                      | Give cuts, as in --by age:
            by   | age:65,45                | The cut 45 follows 65
            by   | age:45,                  | cannot be read
            by   | Home region:3            | holds categories
            plan | age <= 45,age >= 45      | In the factor "F": Its levels overlap: data row 26 meets both
            plan | age < 45,age => 45       | Row 2 of the plan
            """)
    void aFaultInThePlanIsPointedTo(String flag, String text, String message) {
        assertThatThrownBy(() -> (switch (flag) {
                            case "rule" -> quick().rule(text);
                            case "by" -> quick().by(text);
                            default ->
                                quick().plan(plan(Stream.of(text.split(",", -1))
                                        .map(rule -> "F;;" + rule + ";")
                                        .toArray(String[]::new)));
                        })
                        .build()
                        .estimate(PEOPLE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void besideASearchTheFiguresAreThoseOfEstimateWhateverTheSeed() {
        Cdt.Builder builder = quick().covariates("x1", "x3").bootstraps(0).by("x1:0", "age:50");
        Result alone = builder.build().estimate(PEOPLE);
        Result beside = builder.seed(9).build().fit(PEOPLE);

        assertThat(beside.toDocument().get("planned"))
                .isEqualTo(alone.toDocument().get("planned"));
        assertThat(Analyses.features(beside)).containsExactly("x1");
        assertThat(alone.origin()).isEqualTo("given");
        assertThat(alone.planned().get(0).overall().effect().estimate())
                .isEqualTo(alone.overall().estimate());
        assertThat(Result.fromDocument(alone.toDocument()).planned()).hasSize(2);
    }

    @Test
    void eachOutcomeHasItsOwnRowsAndIsNoCovariateOfTheOthers() {
        Table table = Analyses.with(
                PEOPLE,
                "cured",
                row -> row % 30 == 0 ? Double.NaN : PEOPLE.column("y").get(row) > 0 ? 1 : 0);
        Result both = quick().outcomes("y", "cured")
                .highIsBest(false)
                .by("x1:0")
                .build()
                .estimate(table);
        PlannedFactor alone = quick().outcome("cured")
                .exclude("y")
                .by("x1:0")
                .build()
                .estimate(table)
                .planned()
                .get(0);

        assertThat(both.planned()).extracting(PlannedFactor::outcome).containsExactly("y", "cured");
        assertThat(both.planned())
                .extracting(factor -> factor.better().isPresent())
                .containsExactly(true, false);
        assertThat(both.planned().get(1).toString()).isEqualTo(alone.toString());
        assertThat(both.warnings())
                .anyMatch(warning -> warning.startsWith("Outcome \"cured\": ") && warning.contains("20 rows"));
    }

    @Test
    void noCovariateIsNeededAndAnyEstimatorServes() {
        Table bare = Table.of(Stream.of("x1", "z", "y").map(PEOPLE::column).toList());
        for (String estimator : List.of("aipw", "lin", "wls")) {
            List<PlannedGroup> groups = quick().exclude("x1")
                    .estimator(estimator)
                    .by("x1:0")
                    .build()
                    .estimate(bare)
                    .planned()
                    .get(0)
                    .groups();
            assertThat(groups)
                    .allSatisfy(group -> assertThat(group.effect().estimate())
                            .isCloseTo(group.unadjusted().estimate(), within(0.05)));
            assertThat(groups.get(1).effect().estimate()).isCloseTo(2, within(0.4));
        }
    }

    @Test
    void aFactorThatFollowsTheTreatmentStopsThoughItIsNoCovariate() {
        Table table = Analyses.with(
                PEOPLE,
                "responded",
                row -> PEOPLE.column("y").get(row) + PEOPLE.column("x4").get(row) > 1 ? 1 : 0);
        assertThatThrownBy(
                        () -> quick().covariates("x3").by("responded").build().estimate(table))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"responded\"", "drop it from --by", "--accept leak");
    }
}
