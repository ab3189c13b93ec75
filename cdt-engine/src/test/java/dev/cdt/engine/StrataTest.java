package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.design.RandomSplitter;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StrataTest {
    private static final Table FILE = with(Reference.table("strata.csv"), "x", row -> Math.sin(row));

    private static Cdt.Builder stratified() {
        return quick().strata("block").bootstraps(0).set("nuisance.folds", "2").set("grf.trees", "20");
    }

    /** Strata that are treated more often also do better, and so do their rows' covariates. The effect is 1 + step [x > 0]. */
    private static Table blocks(long seed, int size, int rows, double step) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] levels = Vectors.of(rows / size, block -> 3 * (block % 2) + random.nextGaussian());
        double[] x = Vectors.of(rows, row -> random.nextGaussian());
        double[] z = Vectors.of(rows, row -> row % size < Math.round(size * (row / size % 2 == 0 ? 0.3 : 0.7)) ? 1 : 0);
        return Table.of(
                Column.numeric("block", Vectors.of(rows, row -> Math.floorDiv(row, size))),
                Column.numeric("x", x),
                Column.numeric(
                        "level", Vectors.of(rows, row -> Math.floorDiv(row, size) % 2 + 0.3 * random.nextGaussian())),
                Column.numeric("z", z),
                Column.numeric(
                        "y",
                        Vectors.of(
                                rows,
                                row -> levels[row / size]
                                        + z[row] * (1 + (x[row] > 0 ? step : 0))
                                        + random.nextGaussian())));
    }

    @ParameterizedTest
    @CsvSource({"strata, stratum, z, y", "pairs, pair, paired_z, paired_y"})
    void theDifferenceInMeansMatchesEstimatr(String key, String strata, String treatment, String outcome) {
        Result result = stratified()
                .strata(strata)
                .treatment(treatment)
                .outcome(outcome)
                .covariates("x")
                .estimator("dim")
                .build()
                .fit(FILE);
        JsonNode answer = Reference.json("strata.json").get(key);
        for (Effect effect : List.of(result.overall(), result.unadjusted())) {
            assertThat(effect.estimate()).isCloseTo(answer.get("estimate").asDouble(), within(1e-8));
            assertThat(effect.standardError()).isCloseTo(answer.get("se").asDouble(), within(1e-8));
            assertThat((effect.upper() - effect.estimate()) / effect.standardError())
                    .isCloseTo(StudentT.critical(answer.get("df").asDouble()), within(1e-8));
        }
    }

    /** The outcome model knows nothing, so all of the strata's differences stay in the noise. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 10, 60})
    void theTestAndTheOverallIntervalHoldTheirLevels(int size) {
        OutcomeModel flat = (rows, context) -> table -> new double[2][table.rowCount()];
        Cdt analysis = stratified()
                .accept("leak", "allocation")
                .recipe("whole")
                .set("grf.trees", "10")
                .threads(1)
                .override(binder -> binder.bind(OutcomeModel.class).toInstance(flat))
                .build();
        List<Result> results = IntStream.range(0, 300)
                .mapToObj(seed -> analysis.fit(blocks(seed, size, 240, 0)))
                .toList();

        assertThat(results)
                .filteredOn(result -> result.evidence().orElseThrow().found())
                .hasSizeLessThanOrEqualTo(22);
        assertThat(results)
                .filteredOn(result ->
                        result.overall().lower() > 1 || result.overall().upper() < 1)
                .hasSizeBetween(5, 24);
    }

    @ParameterizedTest
    @CsvSource({"2, validated, aipw", "2, whole, aipw", "10, validated, dim", "10, validated, lin", "60, whole, aipw"})
    void aModeratorIsFoundAndEstimatedWithoutTheStratasBias(int size, String recipe, String estimator) {
        Result result = stratified()
                .recipe(recipe)
                .estimator(estimator)
                .set("grf.trees", "200")
                .build()
                .fit(blocks(1, size, 2400, 3));

        assertThat(result.evidence().orElseThrow().covariates().get(0).feature())
                .isEqualTo("x");
        assertThat(result.subgroups().get(0).effect().estimate()).isCloseTo(1, within(0.6));
        assertThat(result.overall().estimate()).isCloseTo(2.5, within(0.25));
        assertThat(result.features().stream().anyMatch(feature -> feature.name().equals("block")))
                .isEqualTo(size >= 20);
    }

    @Test
    void theSplitIsWithinStrataAndKeepsPairsWhole() {
        Column sites = stratified()
                .build()
                .fit(blocks(2, 100, 400, 0))
                .usedRows()
                .orElseThrow()
                .column("split");
        for (int site = 0; site < 4; site++) {
            assertThat(IntStream.range(100 * site, 100 * site + 100)
                            .mapToDouble(sites::get)
                            .sum())
                    .isEqualTo(30);
        }
        Column pairs = stratified()
                .build()
                .fit(blocks(2, 2, 400, 0))
                .usedRows()
                .orElseThrow()
                .column("split");
        assertThat(IntStream.range(0, 200)).allMatch(pair -> pairs.get(2 * pair) == pairs.get(2 * pair + 1));
    }

    @Test
    void aStratumWithOneArmIsLeftOutAndCountedAndBadInputIsRefused() {
        Table table = blocks(3, 10, 200, 0);
        Result result = stratified()
                .build()
                .fit(with(table, "z", row -> row < 10 ? 1 : table.column("z").get(row)));

        assertThat(List.of(
                        result.rows().oneArmStrata(),
                        result.rows().used(),
                        result.rows().read()))
                .containsExactly(10L, 190L, 200L);
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("10 rows whose stratum of \"block\" lacks an arm"));
        assertThatThrownBy(() -> stratified().build().fit(with(table, "block", row -> row == 4 ? Double.NaN : row % 3)))
                .hasMessageContainingAll("the stratum", "data row 5");

        assertThatThrownBy(() -> stratified().observational(true).build().fit(table))
                .hasMessageContainingAll("too small to estimate propensities", "--observational");
    }

    /** Blocks of four alternate in their baseline, which a fixed rounding once lined up with the arms. */
    @Test
    void everyRowOfASmallStratumIsAsLikelyToBeHeldOut() {
        Study study = Study.of(
                        Table.of(Column.numeric("x", new double[40])), Vectors.of(40, row -> row % 2), new double[40])
                .withStrata(IntStream.range(0, 40).map(row -> row / 4).toArray());
        double[] shares = new double[40];
        for (int seed = 0; seed < 2000; seed++) {
            boolean[] heldOut = new RandomSplitter().holdOut(study, 0.25, Seed.of(seed));
            IntStream.range(0, 40).forEach(row -> shares[row] += heldOut[row] ? 1 / 2000.0 : 0);
        }
        assertThat(Arrays.stream(shares).boxed())
                .allSatisfy(share -> assertThat(share).isCloseTo(0.25, within(0.04)));
    }
}
