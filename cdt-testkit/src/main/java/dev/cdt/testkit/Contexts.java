package dev.cdt.testkit;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Resources;
import dev.cdt.learn.encoding.Encoding;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Makes the contexts that the engine would.
 *
 * @param options by their full names, as in {@code --set}
 */
record Contexts(Map<String, String> options, Resources resources) {
    private static final String PREDICTIONS = "predictions";

    /** For a student or regressor. A column option that is not set names the column that {@link #study} adds. */
    Context.Builder plain(Plugin plugin, Workers workers) {
        Map<String, String> own = new TreeMap<>();
        for (Option<?> option : plugin.options()) {
            String value = options.get(plugin.id() + "." + option.name());
            if (value != null || option.namesColumn()) {
                own.put(option.name(), value != null ? value : PREDICTIONS);
            }
        }
        return Context.builder()
                .options(own)
                .seed(Seed.of(1))
                .workers(workers)
                .resources(resources)
                .onProgress(done -> {
                    if (!(done >= 0 && done <= 1)) {
                        throw new AssertionError("Progress runs from 0 to 1, but " + done + " was reported.");
                    }
                })
                .regressors((id, sample, seed) -> regress(id, sample, seed, workers));
    }

    /** For a teacher or estimator. The outcome predictions know the average effect, but not who has more of it. */
    Context withPredictions(Plugin plugin, Simulation data, Workers workers) {
        double[] treated = data.column(row -> data.baselines()[row] + data.averageEffect());
        return plain(plugin, workers)
                .propensities(data::propensities)
                .outcomes(data::baselines, () -> treated)
                .build();
    }

    /** The study with the true effects in each column that the plugin's options name. */
    Study study(Plugin plugin, Simulation data) {
        List<Column> columns = plugin.options().stream()
                .filter(Option::namesColumn)
                .map(option -> options.getOrDefault(plugin.id() + "." + option.name(), PREDICTIONS))
                .distinct()
                .map(name -> Column.numeric(name, data.effects()))
                .toList();
        return data.study().withAuxiliary(data.study().covariates().withColumns(columns));
    }

    private Model regress(String id, Sample sample, Seed seed, Workers workers) {
        Regressor regressor = Installed.find(Regressor.class, id);
        Set<Capability> can = regressor.capabilities();
        if (sample.isWeighted() && !can.contains(Capability.WEIGHTS)) {
            throw new InputException("Regressor \"" + id + "\" cannot take weights. Choose another.");
        }
        Encoding encoding = Encoding.lacking(can, sample.covariates());
        Model model = regressor.fit(
                sample.withCovariates(encoding.apply(sample.covariates())),
                plain(regressor, workers).seed(seed).build());
        Model encoded = table -> model.predict(encoding.apply(table));
        return model.trainingPredictions().map(encoded::withTrainingPredictions).orElse(encoded);
    }
}
