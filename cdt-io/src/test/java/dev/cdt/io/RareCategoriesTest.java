package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.result.Result;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A result names a category of a few rows only where a rule needs it, and still labels those rows as the fit did. */
class RareCategoriesTest {
    private static final String RARE = "one patient's remark";
    private static final Table TABLE = Table.of(
            Column.categorical(
                    "site",
                    IntStream.range(0, 400)
                            .mapToObj(row -> row == 7 ? RARE : "s" + row % 3)
                            .toArray(String[]::new)),
            Column.numeric(
                    "age",
                    IntStream.range(0, 400).mapToDouble(row -> 20 + row % 50).toArray()));
    private static final Condition FIRST =
            Condition.in("site", List.of("s0"), TABLE.column("site").levels());
    private static final Rule YOUNG = Rule.of(Condition.lessThan("age", 45));

    private static String stored(RuleSet rules) {
        Result result = Results.fitted(TABLE, rules);
        assertThat(Fixtures.texts(Labeller.of(result).label(TABLE).column("subgroup")))
                .isEqualTo(Fixtures.texts(result.usedRows().orElseThrow().column("subgroup")));
        for (int g = 0; g < rules.rules().size(); g++) {
            assertThat(result.subgroups().get(g).rule().rows(TABLE))
                    .isEqualTo(rules.rules().get(g).rows(TABLE));
        }
        return result.toDocument().get("subgroups") + " " + result.toDocument().get("features");
    }

    @Test
    void oneThatNoRuleTakesInIsNotNamed() {
        assertThat(stored(RuleSet.overlapping(List.of(Rule.of(FIRST), YOUNG))))
                .contains("s1", "s2")
                .doesNotContain(RARE);
        assertThat(stored(RuleSet.partition(
                        List.of(YOUNG, Rule.of(YOUNG.conditions().get(0).negate())))))
                .doesNotContain(RARE);
    }

    @Test
    void oneThatARuleMustTellFromOthersIsNamed() {
        assertThat(stored(RuleSet.partition(List.of(Rule.of(FIRST), Rule.of(FIRST.negate())))))
                .contains(RARE);
        assertThat(stored(RuleSet.overlapping(List.of(Rule.of(FIRST.withMissing(true)), YOUNG))))
                .contains(RARE);
    }

    /** Spark's sample could lack categories that held-out rows had, and those rows went where missing values go. */
    @Test
    void aStoredResultWhoseSampleLackedCategoriesLabelsThemAsBefore() {
        Map<String, Object> document = new HashMap<>(Results.split(TABLE, FIRST).toDocument());
        Table fresh = Table.of(Column.categorical("site", "s0", "s9"));
        assertThat(Fixtures.texts(
                        Labeller.of(Result.fromDocument(document)).label(fresh).column("subgroup")))
                .containsExactly("1", "");

        document.put(
                "warnings",
                List.of(
                        "Column \"site\" has categories that the training sample lacks. They go where missing values go."));
        assertThat(Fixtures.texts(
                        Labeller.of(Result.fromDocument(document)).label(fresh).column("subgroup")))
                .containsExactly("1", "2");
    }
}
