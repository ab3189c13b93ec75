package dev.cdt.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.spi.Plugin;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Every built-in passes what is asked of a third party. The options only make the fits smaller. */
class BuiltInsTest {
    private static final Map<String, String> SMALL = Map.ofEntries(
            Map.entry("grf.trees", "100"),
            Map.entry("bcf.chains", "2"),
            Map.entry("bart.trees", "20"),
            Map.entry("bart.sweeps", "200"),
            Map.entry("bcf.burnIn", "500"),
            Map.entry("bcf.draws", "40"),
            Map.entry("bcf.baselineTrees", "20"),
            Map.entry("bcf.effectTrees", "10"),
            Map.entry("rboost.settings", "3"),
            Map.entry("rboost.folds", "3"),
            Map.entry("rboost.rounds", "40"),
            Map.entry("smile-forest.trees", "20"),
            Map.entry("rulefit.trees", "50"),
            Map.entry("forest.trees", "50"),
            Map.entry("xgboost.settings", "3"),
            Map.entry("xgboost.folds", "3"),
            Map.entry("xgboost.rounds", "40"),
            Map.entry("smile-boost.trees", "60"));

    @Test
    void noBuiltInIsLeftOut() throws ReflectiveOperationException {
        // ExampleScriptsTest has this one.
        List<String> tested = new ArrayList<>(List.of("script"));
        for (Class<?> nested : BuiltInsTest.class.getDeclaredClasses()) {
            if (nested.isAnnotationPresent(Nested.class)) {
                tested.add(((PluginContract<?>) nested.getDeclaredConstructor(BuiltInsTest.class)
                                .newInstance(this))
                        .id());
            }
        }
        assertThat(tested)
                .containsExactlyInAnyOrderElementsOf(Plugins.installed().ids(Plugin.class));
    }

    @Test
    void theKitKnowsTheIdsThatTheEngineReserves() {
        assertThat(PluginContract.RESERVED).containsAll(Cdt.engineOptions().keySet());
    }

    @Nested
    class Grf extends SmallTeacher {}

    @Nested
    class Bcf extends SmallTeacher {}

    @Nested
    class Gp extends SmallTeacher {}

    @Nested
    class Rridge extends SmallTeacher {}

    @Nested
    class Rboost extends SmallTeacher {}

    @Nested
    class Rspline extends SmallTeacher {}

    @Nested
    class Rlasso extends SmallTeacher {}

    @Nested
    class Column extends SmallTeacher {}

    @Nested
    class SLearner extends SmallTeacher {}

    @Nested
    class TLearner extends SmallTeacher {}

    @Nested
    class XLearner extends SmallTeacher {}

    @Nested
    class DrLearner extends SmallTeacher {}

    @Nested
    class Cart extends SmallStudent {}

    @Nested
    class Optimal extends SmallStudent {}

    @Nested
    class Rulefit extends SmallStudent {}

    @Nested
    class Dim extends SmallEstimator {}

    @Nested
    class Lin extends SmallEstimator {}

    @Nested
    class Wls extends SmallEstimator {}

    @Nested
    class Aipw extends SmallEstimator {}

    @Nested
    class Forest extends SmallRegressor {}

    @Nested
    class Bart extends SmallRegressor {}

    @Nested
    class Lasso extends SmallRegressor {}

    @Nested
    class Xgboost extends SmallRegressor {}

    @Nested
    class SmileForest extends SmallRegressor {}

    @Nested
    class SmileBoost extends SmallRegressor {}

    /** A test's class is named for its plugin: SmileForest for smile-forest. */
    private static String idOf(Object test) {
        return test.getClass()
                .getSimpleName()
                .replaceAll("(?<=.)(?=[A-Z])", "-")
                .toLowerCase(Locale.ROOT);
    }

    abstract static class SmallTeacher extends TeacherContract {
        @Override
        protected String id() {
            return idOf(this);
        }

        @Override
        protected Map<String, String> options() {
            return SMALL;
        }
    }

    abstract static class SmallStudent extends StudentContract {
        @Override
        protected String id() {
            return idOf(this);
        }

        @Override
        protected Map<String, String> options() {
            return SMALL;
        }
    }

    abstract static class SmallEstimator extends EstimatorContract {
        @Override
        protected String id() {
            return idOf(this);
        }
    }

    abstract static class SmallRegressor extends RegressorContract {
        @Override
        protected String id() {
            return idOf(this);
        }

        @Override
        protected Map<String, String> options() {
            return SMALL;
        }
    }
}
