package dev.cdt.testkit;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Makes the contexts that the engine would.
 *
 * @param options by their full names, as in {@code --set}
 */
record Contexts(Map<String, String> options) {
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
        UnaryOperator<Table> encode = table -> encode(table, sample.covariates(), can);
        Model model = regressor.fit(
                sample.withCovariates(encode.apply(sample.covariates())),
                plain(regressor, workers).seed(seed).build());
        Model encoded = table -> model.predict(encode.apply(table));
        return model.trainingPredictions().map(encoded::withTrainingPredictions).orElse(encoded);
    }

    /** Makes up for what a regressor lacks, as {@link Capability} describes. */
    private static Table encode(Table table, Table training, Set<Capability> can) {
        List<Column> columns = new ArrayList<>();
        for (Column known : training.columns()) {
            Column column = table.column(known.name());
            boolean fill = !can.contains(Capability.MISSING_VALUES);
            if (column.isCategorical() && (!can.contains(Capability.CATEGORIES) || (fill && known.hasMissing()))) {
                for (String level : column.levels()) {
                    columns.add(
                            derive(column, "=" + level, row -> column.text(row).equals(level) ? 1 : 0));
                }
            } else if (fill && !column.isCategorical()) {
                double[] sorted = Arrays.stream(known.toArray())
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray();
                double median = sorted.length == 0 ? 0 : sorted[sorted.length / 2];
                columns.add(derive(column, "", row -> column.isMissing(row) ? median : column.get(row)));
                if (known.hasMissing()) {
                    columns.add(derive(column, " is missing", row -> column.isMissing(row) ? 1 : 0));
                }
            } else {
                columns.add(column);
            }
        }
        return table.withColumns(columns);
    }

    private static Column derive(Column column, String suffix, IntToDoubleFunction value) {
        return Column.numeric(
                column.name() + suffix,
                IntStream.range(0, column.size()).mapToDouble(value).toArray());
    }
}
