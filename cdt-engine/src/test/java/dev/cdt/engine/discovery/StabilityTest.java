package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.stage.Selector;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Ssi;
import dev.cdt.learn.tree.RankedTable;
import dev.cdt.learn.tree.TreeGrower;
import dev.cdt.learn.tree.TreeLimits;
import dev.cdt.testsupport.Reference;
import dev.cdt.testsupport.Trial;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StabilityTest {
    private static double ssi(double[] a, double[] b) {
        long[][] counts = new long[16][16];
        for (int row = 0; row < a.length; row++) {
            counts[(int) a[row]][(int) b[row]]++;
        }
        return Ssi.of(counts);
    }

    @Test
    void matchesCausalDt() {
        assertThat(Reference.json("ssi.json"))
                .hasSize(6)
                .allSatisfy(answer -> assertThat(
                                ssi(Reference.doubles(answer.get("a")), Reference.doubles(answer.get("b"))))
                        .isCloseTo(answer.get("ssi").asDouble(), within(1e-12)));
    }

    @Test
    void cuttingADeepTreeEqualsGrowingAShallowOne() {
        Study study = Trial.simulate(1, 300, 4, 1, x -> x[0]).study();
        Table table = study.covariates();
        TreeGrower grower = new TreeGrower(RankedTable.of(table, Workers.of(1)), Workers.of(1));
        SplittableRandom random = new SplittableRandom(1);
        double[][] weights = {Vectors.of(300, row -> random.nextInt(3)), Vectors.of(300, row -> random.nextInt(3))};
        double[] cut = new ResampledTree(grower, table, study.outcome(), weights[0])
                .similarity(new ResampledTree(grower, table, study.outcome(), weights[1]));
        for (int depth = 1; depth <= 4; depth++) {
            double[][] labels = new double[2][300];
            for (int tree = 0; tree < 2; tree++) {
                List<Rule> leaves = grower.grow(study.outcome(), weights[tree], TreeLimits.of(depth, 2, 1))
                        .leafRules();
                for (int leaf = 0; leaf < leaves.size(); leaf++) {
                    for (int row : leaves.get(leaf).rows(table)) {
                        labels[tree][row] = leaf;
                    }
                }
            }
            assertThat(cut[depth - 1]).isCloseTo(ssi(labels[0], labels[1]), within(1e-12));
        }
    }

    @Test
    void theTeacherThatWinsMostDepthsIsChosenAndTiesGoByTheMean() {
        Selector selector = new MostDepthsSelector();
        assertThat(selector.select(Map.of("a", List.of(1.0, 0.5, 0.4, 0.3), "b", List.of(0.2, 0.6, 0.5, 0.4))))
                .isEqualTo("b");
        assertThat(selector.select(Map.of("a", List.of(1.0, 0.9, 0.4, 0.3), "b", List.of(0.9, 0.6, 0.5, 0.4))))
                .isEqualTo("a");
    }
}
