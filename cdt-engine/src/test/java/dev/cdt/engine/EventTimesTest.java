package dev.cdt.engine;

import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Survival;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventTimesTest {
    private static final Table REFERENCE = Reference.table("survival.csv");
    private static final Table SMALL = REFERENCE.select(Vectors.allRows(300));

    private static Cdt.Builder plain() {
        return Analyses.quick()
                .outcome("time")
                .exclude("true_effect")
                .bootstraps(0)
                .set("nuisance.folds", "3");
    }

    private static Cdt.Builder timed() {
        return plain().event("event").horizon(24);
    }

    private static Survival.Arms arms(Result result) {
        return result.survival().orElseThrow().overall();
    }

    private static void assertRefused(Cdt.Builder builder, Table table, String... words) {
        assertThatThrownBy(() -> builder.build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }

    /** Recipe whole teaches on all the rows, as the peer did. */
    @Test
    void theReferenceIsMatched() {
        JsonNode peer = Reference.json("survival.json");
        Result result = timed().recipe("whole").set("grf.trees", "500").build().fit(REFERENCE);
        JsonNode own = new ObjectMapper().valueToTree(result.toDocument());
        for (String figure : List.of("restrictedMean", "restrictedMeanSe", "survival", "survivalSe")) {
            assertThat(new double[] {
                        own.at("/survival/overall/control/" + figure).asDouble(),
                        own.at("/survival/overall/treated/" + figure).asDouble()
                    })
                    .containsExactly(Reference.doubles(peer.at("/kaplanMeier/" + figure)), within(1e-8));
        }
        assertThat(Math.log(arms(result).hazardRatio().estimate()))
                .isCloseTo(peer.at("/cox/logHazardRatio").asDouble(), within(1e-8));
        assertThat(own.at("/survival/overall/logHazardRatioSe").asDouble())
                .isCloseTo(peer.at("/cox/se").asDouble(), within(1e-8));
        assertThat(result.unadjusted().estimate())
                .isEqualTo(arms(result).treated().restrictedMean()
                        - arms(result).control().restrictedMean());

        JsonNode forest = peer.get("causalSurvivalForest");
        assertThat(result.overall().estimate())
                .isCloseTo(forest.at("/average/estimate").asDouble(), within(0.15));
        assertThat(result.overall().standardError())
                .isCloseTo(forest.at("/average/std.err").asDouble(), within(0.02));
        assertThat(Figures.rmse(
                        result.usedRows().orElseThrow().column("teacher_effect").toArray(),
                        REFERENCE.column("true_effect").toArray()))
                .isLessThan(1.05 * forest.get("effectRmse").asDouble());

        assertThat(own.get("formatVersion").asInt()).isEqualTo(3);
        assertThat(own.get("estimand").toString())
                .isEqualTo("{\"kind\":\"rmst\",\"horizon\":24.0,\"target\":\"all\",\"scale\":\"difference\"}");
        assertThat(Analyses.features(result)).contains("x1");
        assertThat(result.survival()
                        .orElseThrow()
                        .of(result.subgroups().get(0))
                        .hazardRatio()
                        .lower())
                .as("the search is not paid for")
                .isNaN();
    }

    @Test
    void aTeacherSeesNothingOfHeldOutTimesOrEventsEvenThroughTheHorizon() {
        Table marked = with(SMALL, "held", row -> row % 3 == 0 ? 1 : 0);
        Table changed = with(
                with(
                        marked,
                        "time",
                        row -> row % 3 == 0 ? row / 2.0 : SMALL.column("time").get(row)),
                "event",
                row -> row % 3 == 0 ? row % 2 : SMALL.column("event").get(row));
        List<Study> seen = new ArrayList<>();
        Cdt analysis = plain().event("event")
                .holdoutColumn("held")
                .threads(1)
                .recipe("paper")
                .plugins(Analyses.INSTALLED.with(Analyses.teacher("spy", (study, context) -> {
                    seen.add(study);
                    return table -> table.column("x1").toArray();
                })))
                .teacher("spy")
                // The verdict reads all rows, once the rules are final.
                .set("validation.maxSeconds", "0")
                .build();
        Result first = analysis.fit(marked);
        int calls = seen.size();
        Result second = analysis.fit(changed);

        assertThat(second.overall().estimate()).isNotEqualTo(first.overall().estimate());
        assertThat(seen).hasSize(2 * calls).isNotEmpty();
        for (int call = 0; call < calls; call++) {
            assertThat(seen.get(calls + call).outcome())
                    .isEqualTo(seen.get(call).outcome());
            assertThat(seen.get(call).auxiliary().columns()).isEmpty();
            assertThat(seen.get(call).covariates().names()).doesNotContain("time", "event");
        }
    }

    @Test
    void theDefaultHorizonKeepsATenthOfEachArmAtRisk() {
        Result result = plain().event("event").build().fit(SMALL);
        JsonNode overall =
                new ObjectMapper().<JsonNode>valueToTree(result.toDocument()).at("/survival/overall");
        assertThat(result.estimand().horizon()).isIn(20.0, 30.0);
        for (String arm : List.of("treated", "control")) {
            assertThat(10 * overall.get(arm).get("atHorizon").asInt())
                    .isGreaterThanOrEqualTo(overall.get(arm).get("rows").asInt());
        }
    }

    @Test
    void threadsChangeNothing() {
        assertThat(timed().threads(1).build().fit(SMALL).toDocument())
                .isEqualTo(timed().threads(3).build().fit(SMALL).toDocument());
    }

    @Test
    void eachSubgroupHasItsOwnHeldOutRowsEvents() {
        Result result = timed().recipe("paper").estimand("survival").build().fit(SMALL);

        Column split = result.usedRows().orElseThrow().column("split");
        assertThat(result.subgroups()).hasSizeGreaterThan(1);
        for (Subgroup subgroup : result.subgroups()) {
            Survival.Arms arms = result.survival().orElseThrow().of(subgroup);
            assertThat(List.of(arms.treated().rows(), arms.control().atRisk().get(0)))
                    .containsExactly(subgroup.treated(), subgroup.control());
            assertThat(arms.treated().events())
                    .isEqualTo(IntStream.of(subgroup.rule().rows(SMALL))
                            .filter(row -> split.text(row).equals("holdout")
                                    && SMALL.column("z").get(row)
                                                    * SMALL.column("event").get(row)
                                            == 1)
                            .count());
        }
    }

    /** Where x is 1 the hazards are higher and the treatment helps; each design has more of those rows in some way. */
    @ParameterizedTest
    @ValueSource(strings = {"observational", "treated", "strata", "weight", "cluster", "count"})
    void everyDesignEstimatesItsOwnTruth(String design) {
        SplittableRandom random = new SplittableRandom(1);
        boolean confounded = List.of("observational", "treated", "strata").contains(design);
        double[][] rows = new double[8_000][];
        for (int row = 0; row < rows.length; row++) {
            int x = row / 4 % 2;
            boolean treated = design.equals("cluster")
                    ? row / 8 % 2 == 0
                    : random.nextDouble() < (confounded ? 0.25 + 0.5 * x : 0.5);
            double due = random.nextExponential() / (x == 0 ? 0.3 : treated ? 0.6 : 2);
            double lost = random.nextExponential() / (0.1 + 0.6 * x);
            rows[row] = new double[] {
                x,
                treated ? 1 : 0,
                Math.min(due, lost),
                due < lost ? 1 : 0,
                design.equals("cluster") ? (double) (row >> 2) : 1 + 2 * x,
                random.nextGaussian()
            };
        }
        Cdt.Builder builder = timed().horizon(1)
                .estimand("survival")
                .exclude()
                .covariates("x", "noise")
                .set("grf.trees", "10");
        Result result = (switch (design) {
                    case "observational" -> builder.observational(true);
                    case "treated" -> builder.observational(true).target("treated");
                    case "strata" -> builder.strata("group");
                    case "weight" -> builder.weight("group");
                    case "count" -> builder.count("group");
                    default -> builder.cluster("group");
                })
                .build()
                .fit(Table.ofRows(rows, "x", "z", "time", "event", "group", "noise"));
        double gain = Math.exp(-0.6) - Math.exp(-2);
        double truth = gain * (List.of("treated", "weight", "count").contains(design) ? 0.75 : 0.5);
        assertThat(result.overall().estimate()).isCloseTo(truth, within(0.03));
        assertThat(result.subgroups().get(0).effect().estimate()).isCloseTo(0, within(0.07));
        assertThat(result.subgroups().get(1).effect().estimate()).isCloseTo(gain, within(0.07));
        assertThat(result.survival().orElseThrow().isBalanced()).isEqualTo(confounded);
        assertThat(arms(result).hazardRatio().upper()).isLessThan(0.85);
        assertThat(result.caveats()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "event, yes, no,",
        "event, TRUE, FALSE,",
        "event, 2, 1, 2",
        "event, Dead, Alive, dead",
        "CNSR, 0, 1, 0",
        "alive, no, yes, no"
    })
    void anyCodingGivesTheSameResultOnceItIsNamed(String name, String event, String censored, String named) {
        Table table = withText(SMALL, name, row -> SMALL.column("event").get(row) == 1 ? event : censored);
        Cdt.Builder builder = timed().event(name).exclude().covariates("x1", "x3");
        if (named != null) {
            assertRefused(builder, table, '"' + name + '"', "--event-value");
            builder.eventValue(named);
        }
        Result result = builder.build().fit(table);
        assertThat(result.survival().orElseThrow().eventValue()).isEqualTo(event);
        assertThat(result.overall().estimate())
                .isEqualTo(timed().exclude()
                        .covariates("x1", "x3")
                        .build()
                        .fit(SMALL)
                        .overall()
                        .estimate());
    }

    @Test
    void whatCannotBeAnalysedIsRefusedWithItsCause() {
        assertRefused(
                timed(), with(SMALL, "time", row -> row == 7 ? -2 : row), "\"-2\" in data row 8", "never negative");
        assertRefused(timed().horizon(500), SMALL, "--horizon is 500, past the control arm's follow-up", "such as");
        assertRefused(timed(), with(SMALL, "event", row -> 0), "no events");
        assertRefused(timed().eventValue("dead"), withText(SMALL, "event", row -> "alive"), "no events");
        assertRefused(
                timed().accept("status"),
                with(SMALL, "event", row -> SMALL.column("time").get(row) > 25 ? 1 : 0),
                "no events up to the horizon, 24");
        assertRefused(
                timed().eventValue("1"), with(SMALL, "event", row -> row % 3), "2 values besides \"1\"", "competing");
        assertRefused(timed().eventValue("7"), SMALL, "--event-value is \"7\"", "0, 1");
        assertRefused(timed().horizon(0), SMALL, "--horizon", "above 0");
        assertRefused(timed().estimand("hazard"), SMALL, "rmst", "survival");
        assertRefused(plain().horizon(24), SMALL, "--horizon", "--event");
        assertRefused(plain().estimand("rmst"), SMALL, "--estimand", "--event");
        assertRefused(timed().event("time"), SMALL, "both the outcome and the event");
    }

    /** Wilson's interval for no events among n rows reaches 3.84 / (n + 3.84). */
    @Test
    void aSubgroupWithoutEventsClaimsNoPrecision() {
        Table table = with(
                with(
                        SMALL,
                        "event",
                        row -> SMALL.column("x1").get(row) < 0
                                ? 0
                                : SMALL.column("event").get(row)),
                "time",
                row -> SMALL.column("x1").get(row) < 0
                        ? 25 + row / 100.0
                        : SMALL.column("time").get(row));
        RuleSet halves =
                RuleSet.partition(List.of(Rule.of(Condition.lessThan("x1", 0)), Rule.of(Condition.atLeast("x1", 0))));
        Result result = timed().estimand("survival")
                .recipe("paper")
                .estimator("aipw")
                .plugins(Analyses.INSTALLED.with(Analyses.student("halves", sample -> halves)))
                .student("halves")
                .build()
                .fit(table);
        Subgroup spared = result.subgroups().get(0);
        assertThat(spared.effect().upper()).isBetween(3.84 / (spared.treated() + 3.84), 0.3);
        assertThat(spared.effect().treatedMean()).isBetween(0.9, 1.0);
        assertThat(result.survival().orElseThrow().of(spared).hazardRatio().estimate())
                .isNaN();
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("subgroup 1") && warning.contains("widened"));
    }

    @Test
    void aRowWithoutAStatusIsLeftOutAndCounted() {
        Result result = timed().build()
                .fit(with(
                        SMALL,
                        "event",
                        row -> row < 4 ? Double.NaN : SMALL.column("event").get(row)));
        assertThat(result.rows().missingOutcome()).isEqualTo(4);
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("4 rows with no outcome in column \"time\" or \"event\""));
    }

    /** Follow-up falls from 36 to 0 along the date of entry. */
    private static Table staggered(double lateRatio) {
        SplittableRandom random = new SplittableRandom(3);
        double[][] rows = new double[1_500][];
        Arrays.setAll(rows, row -> {
            double entry = random.nextInt(360) / 10.0;
            double due = 30 * random.nextExponential() / (row % 2 == 1 && entry > 18 ? lateRatio : 1);
            return new double[] {
                entry, random.nextGaussian(), row % 2, Math.min(due, 36 - entry), due < 36 - entry ? 1 : 0
            };
        });
        return Table.ofRows(rows, "entry", "x", "z", "time", "event");
    }

    @Test
    void lateEntrantsAreCountedAndStopOnlyAStudyInWhichTheyDiffer() {
        Cdt.Builder builder = timed().exclude().set("grf.trees", "10");
        Result result = builder.build().fit(staggered(1));
        assertThat(result.overall().estimate())
                .isCloseTo(0, within(2 * result.overall().standardError()));
        assertThat(result.survival().orElseThrow().bounded()).isBetween(700L, 1100L);
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("below 0.05") && warning.contains("--horizon"));
        assertRefused(builder, staggered(5), "\"entry\"", "--accept follow-up");
    }

    @Test
    void aHorizonThatAHandfulOfAnArmReachIsRefused() {
        Table table = with(
                with(
                        SMALL,
                        "time",
                        row -> row < 6 ? 30 : Math.min(SMALL.column("time").get(row), 10)),
                "event",
                row -> row < 6 || SMALL.column("time").get(row) > 10
                        ? 0
                        : SMALL.column("event").get(row));
        assertRefused(timed(), table, "have left by 21.6", "Give --horizon 10", "--accept follow-up");
    }

    @Test
    void anotherEndpointOrACountOfVisitsIsNoTimeOfEntry() {
        Column time = SMALL.column("time");
        Table table = with(
                with(SMALL, "relapse", row -> Math.min(time.get(row), row % 40)),
                "visits",
                row -> Math.floor(time.get(row) / 2));
        assertThat(timed().exclude("true_effect", "relapse", "visits")
                        .build()
                        .fit(table)
                        .overall()
                        .estimate())
                .isEqualTo(timed().build().fit(SMALL).overall().estimate());
    }

    @ParameterizedTest
    @CsvSource({
        "months, status, true",
        "survtime, cens, true",
        "AVAL, CNSR, true",
        "OS_MONTHS, OS_STATUS, true",
        "futime, fustat, true",
        "daysToStroke, stroke, true",
        "OS.time, OS, true",
        "tenure, churned, true",
        "months, marital_status, false",
        "days, ecog_status, false",
        "cd4, status, false",
        "hours, event_type, false"
    })
    void whereTheValuesCannotTellTheNamesDo(String outcome, String status, boolean stops) {
        Table table = Table.of(
                SMALL.column("z"),
                SMALL.column("x1"),
                Column.numeric(
                        outcome,
                        Vectors.of(300, row -> Math.exp(SMALL.column("x2").get(row)))),
                Column.numeric(status, SMALL.column("event").toArray()));
        Cdt.Builder builder = plain().outcome(outcome).exclude(status).set("grf.trees", "10");
        if (stops) {
            assertRefused(builder, table, "by their names", "Add --event " + status);
        } else {
            assertThat(builder.build().fit(table).rows().used()).isEqualTo(300);
        }
    }

    @Test
    void onlyAWaiverLetsTimesPassAsNumbers() {
        assertRefused(plain().exclude().covariates("x1", "event"), SMALL, "Add --event event", "--accept status");
        assertThat(plain().exclude("event", "true_effect")
                        .accept("status")
                        .set("grf.trees", "10")
                        .build()
                        .fit(REFERENCE)
                        .warnings())
                .anyMatch(warning -> warning.contains("waived") && warning.contains("piled at the longest time"));
    }

    @Test
    void aNameThatSuggestsTheCensoredCountsOnlyWhereTheTimesCannotTell() {
        Table table = with(SMALL, "censor", SMALL.column("event")::get);
        Cdt.Builder builder = timed().event("censor").exclude().covariates("x1");
        assertThat(builder.build().fit(table).survival().orElseThrow().eventValue())
                .isEqualTo("1");
        Table silent =
                with(table, "time", row -> 20 * Math.exp(SMALL.column("x2").get(row)));
        assertRefused(builder, silent, "named as if it marked the censored rows", "--event-value");
    }

    @Test
    void aStoredResultWithoutItsCurvesIsDamaged() {
        Map<String, Object> document = new HashMap<>(timed().build().fit(SMALL).toDocument());
        document.remove("survival");
        assertThatThrownBy(() -> Result.fromDocument(document)).hasMessageContaining("damaged");
    }
}
