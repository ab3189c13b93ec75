package dev.cdt.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Sample;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Regressor;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The tests that a {@link Regressor} must pass. Extend it and name the regressor in {@link #id()}. */
public abstract class RegressorContract extends PluginContract<Regressor> {
    protected RegressorContract() {
        super(Regressor.class);
    }

    /** A 0/1 target, as for a propensity, gets its conditional mean. */
    @Test
    public void predictsAProbability() {
        Simulation data = Simulation.of(30, ROWS);
        double high = 2 * Simulation.UNIT;
        double[] predicted = model(data.study().sample(data.column(row -> data.effects()[row] / high)), Workers.of(2))
                .predict(data.study().covariates());
        finite(predicted, data.rows());
        assertExplains(data, data.column(row -> high * predicted[row]), "Its rescaled predictions");
    }

    /** A row's prediction does not depend on the rows that come with it. */
    @Test
    public void predictsEachRowByItself() {
        Sample sample = Simulation.of(31, FEW_ROWS).sample();
        Model model = model(sample, Workers.of(1));
        double[] all = model.predict(sample.covariates());
        assertArrayEquals(
                new double[] {all[7], all[2]},
                model.predict(sample.covariates().select(new int[] {7, 2})),
                1e-6,
                "A row's prediction depends on the others. Scale new rows by the training rows' figures.");
    }

    @Override
    final Supplier<Object> fit(Simulation data, Workers workers) {
        Model model = model(data.sample(), workers);
        return () -> finite(model.predict(data.study().covariates()), data.rows());
    }

    @Override
    final void assertRecovers(Simulation data) {
        assertExplains(
                data, model(data.sample(), Workers.of(2)).predict(data.study().covariates()), "Its predictions");
    }

    private Model model(Sample sample, Workers workers) {
        return plugin().fit(sample, contexts().plain(plugin(), workers).build());
    }
}
