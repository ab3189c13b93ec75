package dev.cdt.testkit;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The tests that a {@link Teacher} must pass. Extend it and name the teacher in {@link #id()}. */
public abstract class TeacherContract extends PluginContract<Teacher> {
    private static final int PROBES = 8;

    protected TeacherContract() {
        super(Teacher.class);
    }

    /** A row's out-of-sample prediction does not follow its own outcome. */
    @Test
    public void keepsARowsOutcomeOutOfItsPrediction() {
        assumeDeclared(Capability.OUT_OF_SAMPLE_PREDICTIONS);
        assertFalse(declares(Capability.IN_SAMPLE_PREDICTIONS), "Predictions are in sample or out of it, not both.");
        assertFalse(
                leaks(Simulation.of(20, FEW_ROWS), 1),
                "A row's prediction follows its own outcome. Predict out of bag or out of fold, or declare less.");
    }

    /** Nor does it follow the outcomes of the row's cluster. */
    @Test
    public void keepsAClustersOutcomesOutOfItsPredictions() {
        assumeDeclared(Capability.OUT_OF_SAMPLE_PREDICTIONS);
        assumeDeclared(Capability.CLUSTERS);
        assertFalse(
                leaks(Simulation.of(21, 2 * FEW_ROWS, Trait.CLUSTERS), Simulation.CLUSTER_SIZE),
                "A row's prediction follows its cluster's outcomes. Keep clusters whole, or do not declare CLUSTERS.");
    }

    /** It does not take a difference between the people treated and untreated for an effect. */
    @Test
    public void recoversAPlantedEffectUnderConfounding() {
        assertRecovers(Simulation.of(22, ROWS, Trait.CONFOUNDING));
    }

    @Override
    final Supplier<Object> fit(Simulation data, Workers workers) {
        Model model = model(data, workers);
        return () -> List.of(
                model.trainingPredictions().map(own -> finite(own, data.rows())),
                predict(model, data.study().covariates()).map(all -> finite(all, data.rows())));
    }

    @Override
    final void assertRecovers(Simulation data) {
        Model model = model(data, Workers.of(2));
        model.trainingPredictions().ifPresent(own -> assertExplains(data, own, "Its training predictions"));
        // Reversed, so that stored predictions cannot pass for new ones.
        int last = data.rows() - 1;
        int[] reversed = IntStream.rangeClosed(0, last).map(row -> last - row).toArray();
        predict(model, data.study().covariates().select(reversed)).ifPresent(predicted -> {
            finite(predicted, data.rows());
            assertExplains(data, data.column(row -> predicted[last - row]), "Its predictions");
        });
    }

    private Model model(Simulation data, Workers workers) {
        Teacher teacher = plugin();
        Model model = teacher.fit(contexts().study(teacher, data), contexts().withPredictions(teacher, data, workers));
        assertTrue(
                !hasOwnPredictions() || model.trainingPredictions().isPresent(),
                "It declares predictions for its training rows, but gave none. See Model.withTrainingPredictions.");
        return model;
    }

    /** A teacher that the engine never cross-fits may refuse new rows. */
    private Optional<double[]> predict(Model model, Table covariates) {
        try {
            return Optional.of(model.predict(covariates));
        } catch (InputException refusal) {
            if (hasOwnPredictions()) {
                return Optional.empty();
            }
            throw refusal;
        }
    }

    private boolean hasOwnPredictions() {
        return declares(Capability.OUT_OF_SAMPLE_PREDICTIONS) || declares(Capability.IN_SAMPLE_PREDICTIONS);
    }

    /**
     * Moves one row's or cluster's outcomes at a time. Tuning and centring let that reach any prediction a little, in
     * either direction. A leak is a prediction that follows in the right direction, by at least half as much as the
     * typical row moves, in all probes but one.
     */
    private boolean leaks(Simulation data, int size) {
        double[] before = ownPredictions(data);
        double[] treatment = data.study().treatment();
        int sound = 0;
        for (int probe = 0; probe < PROBES && sound < 2; probe++) {
            int first = probe * size;
            double direction = probe % 2 == 0 ? 1 : -1;
            double[] outcome = data.study().outcome();
            // In a cluster only the other rows move.
            for (int row = size == 1 ? first : first + 1; row < first + size; row++) {
                outcome[row] += direction * (2 * treatment[row] - 1) * 4 * Simulation.UNIT;
            }
            double[] after = ownPredictions(data.with(data.study().withOutcome(outcome)));
            double typical = Math.sqrt(Arrays.stream(data.column(row -> Math.pow(after[row] - before[row], 2)))
                            .sum()
                    / data.rows());
            if (direction * (after[first] - before[first]) <= typical / 2) {
                sound++;
            }
        }
        return sound < 2;
    }

    private double[] ownPredictions(Simulation data) {
        return model(data, Workers.of(2)).trainingPredictions().orElseThrow();
    }
}
