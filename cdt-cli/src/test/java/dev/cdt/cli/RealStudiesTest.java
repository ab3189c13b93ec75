package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The public studies in ../shared/data, against their published differences in means. */
class RealStudiesTest {
    private static final String ACTG = "--json --outcome cens --treatment arms --treated 2 --control 0 --holdout 0.5"
            + " --covariates age,wtkg,hemo,homo,drugs,karnof,race,gender,symptom,preanti,strat,cd80";

    private static void assertEffect(JsonNode effect, double estimate, double error, double tolerance) {
        assertThat(effect.get("estimate").asDouble()).isCloseTo(estimate, within(tolerance));
        assertThat(effect.get("se").asDouble()).isCloseTo(error, within(tolerance));
    }

    @Test
    void actg175UnderThePapersRecipe() throws IOException {
        JsonNode result = Invocation.fit(Prerequisites.sharedData("ACTG175.txt"), ACTG + " --recipe paper")
                .json();
        assertThat(result.at("/rows/used").asInt()).isEqualTo(1056);
        assertEffect(result.get("overall"), -0.132210, 0.027161, 1e-6);
        assertThat(result.get("subgroups"))
                .hasSizeGreaterThan(1)
                .anyMatch(subgroup -> subgroup.get("lower").isNumber());
        assertThat(result.get("stability")).hasSize(4);
    }

    @Test
    void theEmailExperimentsModeratorIsFound() throws IOException {
        JsonNode result = Invocation.fit(
                        Prerequisites.sharedData("hillstrom.csv"),
                        "--json --outcome visit --treatment segment --exclude conversion,spend --bootstraps 0",
                        "--treated",
                        "Womens E-Mail",
                        "--control",
                        "No E-Mail")
                .json();
        assertThat(result.at("/rows/used").asInt()).isEqualTo(42_693);
        assertEffect(result.get("unadjusted"), 0.045233, 0.003234, 1e-6);
        assertThat(result.at("/subgroups/0/conditions/0/feature").asText()).isEqualTo("womens");
    }

    /** grf gives 11,197, with a standard error of 1,417. */
    @Test
    void takingPartInA401kPlanWithEligibilityAsTheInstrument(@TempDir Path folder) throws IOException {
        JsonNode result = Invocation.fit(
                        Prerequisites.sharedData("sipp1991.dta"),
                        "--json --outcome net_tfa --treatment p401 --instrument e401 --observational --bootstraps 0 --covariates age,inc,fsize,educ,db,marr,twoearn,pira,hown --out",
                        folder.toString())
                .json();
        assertThat(result.at("/overall/estimate").asDouble()).isCloseTo(11_197, within(1_417.0));
        assertThat(result.at("/estimand/instrument").asText()).isEqualTo("e401");
        assertThat(Files.readAllLines(folder.resolve("subgroups.csv")).get(0)).contains(",assignment,", ",compliance,");
    }

    @Test
    void nationalSupportedWork() throws IOException {
        JsonNode result = Invocation.fit(
                        Prerequisites.sharedData("nsw_mixtape.dta"),
                        "--json --outcome re78 --treatment treat --exclude data_id")
                .json();
        assertThat(result.at("/rows/used").asInt()).isEqualTo(445);
        assertEffect(result.get("unadjusted"), 1794.342, 670.997, 1e-3);
    }

    /** With smaller ensembles than the defaults, to keep the tests quick. */
    @ParameterizedTest
    @CsvSource({
        "grf, --set grf.trees=200",
        "rboost, --set rboost.folds=3 --set rboost.settings=2",
        "rspline, --seed 1",
        "rlasso, --seed 1",
        "gp, --seed 1",
        "bcf, --set bcf.burnIn=100 --set bcf.draws=100",
        "s-learner, --set smile-forest.trees=20",
        "t-learner, --set smile-forest.trees=20",
        "x-learner, --set smile-forest.trees=20",
        "dr-learner, --set smile-forest.trees=20"
    })
    void everyTeacherRunsWithEveryStudentAtAnyThreadCount(String teacher, String options) throws IOException {
        Path file = Prerequisites.sharedData("ACTG175.txt");
        for (String student : List.of("cart", "rulefit --set rulefit.trees=50")) {
            String flags = ACTG + " --recipe paper --bootstraps 2 --teacher " + teacher + " " + options + " --student "
                    + student;
            JsonNode one = Invocation.fit(file, flags + " --threads 1").json();
            assertThat(one.get("teacher").asText()).isEqualTo(teacher);
            assertThat(Invocation.fit(file, flags + " --threads 4").json()).isEqualTo(one);
        }
    }
}
