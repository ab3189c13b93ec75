package dev.cdt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a team writes on the exported API has the same standing as the built-ins, locally and on Spark. */
public class ThirdPartyTest {
    private static final Table TABLE = Experiment.simulate(1, 1500);

    /** Augmented weighting from its formula, without the API's own doubly robust scores. */
    public static final class OwnAipw implements MergeableEstimator {
        @Override
        public String id() {
            return "own";
        }

        @Override
        public Set<Capability> capabilities() {
            Set<Capability> all = EnumSet.of(Capability.CONFOUNDING);
            all.addAll(MergeableEstimator.super.capabilities());
            return all;
        }

        @Override
        public ArmScores scores(Study rows, Context context) {
            double[] y = rows.outcome();
            double[] z = rows.treatment();
            double[] e = context.propensities();
            double[] control = context.controlOutcomes();
            double[] treated = context.treatedOutcomes();
            Arrays.setAll(control, i -> control[i] + (1 - z[i]) * (y[i] - control[i]) / (1 - e[i]));
            Arrays.setAll(treated, i -> treated[i] + z[i] * (y[i] - treated[i]) / e[i]);
            return ArmScores.of(rows, control, treated);
        }
    }

    private static Result onSpark(Cdt analysis, Table table) {
        return SparkCdt.of(analysis).id("id").fit(LocalSpark.frame(table, 3));
    }

    private static Result asAipw(Result result) {
        assertThat(result.estimator()).isEqualTo("own");
        Map<String, Object> document = new HashMap<>(result.toDocument());
        document.put("estimator", "aipw");
        return Result.fromDocument(document);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCopyOfAipwGivesTheSameEstimatesAndTest(boolean clustered) {
        Cdt.Builder builder = Experiment.analysis()
                .holdoutColumn("held")
                .plugins(Plugins.installed().with(new OwnAipw()));
        if (clustered) {
            builder.cluster("clinic").weight("w").propensity("e");
        }
        Table table = clustered ? Experiment.confounded(1, 1500) : TABLE;
        Result builtIn = builder.build().fit(table);
        Cdt copy = builder.estimator("own").build();
        for (Result result : List.of(copy.fit(table), onSpark(copy, table))) {
            Documents.assertAgree(asAipw(result), builtIn);
            // The p-value is tiny, so only a relative tolerance tells one test from another.
            assertThat(result.heterogeneity().orElseThrow().p())
                    .isPositive()
                    .isCloseTo(builtIn.heterogeneity().orElseThrow().p(), withinPercentage(1e-4));
        }
    }

    @Test
    void aReplacedOutcomeModelRunsOnTheExecutors() {
        OutcomeModel model = (rows, context) -> {
            double mean = Arrays.stream(rows.outcome()).average().orElseThrow();
            return table -> {
                double[] predicted = Arrays.stream(table.column("x3").toArray())
                        .map(x -> mean + Math.abs(x))
                        .toArray();
                return new double[][] {predicted, predicted};
            };
        };
        Cdt usual = Experiment.analysis().holdoutColumn("held").build();
        Cdt replaced = usual.toBuilder()
                .override(binder -> binder.bind(OutcomeModel.class).toInstance(model))
                .build();
        Result spark = onSpark(replaced, TABLE);
        Documents.assertAgree(spark, replaced.fit(TABLE));
        assertThat(spark.provenance().notes()).containsEntry("stages.replaced", "OutcomeModel");
        assertThat(spark.overall().estimate())
                .isNotCloseTo(usual.fit(TABLE).overall().estimate(), within(1e-4));
    }

    /** Spark runs on the class path, where no compiler or JVM holds this module to the engine's exports. */
    @Test
    void thisModuleUsesOnlyWhatTheEngineExportsToIt() throws IOException, URISyntaxException {
        Path engine = Path.of(
                Cdt.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        List<String> exported =
                ModuleFinder.of(engine).find("dev.cdt.engine").orElseThrow().descriptor().exports().stream()
                        .filter(export ->
                                !export.isQualified() || export.targets().contains("dev.cdt.spark"))
                        .map(ModuleDescriptor.Exports::source)
                        .toList();
        Pattern enginePackage = Pattern.compile("dev\\.cdt\\.engine(\\.[a-z]+)*");
        Set<String> used = new HashSet<>();
        try (Stream<Path> files = Files.walk(Prerequisites.root().resolve("cdt-spark/src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                enginePackage
                        .matcher(Files.readString(file))
                        .results()
                        .map(MatchResult::group)
                        .forEach(used::add);
            }
        }
        assertThat(used).isNotEmpty().isSubsetOf(exported);
    }
}
