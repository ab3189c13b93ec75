package dev.cdt.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Resources;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * The tests that every kind of plugin must pass. Extend {@link TeacherContract}, {@link StudentContract}, {@link
 * EstimatorContract} or {@link RegressorContract}, and name the plugin in {@link #id()}.
 *
 * <p>The data are simulated from fixed seeds, so a test that passes once always does. A test of a capability that the
 * plugin does not declare is skipped. Later releases may add tests.
 *
 * @param <P> the kind of plugin
 */
public abstract class PluginContract<P extends Plugin> {
    static final int FEW_ROWS = 120;
    static final int ROWS = 480;

    static final Set<String> RESERVED = Set.of("auto", "crossfit", "nuisance", "selection", "stability", "validation");

    private final Class<P> kind;
    private @Nullable P installed;
    private Resources resources = new Resources();

    PluginContract(Class<P> kind) {
        this.kind = kind;
    }

    /** The id of the plugin to test. */
    protected abstract String id();

    /**
     * Options by their full names, as in {@code --set}: the plugin's own, to make fits smaller, or those of a regressor
     * that it calls. A column option gets a column of the true effects, whether or not it is set.
     */
    protected Map<String, String> options() {
        return Map.of();
    }

    /** The plugin; by default, the one that {@link ServiceLoader} finds with {@link #id()}. Return the same each time. */
    protected P plugin() {
        if (installed == null) {
            installed = Installed.find(kind, id());
        }
        return installed;
    }

    /** Fits, checks the form of the answer, and returns a way to read it. Equal answers are equal objects. */
    abstract Supplier<Object> fit(Simulation data, Workers workers);

    /** Fits, and checks the answer against the truth. */
    abstract void assertRecovers(Simulation data);

    /** Twice what the API allows, which leaves room for loading classes. */
    Duration longestSilence() {
        return Duration.ofSeconds(2);
    }

    @AfterEach
    final void releaseWhatThePluginHolds() {
        resources.close();
        resources = new Resources();
    }

    /** The engine would load it, and it can run here. */
    @Test
    public void declaresItselfSoundly() {
        P plugin = plugin();
        assertEquals(id(), plugin.id());
        assertTrue(
                id().matches("[a-z][a-z0-9-]*"),
                "An id is lower-case letters, digits and hyphens, starting with a letter.");
        assertFalse(RESERVED.contains(id()), "The engine reserves the id " + id() + ".");
        assertNotNull(plugin.capabilities(), "The capabilities are null.");
        assertFalse(plugin.description().contains("\n"), "A description is one line.");
        assertEquals(Optional.empty(), plugin.whyUnavailable(), "It cannot run here.");
        List<String> names = plugin.options().stream()
                .map(option -> id() + "." + option.name())
                .toList();
        assertEquals(names.size(), Set.copyOf(names).size(), "Two options have one name: " + names);
        for (String name : options().keySet()) {
            assertTrue(name.contains("."), "Write the option " + name + " as " + id() + "." + name + ".");
            assertTrue(names.contains(name) || !name.startsWith(id() + "."), name + " is not among " + names + ".");
        }
    }

    /** It finds an effect that stands well clear of the noise, in the outcome's unit. */
    @Test
    public void recoversAPlantedEffect() {
        assertRecovers(Simulation.of(1, ROWS));
    }

    /** The same data, options and seed give the same bits on one thread and on three. */
    @Test
    public void repeatsAtAnyThreadCount() {
        Simulation data = Simulation.of(2, FEW_ROWS);
        assertTrue(
                fit(data, Workers.of(1)).get().equals(fit(data, Workers.of(3)).get()),
                "Two fits with one seed differ. Draw only from context.seed(), split it by task, and add up in order.");
    }

    /** Other fits, later or at the same time, change neither an answer already given nor a new one. */
    @Test
    public void keepsNoStateBetweenFits() {
        List<Simulation> data = List.of(Simulation.of(3, FEW_ROWS), Simulation.of(4, FEW_ROWS));
        Supplier<Object> first = fit(data.get(0), Workers.of(1));
        Object answer = first.get();
        List<Supplier<Object>> together = Workers.of(2).map(2, index -> fit(data.get(index), Workers.of(1)));
        fit(data.get(1), Workers.of(1));
        assertTrue(
                answer.equals(first.get()) && answer.equals(together.get(0).get()),
                "One fit changed another's answer. Keep nothing in the plugin's fields: one instance serves all fits.");
    }

    /** The data are as they were, which only reflection or native code could change. */
    @Test
    public void leavesItsInputsUnchanged() {
        Simulation data = Simulation.of(5, FEW_ROWS);
        assertNotNull(fit(data, Workers.of(1)).get());
        assertTrue(
                contents(data.study())
                        .equals(contents(Simulation.of(5, FEW_ROWS).study())),
                "The fit changed its data. Work on copies.");
    }

    /** It checks for cancellation as it works, and lets the exception through. Quick work need not check. */
    @Test
    public void stopsWhenCancelled() {
        Simulation data = Simulation.of(6, 4 * ROWS);
        assertNotNull(plugin().whyUnavailable());
        Canceller canceller = new Canceller();
        boolean stopped = false;
        try {
            fit(data, Workers.of(1, canceller));
        } catch (CancellationException expected) {
            stopped = true;
        }
        assertEquals(canceller.hasCancelled(), stopped, "The fit must let the CancellationException through.");
        Duration silence = canceller.longestSilence();
        assertTrue(
                silence.compareTo(longestSilence()) <= 0,
                "It worked for " + silence.toMillis() + " ms without a call of context.workers().checkCancelled().");
    }

    /** A constant outcome gets a sound answer. */
    @Test
    public void takesAConstantOutcome() {
        assertNotNull(fit(Simulation.of(7, FEW_ROWS).withConstantOutcome(), Workers.of(1))
                .get());
    }

    /** Data with little to learn from get a sound answer or an {@link InputException}. */
    @Test
    public void answersOrRefusesDegenerateData() {
        Simulation data = Simulation.of(8, FEW_ROWS);
        Column x1 = data.study().covariates().column("x1");
        Column constant = Column.numeric("x2", new double[data.rows()]);
        answerOrRefuse("one covariate", data.withColumns(x1));
        answerOrRefuse("only a constant covariate", data.withColumns(constant));
        answerOrRefuse("a repeated covariate", data.withColumns(x1, constant, Column.numeric("x3", x1.toArray())));
        answerOrRefuse("two rows an arm", Simulation.of(9, 4).alternating());
    }

    /** It finds the effect although the moderator has gaps. */
    @Test
    public void takesMissingValuesIfDeclared() {
        assumeDeclared(Capability.MISSING_VALUES);
        assertRecovers(Simulation.of(10, ROWS, Trait.GAPS));
    }

    /** It finds an effect that depends on a category. */
    @Test
    public void takesCategoriesIfDeclared() {
        assumeDeclared(Capability.CATEGORIES);
        assertRecovers(Simulation.of(11, ROWS, Trait.CATEGORIES));
    }

    /** It follows the heavy rows where the light ones say the opposite. */
    @Test
    public void honoursWeightsIfDeclared() {
        assumeDeclared(Capability.WEIGHTS);
        assertRecovers(Simulation.of(12, 2 * ROWS, Trait.WEIGHTS));
    }

    /** It finds the effect in clustered rows. */
    @Test
    public void takesClustersIfDeclared() {
        assumeDeclared(Capability.CLUSTERS);
        assertRecovers(Simulation.of(13, 2 * ROWS, Trait.CLUSTERS));
    }

    final Contexts contexts() {
        return new Contexts(options(), resources);
    }

    final boolean declares(Capability capability) {
        return plugin().capabilities().contains(capability);
    }

    final void assumeDeclared(Capability capability) {
        assumeTrue(declares(capability), "It does not declare " + capability + ".");
    }

    /** Checks that there is a finite number for each row, and boxes them for comparison. */
    static List<Double> finite(double[] values, int rows) {
        assertEquals(rows, values.length, "There must be one value for each row.");
        assertTrue(Arrays.stream(values).allMatch(Double::isFinite), "Some values are NaN or infinite.");
        return Arrays.stream(values).boxed().toList();
    }

    static void assertExplains(Simulation data, double[] predictions, String what) {
        finite(predictions, data.rows());
        double share = data.explainedBy(predictions);
        assertTrue(
                share >= 0.4,
                String.format(
                        Locale.ROOT,
                        "The effect is 0 or 20, by x1. %s explain %.0f%% of its variance, and should explain 40%%.",
                        what,
                        100 * share));
    }

    private void answerOrRefuse(String what, Simulation data) {
        try {
            assertNotNull(fit(data, Workers.of(1)).get());
        } catch (InputException refusal) {
            assertFalse(String.valueOf(refusal.getMessage()).isBlank(), "A refusal must say why.");
        } catch (RuntimeException | AssertionError fault) {
            throw new AssertionError("With " + what + ", it must answer or throw InputException: " + fault, fault);
        }
    }

    private static List<String> contents(Study study) {
        return Stream.concat(
                        study.covariates().columns().stream().map(Column::toArray),
                        Stream.of(study.treatment(), study.outcome(), study.weights()))
                .map(Arrays::toString)
                .toList();
    }
}
