package dev.cdt.engine.discovery;

import com.google.common.collect.Maps;
import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.run.Candidate;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Blend;
import dev.cdt.engine.scores.CandidateFits;
import dev.cdt.engine.scores.Stack;
import dev.cdt.engine.scores.TeacherFit;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.Recipe;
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

/** Fits the candidate teachers and keeps the most stable, as the paper's Algorithm 2 does, of those that are accurate. */
public record Selection(
        Settings settings,
        Recipe recipe,
        Candidates candidates,
        CandidateFits fitter,
        Teachers teachers,
        StabilityMeasure measure,
        Selector selector,
        Journal journal) {
    /**
     * The winner, and how all that could be fitted compare.
     *
     * @param effects its predictions
     * @param fitted the teachers, whether alone or in a stack
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    public record Choice(
            String teacher,
            Blend blend,
            double[] effects,
            List<String> fitted,
            List<Format.Teacher> standings,
            Map<String, StabilityMeasure.Measured> stability) {}

    @Inject
    public Selection {}

    public Choice choose(Scores training) {
        List<Candidate> named = candidates.list(training.study());
        Map<String, TeacherFit> fits = fitAll(
                named.stream()
                        .flatMap(each -> each.teachers().stream())
                        .distinct()
                        .toList(),
                training);
        Map<String, Stack> stacks = new LinkedHashMap<>();
        for (Candidate candidate : named) {
            Map<String, TeacherFit> own = Maps.filterKeys(fits, candidate.teachers()::contains);
            if (!own.isEmpty()) {
                stacks.put(
                        candidate.with(List.copyOf(own.keySet())).name(),
                        Stack.of(own, training, settings.seed("stack")));
            }
        }
        Map<String, TeacherFit> all = new LinkedHashMap<>(fits);
        stacks.forEach((name, stack) -> all.put(name, stack.fit()));
        Scoreboard scoreboard = new Scoreboard(all, training);
        Map<String, double[]> effects =
                Maps.transformValues(stacks, stack -> stack.fit().effects().clone());
        Map<String, StabilityMeasure.Measured> stability = stability(training.study(), effects);
        String winner = winner(effects, stability, scoreboard);
        Stack chosen = stacks.get(winner);
        if (chosen == null) {
            throw new IllegalStateException("The selector chose " + Words.quoted(winner) + ", which is no candidate.");
        }
        chosen.blend().ids().forEach(this::doubtIfPredictedElsewhere);
        return new Choice(
                winner,
                chosen.blend(),
                chosen.fit().effects(),
                List.copyOf(fits.keySet()),
                scoreboard.standings(chosen.blend()),
                stability);
    }

    private Map<String, StabilityMeasure.Measured> stability(Study training, Map<String, double[]> effects) {
        if (settings.bootstraps() == 0) {
            return Map.of();
        }
        Map<String, StabilityMeasure.Measured> stability =
                measure.measure(training, effects, settings.bootstraps(), Seed.of(settings.seed()));
        if (!stability.keySet().equals(effects.keySet())) {
            throw new IllegalStateException(
                    "The stability measure must measure " + effects.keySet() + ", not " + stability.keySet() + ".");
        }
        return stability;
    }

    private String winner(
            Map<String, double[]> effects, Map<String, StabilityMeasure.Measured> stability, Scoreboard scoreboard) {
        Map<String, List<Double>> eligible = new LinkedHashMap<>();
        effects.forEach((id, predicted) -> {
            if (Vectors.isConstant(predicted)) {
                journal.warn("Teacher " + Words.quoted(id) + " predicts the same effect for everyone, so it suggests no"
                        + " subgroups and has no stability to measure.");
            } else if (stability.containsKey(id)) {
                eligible.put(id, stability.get(id).byDepth());
            }
        });
        Map<String, List<Double>> offered = Collections.unmodifiableMap(eligible);
        return offered.size() > 1
                ? selector.select(
                        offered, recipe.screensTeachers() ? scoreboard.accurate(offered.keySet()) : offered.keySet())
                : (offered.isEmpty() ? effects : offered).keySet().iterator().next();
    }

    private void doubtIfPredictedElsewhere(String id) {
        if (settings.roles().holdout() == null && teachers.isPredictedElsewhere(id)) {
            journal.caveat(
                    "Teacher " + Words.quoted(id)
                            + " reads predictions that were made before the rows were split. If their model saw this file's outcomes, even by cross-fitting, the held-out rows"
                            + " are not independent of the subgroups, and their estimates can be too far apart. Fit it on training rows alone, and give that split with --holdout-column.");
        }
    }

    private Map<String, TeacherFit> fitAll(List<String> ids, Scores training) {
        List<Supplier<TeacherFit>> pending = fitter.hold(ids, training, settings.seed("teacher"));
        Map<String, TeacherFit> fits = new LinkedHashMap<>();
        List<RuntimeException> failures = new ArrayList<>();
        for (int i = 0; i < ids.size(); i++) {
            try {
                fits.put(ids.get(i), pending.get(i).get());
            } catch (InputException | PluginException e) {
                failures.add(e);
                journal.warn("Skipped a candidate. " + JavaNames.remove(String.valueOf(e.getMessage())));
            }
        }
        if (!fits.isEmpty()) {
            return fits;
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
