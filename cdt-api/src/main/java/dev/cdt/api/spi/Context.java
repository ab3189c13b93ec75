package dev.cdt.api.spi;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Sample;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * What one fit may draw on: its options, a seed, threads, and predictions that the analysis shares. Thread-safe. The
 * engine makes these; use {@link #builder()} to call a plugin directly, as in a test.
 */
public final class Context {
    /** Fits an installed regressor. See {@link Context#regress}. */
    @FunctionalInterface
    public interface Regressors {
        Model fit(String id, Sample sample, Seed seed);
    }

    private final Builder parts;

    private Context(Builder parts) {
        this.parts = parts;
    }

    /** Starts from default options, seed 0, one thread, no shared predictions and no regressors. */
    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts as a copy of this context. */
    public Builder toBuilder() {
        return parts.copy();
    }

    /** The option's value: the user's, else the recipe's default, else its own. */
    public <T> T get(Option<T> option) {
        String given = parts.options.get(option.name());
        return given != null
                ? option.parse(given)
                : option.recipeDefaults().getOrDefault(parts.recipe, option.defaultValue());
    }

    /** The only source of randomness a fit may use. */
    public Seed seed() {
        return parts.seed;
    }

    /** The shared executor, which also signals cancellation. Start no threads of your own. */
    public Workers workers() {
        return parts.workers;
    }

    /** Where to keep what serves many fits and must then be released. */
    public Resources resources() {
        return parts.resources;
    }

    /** Reports the share of this fit that is done, from 0 to 1. */
    public void progress(double done) {
        parts.onProgress.accept(done);
    }

    /** Adds a warning to the result. Say what happened and what the user can do. Repeats are shown once. */
    public void warn(String message) {
        parts.onWarning.accept(message);
    }

    /** Records in the result's provenance a choice made from the data, such as a default that scales with the rows. */
    public void note(String name, String value) {
        parts.onNote.accept(name, value);
    }

    /**
     * Each row's probability of treatment, strictly between 0 and 1: a constant in a trial, else supplied by the user
     * or predicted out of fold. For teachers and estimators.
     */
    public double[] propensities() {
        return parts.propensities.get().clone();
    }

    /** Each row's predicted outcome without treatment, by a model that did not see it. Computed once, on demand. */
    public double[] controlOutcomes() {
        return parts.controlOutcomes.get().clone();
    }

    /** Each row's predicted outcome with treatment, by a model that did not see it. Computed once, on demand. */
    public double[] treatedOutcomes() {
        return parts.treatedOutcomes.get().clone();
    }

    /** Each row's predicted outcome whatever its arm: the two arms' predictions, weighted by the propensity. */
    public double[] expectedOutcomes() {
        double[] propensities = parts.propensities.get();
        double[] treated = parts.treatedOutcomes.get();
        double[] expected = controlOutcomes();
        for (int row = 0; row < expected.length; row++) {
            expected[row] += propensities[row] * (treated[row] - expected[row]);
        }
        return expected;
    }

    /**
     * Fits an installed {@link Regressor} with the user's options for it, making up for the capabilities it lacks.
     *
     * @throws InputException if there is no such regressor, or it cannot take this sample
     */
    public Model regress(String regressorId, Sample sample, Seed seed) {
        return parts.regressors.fit(regressorId, sample, seed);
    }

    /** Collects the parts of a context. Not thread-safe; the callbacks it is given must be. */
    public static final class Builder {
        private Map<String, String> options = Map.of();
        private String recipe = "";
        private Seed seed = Seed.of(0);
        private Workers workers = Workers.of(1);
        private Resources resources = new Resources();
        private DoubleConsumer onProgress = done -> {};
        private Consumer<String> onWarning = message -> {};
        private BiConsumer<String, String> onNote = (name, value) -> {};
        private Supplier<double[]> propensities = absent("propensities");
        private Supplier<double[]> controlOutcomes = absent("outcome predictions");
        private Supplier<double[]> treatedOutcomes = controlOutcomes;
        private Regressors regressors = (id, sample, unused) -> {
            throw InputException.unknown("regressor", id, List.of());
        };

        private Builder() {}

        /** The values the user gave, by the option's name without the plugin's id. */
        public Builder options(Map<String, String> values) {
            options = Map.copyOf(values);
            return this;
        }

        /** The recipe whose defaults apply. */
        public Builder recipe(String name) {
            recipe = name;
            return this;
        }

        public Builder seed(Seed value) {
            seed = value;
            return this;
        }

        public Builder workers(Workers value) {
            workers = value;
            return this;
        }

        /** The caller closes them. By default, what a plugin holds is released only when Java exits. */
        public Builder resources(Resources value) {
            resources = value;
            return this;
        }

        public Builder onProgress(DoubleConsumer listener) {
            onProgress = listener;
            return this;
        }

        public Builder onWarning(Consumer<String> listener) {
            onWarning = listener;
            return this;
        }

        public Builder onNote(BiConsumer<String, String> listener) {
            onNote = listener;
            return this;
        }

        /** The source of propensities. It is asked on every use, so it should remember costly work. */
        public Builder propensities(Supplier<double[]> source) {
            propensities = source;
            return this;
        }

        /** The sources of outcome predictions. They are asked on every use, so they should remember costly work. */
        public Builder outcomes(Supplier<double[]> control, Supplier<double[]> treated) {
            controlOutcomes = control;
            treatedOutcomes = treated;
            return this;
        }

        public Builder regressors(Regressors source) {
            regressors = source;
            return this;
        }

        public Context build() {
            return new Context(copy());
        }

        private Builder copy() {
            return new Builder()
                    .options(options)
                    .recipe(recipe)
                    .seed(seed)
                    .workers(workers)
                    .resources(resources)
                    .onProgress(onProgress)
                    .onWarning(onWarning)
                    .onNote(onNote)
                    .propensities(propensities)
                    .outcomes(controlOutcomes, treatedOutcomes)
                    .regressors(regressors);
        }

        private static Supplier<double[]> absent(String what) {
            return () -> {
                throw new IllegalStateException("This context has no " + what + ": only teachers and estimators do.");
            };
        }
    }
}
