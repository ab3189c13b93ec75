package dev.cdt.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.splits.Shuffler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepeatedSplitsTest {
    private static final Runner RUNNER = Runner.with(Plugins.installed());

    @TempDir
    Path folder;

    private static Cdt.Builder analysis() {
        return Cdt.builder().recipe("paper").set("grf.trees", "100").bootstraps(0);
    }

    @Test
    void aTrueModeratorStandsOutFromTheShuffledTreatment() {
        Table table = Design.parse("additive:pve=1:baseline=none").draw(Seed.of(1));
        RepeatedSplits check =
                RepeatedSplits.of(table, RepeatedSplitsTest::analysis).withMethods(List.of("ols"));
        RUNNER.run(check.withSplits(5), folder, first -> {});
        RUNNER.run(check.withSplits(20), folder, first -> {});

        assertThat(Summaries.read(folder.resolve("results.csv"))).hasSize(40);
        assertThat(Summaries.line(folder, "real", "uses_x1").number("estimate")).isOne();
        assertThat(Summaries.line(folder, "shuffled", "uses_x1").number("estimate"))
                .isLessThan(0.3);

        Table other = Design.parse("additive:pve=1:baseline=none").draw(Seed.of(2));
        assertThatThrownBy(
                        () -> RUNNER.run(RepeatedSplits.of(other, RepeatedSplitsTest::analysis), folder, first -> {}))
                .hasMessageContaining("made with data");
    }

    @Test
    void everyBaselineNamesTheUsersColumnsThroughCategoriesAndGaps() {
        SplittableRandom random = new SplittableRandom(1);
        String[] site =
                random.ints(600, 0, 3).mapToObj(List.of("a", "b", "c")::get).toArray(String[]::new);
        double[] z = random.ints(600, 0, 2).asDoubleStream().toArray();
        Table table = Table.of(
                Column.categorical("<b>, site", site),
                Column.numeric(
                        "age",
                        random.doubles(600).map(u -> u < 0.1 ? Double.NaN : u).toArray()),
                Column.numeric("treatment", z),
                Column.numeric(
                        "outcome",
                        IntStream.range(0, 600)
                                .mapToDouble(i -> (site[i].equals("b") ? 5 * z[i] : 0) + random.nextGaussian())
                                .toArray()));
        List<String> methods = List.of("causal-tree", "virtual-twins:trees=25", "ols", "lasso-interacted", "dr-cart");
        RUNNER.run(
                RepeatedSplits.of(table, RepeatedSplitsTest::analysis)
                        .withMethods(methods)
                        .withSplits(1),
                folder,
                first -> {});

        methods.forEach(method -> assertThat(
                        Summaries.line(folder, method, "real", "uses_<b>, site").number("estimate"))
                .as(method)
                .isOne());
        assertThat(folder.resolve("figures.html")).content().doesNotContain("<b>");
    }

    @Test
    void clustersThatWereRandomisedWholeAreShuffledWhole() {
        Design design = Design.parse("constant:clusters=40:n=200");
        Table table = design.draw(Seed.of(1));
        Table shuffled =
                new Shuffler(table, analysis().cluster("cluster").build().fit(table)).shuffle(Seed.of(2));

        double[] z = shuffled.column("treatment").toArray();
        assertThat(z)
                .isNotEqualTo(table.column("treatment").toArray())
                .containsExactlyInAnyOrder(table.column("treatment").toArray());
        assertThat(Arrays.copyOfRange(z, 40, 200)).isEqualTo(Arrays.copyOfRange(z, 0, 160));
    }

    @Test
    void rowsOfOtherArmsStayOutOfTheShuffle() {
        List<Column> columns =
                new ArrayList<>(Design.parse("constant:n=150").draw(Seed.of(1)).columns());
        columns.set(
                10,
                Column.numeric(
                        "treatment",
                        IntStream.range(0, 150).mapToDouble(row -> row % 3).toArray()));
        Table table = Table.of(columns);
        Table shuffled =
                new Shuffler(table, analysis().treated("2").control("0").build().fit(table)).shuffle(Seed.of(2));

        assertThat(IntStream.range(0, 150))
                .allMatch(row -> (shuffled.column("treatment").get(row) == 1) == (row % 3 == 1));
    }
}
