package dev.cdt.engine.nuisance;

import dev.cdt.api.spi.Context;
import dev.cdt.engine.run.Lazy;
import dev.cdt.engine.run.Vectors;
import java.util.function.Supplier;

/** Some rows' propensities and outcome predictions, none from a model that saw the row. Each is computed on demand. */
public record Predictions(Supplier<double[]> propensities, Supplier<Outcomes> outcomes) {
    public static Predictions lazily(Supplier<double[]> propensities, Supplier<Outcomes> outcomes) {
        return new Predictions(new Lazy<>(propensities), new Lazy<>(outcomes));
    }

    public Predictions select(int[] rows) {
        return lazily(
                () -> Vectors.select(propensities.get(), rows),
                () -> new Outcomes(
                        Vectors.select(outcomes.get().control(), rows),
                        Vectors.select(outcomes.get().treated(), rows)));
    }

    public Context.Builder addTo(Context.Builder context) {
        return context.propensities(propensities)
                .outcomes(() -> outcomes.get().control(), () -> outcomes.get().treated());
    }
}
