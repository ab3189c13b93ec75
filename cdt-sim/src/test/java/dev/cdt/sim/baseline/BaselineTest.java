package dev.cdt.sim.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.method.Fit;
import dev.cdt.sim.method.Method;
import dev.cdt.sim.metric.Scorecard;
import dev.cdt.testsupport.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BaselineTest {
    @Test
    void leastSquaresMatchesCommonsMathAndSetsACollinearColumnAside() {
        Table table = Design.parse("constant:n=60").draw(Seed.of(1));
        double[] a = table.column("x3").toArray();
        double[] b = table.column("x5").toArray();
        double[] y = table.column("outcome").toArray();
        OLSMultipleLinearRegression peer = new OLSMultipleLinearRegression();
        peer.newSampleData(
                y,
                IntStream.range(0, 60)
                        .mapToObj(row -> new double[] {a[row], b[row]})
                        .toArray(double[][]::new));
        double[] expected = peer.estimateRegressionParameters();
        double t = expected[2] / peer.estimateRegressionParametersStandardErrors()[2];

        OrdinaryFit fit = new OrdinaryFit(
                new double[][] {a, Arrays.stream(a).map(x -> 1 - 2 * x).toArray(), b}, y);
        assertThat(fit.intercept()).isCloseTo(expected[0], within(1e-10));
        assertThat(IntStream.range(0, 3).mapToDouble(fit::slope).toArray())
                .containsExactly(new double[] {expected[1], 0, expected[2]}, within(1e-10));
        assertThat(fit.p(1)).isOne();
        assertThat(fit.p(2)).isCloseTo(2 * new TDistribution(57).cumulativeProbability(-Math.abs(t)), within(1e-9));
    }

    @Test
    void theHonestCriterionIsTheSquaredEffectLessItsVariances() {
        ArmMoments leaf = new ArmMoments();
        DoubleStream.of(4, 6, 8).forEach(y -> leaf.add(1, y, 1));
        DoubleStream.of(0, 2).forEach(y -> leaf.add(0, y, 1));
        assertThat(leaf.worth(2)).isCloseTo(25 - 3 * (8.0 / 3 / 3 + 2.0 / 2 / 2), within(1e-12));
    }

    @Test
    void pruningDropsTheSplitsThatDoNotPayTheirPrice() {
        CausalNode weak = node(10, node(6), node(5));
        CausalNode tree = node(3, weak, node(4));
        assertThat(tree.weakestLink()).isEqualTo(1);
        assertThat(tree.pruned(0.9)).isEqualTo(tree);
        assertThat(tree.pruned(1)).isEqualTo(node(3, node(10), node(4)));
        assertThat(tree.pruned(11).isLeaf()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"causal-tree", "virtual-twins:trees=50", "dr-cart", "ols", "lasso-interacted"})
    void aStrongSignalIsFound(String method) {
        Design design = Design.parse("additive:pve=1:baseline=none:n=1500:p=5");
        Table table = design.draw(Seed.of(2));
        Map<String, String> scores = Scorecard.of(
                design, table, Method.parse(method).fit(design.analysis(), Plugins.installed(), table), Seed.of(0));

        assertThat(scores).containsEntry("tp", "2");
        // The best linear fit to the two steps leaves sqrt(1.213 - 0.637 - 0.124).
        assertThat(Double.parseDouble(scores.get("effect_rmse")))
                .isCloseTo(scores.containsKey("subgroups") ? 0.1 : 0.672, within(0.15));
    }

    @Test
    void everyLeafOfACausalTreeKeepsTwentyRowsOfEachArm() {
        Design design = Design.parse("or:n=1000");
        Fit fit = Method.parse("causal-tree:prune=none:bootstraps=3")
                .fit(design.analysis(), Plugins.installed(), design.draw(Seed.of(3)));

        assertThat(fit.result().tree())
                .hasSizeGreaterThan(7)
                .allMatch(node -> Math.min(node.trainTreated(), node.trainControl()) >= 20);
        assertThat(fit.stability().get("causal-tree"))
                .hasSize(4)
                .first()
                .satisfies(ssi -> assertThat(ssi).isBetween(0.7, 1.0));
    }

    /** The engine asks for more fits, to score and to test a teacher. None of them may be the one that is judged. */
    @Test
    void leastSquaresIsJudgedByItsFitToTheTrainingRows() {
        Design design = Design.parse("additive:p=5");
        Table table = design.draw(Seed.of(4));
        Fit fit = Method.parse("ols").fit(design.analysis(), Plugins.installed(), table);
        Table training = table.select(fit.rows("train"));
        Table first = training.select(new int[] {0});

        assertThat(fit.linear().orElseThrow().model().predict(first)[0])
                .isCloseTo(predicted(training, 1, first) - predicted(training, 0, first), within(1e-9));
    }

    /** With every interaction, the regression is one for each arm. */
    private static double predicted(Table rows, int arm, Table at) {
        Table own = rows.select(Vectors.rowsWhere(
                rows.rowCount(), row -> rows.column("treatment").get(row) == arm));
        OLSMultipleLinearRegression peer = new OLSMultipleLinearRegression();
        peer.newSampleData(own.column("outcome").toArray(), covariates(own));
        double[] fitted = peer.estimateRegressionParameters();
        return fitted[0] + Vectors.dot(Arrays.copyOfRange(fitted, 1, fitted.length), covariates(at)[0]);
    }

    private static double[][] covariates(Table rows) {
        return Table.of(IntStream.rangeClosed(1, 5)
                        .mapToObj(j -> rows.column("x" + j))
                        .toList())
                .toRows();
    }

    @Test
    void aCausalTreesSubgroupsAreTheLeavesThatItGrewOnTheTrainingRows() {
        Design design = Design.parse("additive:pve=0.2:n=1000");
        Table table = design.draw(Seed.of(5));
        Fit fit = Method.parse("causal-tree:prune=none:maxDepth=3").fit(design.analysis(), Plugins.installed(), table);
        Table training = table.select(fit.rows("train"));

        assertThat(fit.rules())
                .hasSizeGreaterThan(2)
                .allMatch(rule -> Vectors.isConstant(Vectors.select(fit.teacherEffects(), rule.rows(training))));
    }

    @Test
    void theSimilarityIndexMatchesTheReference() {
        assertThat(Reference.json("ssi.json"))
                .isNotEmpty()
                .allSatisfy(pair -> assertThat(CausalStability.ssi(labels(pair.get("a")), labels(pair.get("b"))))
                        .isCloseTo(pair.get("ssi").asDouble(), within(1e-12)));
    }

    private static int[] labels(JsonNode array) {
        return Arrays.stream(Reference.doubles(array))
                .mapToInt(label -> (int) label)
                .toArray();
    }

    private static CausalNode node(double worth, CausalNode... children) {
        return new CausalNode(0, worth, 0, 0, List.of(children));
    }
}
