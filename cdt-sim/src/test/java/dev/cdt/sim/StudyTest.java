package dev.cdt.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.sim.ledger.Entry;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
    private static final Plugins PLUGINS = Plugins.installed();

    @TempDir
    Path folder;

    /** A third party's teacher that knows the single-threshold truth, and fails on about half of all data sets if told to. */
    private record Oracle(String id, boolean flaky, Set<Double> seen) implements Teacher {
        @Override
        public Set<Capability> capabilities() {
            return Set.of(Capability.IN_SAMPLE_PREDICTIONS);
        }

        @Override
        public Model fit(Study study, Context context) {
            // The evidence test fits it on other parts of the rows as well.
            if (Math.abs(study.rowCount() - 350) <= 2) {
                seen.add(Arrays.stream(study.outcome()).sum());
            }
            if (flaky && study.covariates().column("x5").get(0) > 0) {
                throw new IllegalStateException("<script>, \"broken\"\nline");
            }
            Model model = table -> Arrays.stream(table.column("x1").toArray())
                    .map(x -> x > 0 ? 1 : 0)
                    .toArray();
            return model.withTrainingPredictions(model.predict(study.covariates()));
        }
    }

    @Test
    void theSmokePresetRunsEveryMethodAndDrawsItsFigures() {
        Plan plan = Plan.preset("smoke")
                .withMethods(List.of(
                        "virtual-twins:trees=25",
                        "t-learner:smile-forest.trees=10:recipe=paper",
                        "grf:grf.trees=100:recipe=paper:student=rulefit:rulefit.trees=20"));
        String text = Runner.with(PLUGINS).run(plan, folder);

        assertThat(Summaries.read(folder.resolve("results.csv")))
                .hasSize(plan.tasks().size())
                .allSatisfy(row -> {
                    assertThat(row.text("error")).isEmpty();
                    assertThat(row.number("effect_rmse")).isBetween(0.0, 3.0);
                });
        assertThat(text).contains(plan.methods());
        assertThat(folder.resolve("figures.html"))
                .content()
                .contains("<svg", "Thresholds", "Features")
                .doesNotContain("NaN", "http:", "https:");
    }

    @Test
    void anOracleScoresPerfectlyAndItsFailuresAreCounted() {
        Oracle steady = new Oracle("steady", false, ConcurrentHashMap.newKeySet());
        Oracle flaky = new Oracle("flaky", true, ConcurrentHashMap.newKeySet());
        Plan plan = Plan.of(
                        List.of("threshold:pve=1:baseline=none"), List.of("steady:recipe=paper", "flaky:recipe=paper"))
                .withReplicates(20);
        String text = Runner.with(PLUGINS.with(steady).with(flaky)).run(plan, folder);

        assertThat(flaky.seen()).hasSize(20).isEqualTo(steady.seen());
        assertThat(Summaries.line(folder, "steady:recipe=paper", "f1").number("estimate"))
                .isOne();
        assertThat(Summaries.line(folder, "steady:recipe=paper", "power").number("estimate"))
                .isOne();
        assertThat(Summaries.line(folder, "steady:recipe=paper", "threshold_rmse_x1")
                        .number("estimate"))
                .isLessThan(0.02);
        assertThat(Summaries.line(folder, "steady:recipe=paper", "effect_rmse").number("estimate"))
                .isLessThan(0.1);
        assertThat(Summaries.line(folder, "steady:recipe=paper", "coverage").number("estimate"))
                .isGreaterThan(0.75);
        Entry partial = Summaries.line(folder, "flaky:recipe=paper", "f1");
        assertThat(partial.number("failed")).isPositive().isEqualTo(20 - partial.number("n"));
        assertThat(text).contains("flaky:recipe=paper failed " + partial.text("failed"));
        assertThat(folder.resolve("figures.html"))
                .content()
                .contains("&lt;script&gt;")
                .doesNotContain("<script");
        try (Results results = Results.open(folder, plan, PLUGINS.with(steady).with(flaky))) {
            assertThat(results.pending()).isEmpty();
        }
    }

    @Test
    void selectionIsCountedForEveryCandidate() {
        Plugins plugins = PLUGINS.with(new Oracle("oracle", false, ConcurrentHashMap.newKeySet()));
        Plan plan = Plan.of(List.of("threshold:baseline=none"), List.of("rlasso+oracle:recipe=paper:bootstraps=10"))
                .withReplicates(2);
        Runner.with(plugins).run(plan, folder);

        assertThat(Summaries.line(folder, "selected_oracle").number("estimate")).isOne();
        assertThat(Summaries.line(folder, "selected_rlasso").number("estimate")).isZero();
        assertThat(Summaries.line(folder, "ssi_1_oracle").number("estimate"))
                .isGreaterThan(Summaries.line(folder, "ssi_1_rlasso").number("estimate"));
    }

    @ParameterizedTest
    @CsvSource({
        "annd, grf, Did you mean \"and\"",
        "and:pve=0, grf, pve is \"0\"",
        "and:size=5, grf, design setting",
        "and:pve, grf, NAME=VALUE",
        "constant:pve=1, grf, does not have",
        "and:n=60:n=70, grf, twice",
        "and, gfr, Did you mean \"grf\"",
        "and, grf:trees=5, no setting \"trees\"",
        "and, grf:grf.trees=many, many",
        "and, ols:recipe=validated, no setting \"recipe\"",
        "and, grf:merge=false, needs recipe=paper",
        "and, causal-tree:cp=7, causal-tree.cp"
    })
    void badStudiesAreRefusedBeforeAnythingIsWritten(String design, String method, String message) {
        assertThatThrownBy(() -> Runner.with(PLUGINS).run(Plan.of(List.of(design), List.of(method)), folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
        assertThat(folder).isEmptyDirectory();
    }
}
