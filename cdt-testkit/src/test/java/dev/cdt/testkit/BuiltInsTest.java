package dev.cdt.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.spi.Plugin;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Every built-in passes what is asked of a third party. The options only make the fits smaller. */
class BuiltInsTest {
    @Test
    void noBuiltInIsLeftOut() throws ReflectiveOperationException {
        List<String> tested = new ArrayList<>();
        for (Class<?> nested : BuiltInsTest.class.getDeclaredClasses()) {
            tested.add(((PluginContract<?>)
                            nested.getDeclaredConstructor(BuiltInsTest.class).newInstance(this))
                    .id());
        }
        assertThat(tested)
                .containsExactlyInAnyOrderElementsOf(Plugins.installed().ids(Plugin.class));
    }

    @Test
    void theKitKnowsTheIdsThatTheEngineReserves() {
        assertThat(PluginContract.RESERVED).containsAll(Cdt.engineOptions().keySet());
    }

    @Nested
    class Grf extends TeacherContract {
        @Override
        protected String id() {
            return "grf";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("grf.trees", "100");
        }
    }

    @Nested
    class Bcf extends TeacherContract {
        @Override
        protected String id() {
            return "bcf";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of(
                    "bcf.chains",
                    "2",
                    "bcf.burn-in",
                    "500",
                    "bcf.draws",
                    "40",
                    "bcf.baseline-trees",
                    "20",
                    "bcf.effect-trees",
                    "10");
        }
    }

    @Nested
    class Rboost extends TeacherContract {
        @Override
        protected String id() {
            return "rboost";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("rboost.settings", "3", "rboost.folds", "3", "rboost.rounds", "40");
        }
    }

    @Nested
    class Rspline extends TeacherContract {
        @Override
        protected String id() {
            return "rspline";
        }
    }

    @Nested
    class Rlasso extends TeacherContract {
        @Override
        protected String id() {
            return "rlasso";
        }
    }

    @Nested
    class ColumnOfEffects extends TeacherContract {
        @Override
        protected String id() {
            return "column";
        }
    }

    @Nested
    class SLearner extends TeacherContract {
        @Override
        protected String id() {
            return "s-learner";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("smile-forest.trees", "20");
        }
    }

    @Nested
    class TLearner extends TeacherContract {
        @Override
        protected String id() {
            return "t-learner";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("smile-forest.trees", "20");
        }
    }

    @Nested
    class XLearner extends TeacherContract {
        @Override
        protected String id() {
            return "x-learner";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("smile-forest.trees", "20");
        }
    }

    @Nested
    class DrLearner extends TeacherContract {
        @Override
        protected String id() {
            return "dr-learner";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("smile-forest.trees", "20");
        }
    }

    @Nested
    class Cart extends StudentContract {
        @Override
        protected String id() {
            return "cart";
        }
    }

    @Nested
    class RuleFit extends StudentContract {
        @Override
        protected String id() {
            return "rulefit";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("rulefit.trees", "50");
        }
    }

    @Nested
    class Dim extends EstimatorContract {
        @Override
        protected String id() {
            return "dim";
        }
    }

    @Nested
    class Lin extends EstimatorContract {
        @Override
        protected String id() {
            return "lin";
        }
    }

    @Nested
    class Wls extends EstimatorContract {
        @Override
        protected String id() {
            return "wls";
        }
    }

    @Nested
    class Aipw extends EstimatorContract {
        @Override
        protected String id() {
            return "aipw";
        }
    }

    @Nested
    class Forest extends RegressorContract {
        @Override
        protected String id() {
            return "forest";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("forest.trees", "50");
        }
    }

    @Nested
    class Lasso extends RegressorContract {
        @Override
        protected String id() {
            return "lasso";
        }
    }

    @Nested
    class Xgboost extends RegressorContract {
        @Override
        protected String id() {
            return "xgboost";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("xgboost.settings", "3", "xgboost.folds", "3", "xgboost.rounds", "40");
        }
    }

    @Nested
    class SmileForest extends RegressorContract {
        @Override
        protected String id() {
            return "smile-forest";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("smile-forest.trees", "20");
        }
    }

    @Nested
    class SmileBoost extends RegressorContract {
        @Override
        protected String id() {
            return "smile-boost";
        }

        @Override
        protected Map<String, String> options() {
            return Map.of("smile-boost.trees", "60");
        }
    }
}
