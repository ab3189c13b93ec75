package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventFlagsTest {
    private static final String QUICK = "--bootstraps 0 --set grf.trees=100 ";
    private static final Path CENSORED = Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/censored.csv");
    private static final Path EXAMPLE = Prerequisites.root().resolve("examples/data/simulated-survival.csv");

    @ParameterizedTest
    @ValueSource(strings = {"--recipe validated", "--recipe whole", "--horizon 24 --estimand survival"})
    void censoringAloneMakesNoSubgroups(String flags) throws IOException {
        JsonNode result = Invocation.fit(
                        CENSORED, QUICK + "--outcome months --treatment arm --event status --json " + flags)
                .json();
        assertThat(result.get("subgroups")).hasSize(1);
        assertThat(result.at("/overall/lower").asDouble()).isPositive();
        assertThat(result.get("caveats")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--exclude status", "--covariates age,enrol_year", "--seed 1"})
    void withoutTheFlagItStopsWhetherOrNotTheStatusIsACovariate(String flags) {
        Invocation run = Invocation.fit(CENSORED, QUICK + "--outcome months --treatment arm " + flags);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("Add --event status");
    }

    @Test
    void inTheProstateTrialAgeLeads() throws IOException {
        JsonNode result = Invocation.fit(
                        Prerequisites.sharedData("prostate.csv"),
                        QUICK + "--outcome survtime --event cens --treatment rx --horizon 60 --json")
                .json();
        assertThat(result.at("/survival/overall/treated/restrictedMean").asDouble())
                .isCloseTo(36.158, within(5e-4));
        assertThat(result.at("/survival/overall/control/restrictedMeanSe").asDouble())
                .isCloseTo(1.360, within(5e-4));
        assertThat(result.at("/evidence/covariates/0/feature").asText()).isEqualTo("age");
        assertThat(result.at("/evidence/covariates/0/p").asDouble()).isLessThan(0.05);
    }

    @Test
    void theExampleIsReportedAppliedAndExported(@TempDir Path folder) throws IOException {
        Invocation run = Invocation.fit(
                EXAMPLE, QUICK + "--outcome months --event DIED --treatment arm --out", folder.toString());
        assertThat(run.out().replace('\n', ' '))
                .contains(
                        "Events (died = yes): 774 (318 treated, 456 control)", "biomarker <", "Hazard ratio (95% CI)");
        assertThat(Files.readString(folder.resolve("charts/survival.svg"))).contains("At risk", "biomarker");
        assertThat(Files.readAllLines(folder.resolve("subgroups.csv")).get(0)).endsWith(",hazard_ratio_upper");

        String stored = folder.resolve("result.json").toString();
        assertThat(Invocation.of(false, "report", stored).out()).isEqualTo(run.out());
        assertThat(Invocation.of(false, "export", stored, "--format", "sql").out())
                .contains("CASE", "biomarker");
        Path patients =
                Files.writeString(folder.resolve("new.csv"), "age,sex,stage,biomarker,entry_year\n60,F,II,10,2018\n");
        assertThat(Invocation.of(false, "apply", stored, patients.toString()).out())
                .contains("2018,1,");
    }
}
