package dev.cdt.student.cart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.tree.TreeLimits;
import dev.cdt.learn.tree.TreeNode;
import dev.cdt.testsupport.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CartTest {
    @ParameterizedTest
    @ValueSource(strings = {"smooth", "noisy", "mixed", "weighted"})
    void matchesRpart(String name) {
        Table file = Reference.table("cart-" + name + ".csv");
        Table covariates = Table.of(file.columns().subList(0, file.names().indexOf("target")));
        Sample sample = Sample.of(covariates, file.column("target").toArray());
        if (file.has("weight")) {
            sample = sample.withWeights(file.column("weight").toArray());
        }
        Cart cart = new Cart(sample, TreeLimits.of(30, 20, 7), 0.01, Workers.of(2));
        CpTable table =
                cart.crossValidate(Folds.of(Arrays.stream(file.column("fold").toArray())
                        .mapToInt(fold -> (int) fold - 1)
                        .toArray()));

        JsonNode expected = Reference.json("cart.json").get(name).get("cptable");
        assertSamePartition(cart.pruned(0.01), covariates, file.column("leaf_unpruned"));
        assertThat(table.rows()).hasSize(expected.size());
        for (int k = 0; k < expected.size(); k++) {
            CpTable.Row row = table.rows().get(k);
            TreeNode tree = cart.pruned(row.cp());
            assertThat(row.cp()).isCloseTo(expected.get(k).get("CP").asDouble(), within(1e-6));
            assertThat(tree.leafRules()).hasSize(expected.get(k).get("nsplit").asInt() + 1);
            assertThat(leafRisk(tree) / tree.risk())
                    .isCloseTo(expected.get(k).get("rel.error").asDouble(), within(1e-6));
            assertThat(row.error())
                    .as("xerror " + k)
                    .isCloseTo(expected.get(k).get("xerror").asDouble(), within(1e-6));
            assertThat(row.standardError())
                    .as("xstd " + k)
                    .isCloseTo(expected.get(k).get("xstd").asDouble(), within(1e-6));
        }
        assertSamePartition(cart.pruned(table.cpWithin(0)), covariates, file.column("leaf_min"));
        assertSamePartition(cart.pruned(table.cpWithin(1)), covariates, file.column("leaf_1se"));
    }

    @Test
    void missingValuesGoToTheBetterSideAndTheRuleSaysSo() {
        double[] x =
                IntStream.range(0, 90).mapToDouble(i -> i < 70 ? i : Double.NaN).toArray();
        double[] target = Arrays.stream(x).map(value -> value < 50 ? 0 : 1).toArray();
        Condition low = Condition.lessThan("x", 49.5);
        assertThat(fit(Column.numeric("x", x), target)).containsExactly(Rule.of(low), Rule.of(low.negate()));
        assertThat(low.negate().missing()).isTrue();
    }

    @Test
    void missingnessAloneCanBeTheSplit() {
        double[] x =
                IntStream.range(0, 90).mapToDouble(i -> i < 60 ? i : Double.NaN).toArray();
        double[] target =
                Arrays.stream(x).map(value -> Double.isNaN(value) ? 1 : 0).toArray();
        assertThat(fit(Column.numeric("x", x), target)).hasSize(2).contains(Rule.of(Condition.isMissing("x")));
    }

    @Test
    void aCategoryUnseenInTrainingGoesWhereMissingValuesGo() {
        int[] codes = IntStream.range(0, 90).map(i -> i % 3 - 1).toArray();
        Column site = Column.categorical("site", codes, List.of("A", "B", "C"));
        double[] target =
                Arrays.stream(codes).mapToDouble(code -> code == 0 ? 0 : 1).toArray();
        assertThat(fit(site, target).get(1).conditions())
                .containsExactly(
                        Condition.in("site", List.of("B", "C"), site.levels()).withMissing(true));
    }

    @Test
    void aConstantTargetGivesOneLeaf() {
        double[] target = new double[90];
        Arrays.fill(target, 0.1);
        assertThat(fit(
                        Column.numeric(
                                "x", IntStream.range(0, 90).asDoubleStream().toArray()),
                        target))
                .containsExactly(Rule.of());
    }

    private static List<Rule> fit(Column column, double[] target) {
        return new CartStudent()
                .fit(Sample.of(Table.of(column), target), Context.builder().build())
                .rules();
    }

    private static double leafRisk(TreeNode node) {
        return node.isLeaf() ? node.risk() : leafRisk(node.left()) + leafRisk(node.right());
    }

    private static void assertSamePartition(TreeNode tree, Table covariates, Column expected) {
        assertThat(tree.leafRules()).hasSize(expected.asCategorical().levels().size());
        for (Rule rule : tree.leafRules()) {
            assertThat(Arrays.stream(rule.rows(covariates))
                            .mapToDouble(expected::get)
                            .distinct())
                    .hasSize(1);
        }
    }
}
