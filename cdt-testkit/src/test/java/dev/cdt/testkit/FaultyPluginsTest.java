package dev.cdt.testkit;

import static dev.cdt.testkit.FaultyTeachersTest.fails;

import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Student;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Students, estimators and regressors with one fault each. */
class FaultyPluginsTest {
    private static final Estimator DIM = Installed.find(Estimator.class, "dim");
    private static final Condition LOW = Condition.lessThan("x1", 0);

    @Test
    void aPartitionThatLosesRowsFails() {
        StudentContract contract =
                student(RuleSet.partition(List.of(Rule.of(LOW), Rule.of(Condition.atLeast("x1", 0)))));
        contract.recoversAPlantedEffect();
        fails(contract::takesMissingValuesIfDeclared, "exactly one rule");
        fails(contract::findsNoSubgroupsInAConstant, "subgroups in a constant");
    }

    @Test
    void rulesOnTheWrongFeatureFail() {
        fails(
                student(RuleSet.overlapping(List.of(Rule.of(Condition.lessThan("x2", 0)))))::recoversAPlantedEffect,
                "should explain");
        fails(
                student(RuleSet.overlapping(List.of(Rule.of(Condition.lessThan("age", 0)))))
                        ::answersOrRefusesDegenerateData,
                "does not fit");
    }

    @Test
    void standardErrorsTooSmallOrTooLargeFail() {
        fails(estimator(rows -> rows, 0.7)::coversTheTruth, "covered the truth in");
        fails(estimator(rows -> rows, 3)::coversTheTruth, "more than twice");
    }

    @Test
    void ignoringTheDesignFails() {
        EstimatorContract contract =
                estimator(rows -> Study.of(rows.covariates(), rows.treatment(), rows.outcome()), 1);
        contract.coversTheTruth();
        fails(contract::coversTheTruthWithClustersIfDeclared, "covered the truth in");
        fails(contract::coversTheTruthWithWeightsIfDeclared, "covered the truth in");
        fails(contract::coversTheTruthUnderConfoundingIfDeclared, "covered the truth in");
    }

    @Test
    void aRegressorThatCentresNewRowsByThemselvesFails() {
        Regressor regressor = new Regressor() {
            @Override
            public String id() {
                return "Centred";
            }

            @Override
            public Model fit(Sample sample, Context context) {
                return table -> {
                    double[] x = table.column("x1").toArray();
                    double mean = Arrays.stream(x).average().orElseThrow();
                    return Arrays.stream(x).map(value -> value - mean).toArray();
                };
            }
        };
        RegressorContract contract = new RegressorContract() {
            @Override
            protected String id() {
                return regressor.id();
            }

            @Override
            protected Regressor plugin() {
                return regressor;
            }
        };
        fails(contract::predictsEachRowByItself, "depends on the others");
        fails(contract::predictsAProbability, "should explain");
        fails(contract::declaresItselfSoundly, "lower-case");
    }

    private abstract static class Boaster implements Plugin {
        @Override
        public String id() {
            return "faulty";
        }

        @Override
        public Set<Capability> capabilities() {
            return EnumSet.allOf(Capability.class);
        }
    }

    private static StudentContract student(RuleSet answer) {
        class Fixed extends Boaster implements Student {
            @Override
            public RuleSet fit(Sample sample, Context context) {
                return answer;
            }
        }
        return new StudentContract() {
            @Override
            protected String id() {
                return "faulty";
            }

            @Override
            protected Student plugin() {
                return new Fixed();
            }
        };
    }

    private static EstimatorContract estimator(UnaryOperator<Study> view, double errorFactor) {
        class Altered extends Boaster implements Estimator {
            @Override
            public Estimate estimate(Study rows, Context context) {
                Estimate sound = DIM.estimate(view.apply(rows), context);
                return Estimate.of(sound.effect(), errorFactor * sound.standardError());
            }
        }
        return new EstimatorContract() {
            @Override
            protected String id() {
                return "faulty";
            }

            @Override
            protected Estimator plugin() {
                return new Altered();
            }
        };
    }
}
