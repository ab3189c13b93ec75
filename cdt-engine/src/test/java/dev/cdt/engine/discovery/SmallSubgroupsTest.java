package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class SmallSubgroupsTest {
    private static final SplitTree SIBLING =
            SplitTree.split(Condition.lessThan("b", 1), SplitTree.LEAF, SplitTree.LEAF);
    private static final RuleSet RULES =
            SplitTree.split(Condition.lessThan("a", 1), SplitTree.LEAF, SIBLING).toRules();
    private static final ArmCounts ENOUGH = new ArmCounts(2, 2, 2, 2);

    private static List<ArmCounts> full(SplitTree tree) {
        return Collections.nCopies(tree.leafCount(), ENOUGH);
    }

    private static List<ArmCounts> thin(SplitTree tree) {
        return tree.leafCount() == 3 ? List.of(new ArmCounts(1, 9, 1, 9), ENOUGH, ENOUGH) : full(tree);
    }

    @Test
    void aSubgroupWithTooFewRowsGoesDownItsSiblingsBranch() {
        List<String> warnings = new ArrayList<>();
        assertThat(SmallSubgroups.forSomeArm(RULES, List.of(SmallSubgroupsTest::thin), warnings::add)
                        .rules())
                .isEqualTo(SIBLING.toRules().rules());
        assertThat(warnings).singleElement().asString().startsWith("Merged 1 subgroup");
    }

    @Test
    void oneThinArmMergesItOnlyWhereEveryArmIsNeeded() {
        assertThat(SmallSubgroups.forSomeArm(
                                RULES, List.of(SmallSubgroupsTest::thin, SmallSubgroupsTest::full), unused -> {})
                        .rules())
                .isEqualTo(RULES.rules());
        assertThat(SmallSubgroups.forEveryArm(
                                RULES, List.of(SmallSubgroupsTest::full, SmallSubgroupsTest::thin), unused -> {})
                        .rules())
                .isEqualTo(SIBLING.toRules().rules());
    }
}
