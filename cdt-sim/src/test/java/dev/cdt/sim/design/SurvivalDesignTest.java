package dev.cdt.sim.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.testsupport.Figures;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurvivalDesignTest {
    @ParameterizedTest
    @ValueSource(strings = {"survival", "survival:hazards=crossing:censoring=entry", "survival:effect=none"})
    void theShareAskedForIsCensored(String design) {
        Table table = Design.parse(design + ":censored=0.6:n=20000").draw(Seed.of(1));
        assertThat(Figures.mean(table.column("event").toArray())).isCloseTo(0.4, within(0.02));
    }

    /** With so little censoring, and none before the horizon, plain means show the truth. */
    @ParameterizedTest
    @ValueSource(strings = {"proportional", "crossing", "crossing:estimand=survival"})
    void aRulesTrueEffectIsWhatItsRowsShow(String hazards) {
        Design design = Design.parse("survival:censored=0.01:censoring=entry:p=5:n=300000:hazards=" + hazards);
        boolean share = hazards.endsWith("survival");
        Rule rule = Rule.of(Condition.atLeast("x1", -0.5), Condition.atLeast("x3", 0.3), Condition.lessThan("x4", 1));
        Table all = design.draw(Seed.of(2));
        Table rows = all.select(rule.rows(all));
        double[] means = IntStream.range(0, 2)
                .mapToDouble(arm -> IntStream.range(0, rows.rowCount())
                        .filter(row -> rows.column("treatment").get(row) == arm)
                        .mapToDouble(rows.column("outcome")::get)
                        .map(time -> share ? (time > 15 ? 1 : 0) : Math.min(15, time))
                        .average()
                        .orElseThrow())
                .toArray();

        double unit = share ? 1 : 10;
        assertThat(design.effect(rule))
                .isCloseTo(means[1] - means[0], within(0.012 * unit))
                .isCloseTo(Figures.mean(design.effects(rows)), within(0.002 * unit));
    }
}
