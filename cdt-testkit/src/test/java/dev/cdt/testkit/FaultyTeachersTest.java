package dev.cdt.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each teacher here is sound but for one fault, which the matching test must find. */
class FaultyTeachersTest {
    private static final Capability OUT_OF_SAMPLE = Capability.OUT_OF_SAMPLE_PREDICTIONS;

    @Test
    void theSoundTeacherPasses() {
        TeacherContract contract = contract(FaultyTeachersTest::sound);
        contract.declaresItselfSoundly();
        contract.recoversAPlantedEffect();
        contract.repeatsAtAnyThreadCount();
        contract.keepsNoStateBetweenFits();
        contract.leavesItsInputsUnchanged();
        contract.takesAConstantOutcome();
        contract.stopsWhenCancelled();
        contract.answersOrRefusesDegenerateData();
    }

    @Test
    void anUndeclaredTeacherIsNotFound() {
        TeacherContract contract = new TeacherContract() {
            @Override
            protected String id() {
                return "absent";
            }
        };
        fails(contract::declaresItselfSoundly, "META-INF/services/dev.cdt.api.spi.Teacher");
    }

    @Test
    void aReversedOrRescaledEffectFails() {
        for (double factor : new double[] {-1, 0.1}) {
            fails(
                    contract((study, context) ->
                            table -> Arrays.stream(sound(study, context).predict(table))
                                    .map(effect -> factor * effect)
                                    .toArray())::recoversAPlantedEffect,
                    "should explain");
        }
    }

    @Test
    void dependingOnTheThreadCountFails() {
        fails(
                contract((study, context) ->
                        table -> constant(table, 1e-12 * context.workers().threads()))::repeatsAtAnyThreadCount,
                "Two fits with one seed differ");
    }

    @Test
    void keepingTheFitInAFieldFails() {
        AtomicReference<Model> field = new AtomicReference<>();
        fails(
                contract((study, context) -> {
                    field.set(sound(study, context));
                    return table -> field.get().predict(table);
                })::keepsNoStateBetweenFits,
                "changed another's answer");
    }

    @Test
    void sortingAColumnInPlaceFails() throws NoSuchFieldException {
        Field values = Column.class.getDeclaredField("values");
        values.setAccessible(true);
        fails(
                contract((study, context) -> {
                    try {
                        Arrays.sort((double[]) values.get(study.covariates().column("x2")));
                    } catch (IllegalAccessException e) {
                        throw new IllegalStateException(e);
                    }
                    return sound(study, context);
                })::leavesItsInputsUnchanged,
                "changed its data");
    }

    @Test
    void evenTwoMeansLeakIfTheyAreInSample() {
        fails(
                contract(
                        (study, context) -> {
                            Model model = sound(study, context);
                            return model.withTrainingPredictions(model.predict(study.covariates()));
                        },
                        OUT_OF_SAMPLE)::keepsARowsOutcomeOutOfItsPrediction,
                "follows its own outcome");
    }

    @Test
    void leavingOutOneRowOfAClusterLeaks() {
        TeacherContract contract = contract(
                (study, context) -> sound(study, context)
                        .withTrainingPredictions(IntStream.range(0, study.rowCount())
                                .mapToDouble(row -> {
                                    int[] rest = IntStream.range(0, study.rowCount())
                                            .filter(other -> other != row)
                                            .toArray();
                                    return sound(study.select(rest), context).predict(study.covariates())[row];
                                })
                                .toArray()),
                OUT_OF_SAMPLE,
                Capability.CLUSTERS);
        contract.keepsARowsOutcomeOutOfItsPrediction();
        fails(contract::keepsAClustersOutcomesOutOfItsPredictions, "follows its cluster's outcomes");
    }

    @Test
    void capabilitiesThatAreOnlyDeclaredFail() {
        TeacherContract boaster = contract(FaultyTeachersTest::sound, Capability.WEIGHTS, Capability.CATEGORIES);
        fails(boaster::honoursWeightsIfDeclared, "should explain");
        fails(boaster::takesCategoriesIfDeclared, "should explain");
        fails(contract(FaultyTeachersTest::sound, OUT_OF_SAMPLE)::recoversAPlantedEffect, "but gave none");
        fails(
                contract((study, context) -> table -> table.column("x1").toArray(), Capability.MISSING_VALUES)
                        ::takesMissingValuesIfDeclared,
                "NaN");
    }

    @Test
    void trippingOnDegenerateDataFails() {
        fails(
                contract((study, context) -> table -> table.columns().get(1).toArray())::answersOrRefusesDegenerateData,
                "With one covariate");
        fails(
                contract((study, context) -> table -> constant(table, 1 / (study.outcome()[0] - study.outcome()[1])))
                        ::takesAConstantOutcome,
                "NaN or infinite");
    }

    @Test
    void swallowingOrIgnoringCancellationFails() {
        fails(
                contract((study, context) -> {
                    Model model = sound(study, context);
                    try {
                        context.workers().forEach(100, task -> {});
                    } catch (CancellationException swallowed) {
                        context.warn("Stopped early.");
                    }
                    return model;
                })::stopsWhenCancelled,
                "let the CancellationException through");
        fails(
                contract((study, context) -> {
                    Canceller clock = new Canceller();
                    while (clock.longestSilence().toMillis() < 300) {
                        Thread.onSpinWait();
                    }
                    return sound(study, context);
                })::stopsWhenCancelled,
                "checkCancelled");
    }

    static void fails(Runnable test, String message) {
        assertThatThrownBy(test::run).isInstanceOf(AssertionError.class).hasMessageContaining(message);
    }

    /** The difference in means on each side of 0 in the first column. */
    private static Model sound(Study study, Context context) {
        context.workers().checkCancelled();
        double[] treatment = study.treatment();
        double[] outcome = study.outcome();
        Column first = study.covariates().columns().get(0);
        double[][] sums = new double[2][2];
        double[][] counts = new double[2][2];
        for (int row = 0; row < outcome.length; row++) {
            int side = first.get(row) < 0 ? 0 : 1;
            sums[side][(int) treatment[row]] += outcome[row];
            counts[side][(int) treatment[row]]++;
        }
        return table -> Arrays.stream(table.columns().get(0).toArray())
                .mapToInt(value -> value < 0 ? 0 : 1)
                .mapToDouble(side ->
                        sums[side][1] / Math.max(1, counts[side][1]) - sums[side][0] / Math.max(1, counts[side][0]))
                .toArray();
    }

    private static double[] constant(Table table, double value) {
        return DoubleStream.generate(() -> value).limit(table.rowCount()).toArray();
    }

    private static TeacherContract contract(BiFunction<Study, Context, Model> fit, Capability... declared) {
        Teacher teacher = new Teacher() {
            @Override
            public String id() {
                return "faulty";
            }

            @Override
            public Set<Capability> capabilities() {
                return Set.of(declared);
            }

            @Override
            public Model fit(Study study, Context context) {
                return fit.apply(study, context);
            }
        };
        return new TeacherContract() {
            @Override
            protected String id() {
                return teacher.id();
            }

            @Override
            protected Teacher plugin() {
                return teacher;
            }

            @Override
            Duration longestSilence() {
                return Duration.ofMillis(200);
            }
        };
    }
}
