package dev.cdt.engine.discovery;

import com.google.common.collect.Maps;
import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.CandidateFits;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.stage.Selector;
import dev.cdt.engine.stage.StabilityMeasure;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Fits the candidate teachers and keeps the most stable: the paper's Algorithm 2. */
public record Selection(
        Settings settings,
        Candidates candidates,
        CandidateFits fitter,
        StabilityMeasure measure,
        Selector selector,
        Plugins plugins,
        Journal journal) {
    /** The winner with its predictions, and the stability of every candidate that could be fitted. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    public record Choice(String teacher, double[] effects, Map<String, StabilityMeasure.Measured> stability) {}

    @Inject
    public Selection {}

    public Choice choose(Scores training) {
        Map<String, double[]> effects = fitAll(candidates.list(training.study()), training);
        Map<String, StabilityMeasure.Measured> stability = settings.bootstraps() == 0
                ? Map.of()
                : measure.measure(
                        training.study(),
                        Maps.transformValues(effects, double[]::clone),
                        settings.bootstraps(),
                        Seed.of(settings.seed()));
        if (settings.bootstraps() > 0 && !stability.keySet().equals(effects.keySet())) {
            throw new IllegalStateException(
                    "The stability measure must measure " + effects.keySet() + ", not " + stability.keySet() + ".");
        }
        Map<String, List<Double>> eligible = new LinkedHashMap<>();
        effects.forEach((id, predicted) -> {
            if (Vectors.isConstant(predicted)) {
                journal.warn("Teacher " + Words.quoted(id) + " predicts the same effect for everyone, so it suggests no"
                        + " subgroups and has no stability to measure.");
            } else if (stability.containsKey(id)) {
                eligible.put(id, stability.get(id).byDepth());
            }
        });
        String winner = eligible.size() > 1
                ? selector.select(Collections.unmodifiableMap(eligible))
                : (eligible.isEmpty() ? effects : eligible).keySet().iterator().next();
        double[] chosen = effects.get(winner);
        if (chosen == null) {
            throw new IllegalStateException("The selector chose " + Words.quoted(winner) + ", which is no candidate.");
        }
        doubtIfPredictedElsewhere(winner);
        return new Choice(winner, chosen, stability);
    }

    /** Predictions that were read from the data were made before cdt's own split, and so cannot have respected it. */
    private void doubtIfPredictedElsewhere(String id) {
        Teacher teacher = plugins.get(Teacher.class, id);
        if (settings.roles().holdout() == null
                && teacher.ignoresOutcome()
                && teacher.options().stream().anyMatch(Option::namesColumn)) {
            journal.caveat(
                    "Teacher " + Words.quoted(id)
                            + " reads predictions that were made before the rows were split. If their model saw this file's outcomes, even by cross-fitting, the held-out rows"
                            + " are not independent of the subgroups, and their estimates can be too far apart. Fit it on training rows alone, and give that split with --holdout-column.");
        }
    }

    private Map<String, double[]> fitAll(List<String> ids, Scores training) {
        List<Supplier<double[]>> fits = fitter.hold(ids, training, settings.seed("teacher"));
        Map<String, double[]> effects = new LinkedHashMap<>();
        List<RuntimeException> failures = new ArrayList<>();
        for (int i = 0; i < ids.size(); i++) {
            try {
                effects.put(ids.get(i), fits.get(i).get());
            } catch (InputException | PluginException e) {
                failures.add(e);
                journal.warn("Skipped a candidate. " + JavaNames.remove(String.valueOf(e.getMessage())));
            }
        }
        if (!effects.isEmpty()) {
            return effects;
        }
        if (failures.size() == 1) {
            throw failures.get(0);
        }
        String message = failures.stream()
                .map(Throwable::getMessage)
                .collect(Collectors.joining(" ", "Every teacher failed. ", ""));
        throw failures.stream().allMatch(InputException.class::isInstance)
                ? new InputException(message, failures.get(0))
                : new PluginException(message, failures.get(0));
    }
}
