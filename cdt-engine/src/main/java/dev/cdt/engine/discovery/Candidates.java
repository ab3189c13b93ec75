package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.Copies;
import dev.cdt.api.wording.Elsewhere;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Candidate;
import dev.cdt.engine.run.Defaults;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Recipe;
import java.util.ArrayList;
import java.util.List;

/** Decides which teachers to try, and says beforehand what a slow one will cost. */
record Candidates(
        Settings settings,
        Recipe recipe,
        Plugins plugins,
        Teachers teachers,
        Options options,
        Journal journal,
        ProgressListener listener) {
    private static final double WORTH_A_NOTICE = 120;

    /** The default stays quick: a teacher joins it only if it takes no more core-seconds than this, or than the first. */
    private static final double QUICK = 1;

    @Inject
    Candidates {}

    List<Candidate> list(Study training) {
        List<String> names =
                settings.choosesTeachers() ? affordable("auto", papersFour(), training) : settings.teachers(recipe);
        List<Candidate> candidates = names.stream()
                .map(name -> Candidate.named(name, plugins))
                .map(named -> named.isStack() ? named.with(members(named, training)) : named)
                .distinct()
                .toList();
        candidates.stream().flatMap(each -> each.teachers().stream()).distinct().forEach(id -> {
            double seconds = estimatedSeconds(id, training);
            if (seconds > WORTH_A_NOTICE) {
                listener.notice("Teacher " + id + " will take " + duration(seconds)
                        + " of one core's time, and as much again if the recipe fits it a second time.");
            }
        });
        return candidates;
    }

    private List<String> papersFour() {
        List<String> installed = plugins.ids(Teacher.class);
        List<String> named =
                Defaults.AUTO_TEACHERS.stream().filter(installed::contains).toList();
        if (named.isEmpty()) {
            throw new InputException("--teacher auto chooses among " + Words.list(Defaults.AUTO_TEACHERS)
                    + ", and none is installed. Name one of: " + Words.list(installed) + ".");
        }
        Defaults.AUTO_TEACHERS.stream()
                .filter(id -> !installed.contains(id))
                .forEach(id -> Elsewhere.remedy(id)
                        .ifPresent(remedy -> journal.warn("--teacher auto left one out. " + remedy)));
        return named;
    }

    private List<String> members(Candidate stack, Study training) {
        if (stack.name().equals(Defaults.TEACHER)) {
            double most = Math.max(QUICK, estimatedSeconds(stack.teachers().get(0), training));
            return stack.teachers().stream()
                    .filter(id -> estimatedSeconds(id, training) <= most)
                    .toList();
        }
        List<String> ready = stack.teachers().stream()
                .flatMap(id -> Copies.of(id, settings.options().keySet()).stream())
                .filter(this::isReady)
                .toList();
        return affordable(stack.name(), ready.isEmpty() ? stack.teachers() : ready, training);
    }

    /** The first stays, so that there is always one. */
    private List<String> affordable(String name, List<String> ids, Study training) {
        List<String> kept = new ArrayList<>();
        for (String id : ids) {
            double seconds = estimatedSeconds(id, training);
            if (kept.isEmpty() || seconds <= options.get(EngineOptions.AUTO_SECONDS)) {
                kept.add(id);
                continue;
            }
            String message = "--teacher " + name + " left out " + id + ", which would take " + duration(seconds)
                    + " on one core. To include it, " + (settings.choosesTeachers() ? "list the teachers or " : "")
                    + "raise selection.maxSeconds.";
            listener.notice(JavaNames.add(message));
            journal.warn(message);
        }
        return kept;
    }

    private boolean isReady(String id) {
        try {
            return teachers.isReady(id);
        } catch (InputException | PluginException e) {
            // Its fit will fail in the same way, and be reported then.
            return true;
        }
    }

    private double estimatedSeconds(String id, Study training) {
        try {
            return teachers.estimatedSeconds(id, training);
        } catch (InputException | PluginException e) {
            return 0;
        }
    }

    private static String duration(double seconds) {
        if (seconds < 90) {
            return "about " + Words.count(Math.round(seconds), "second");
        }
        return "about "
                + (seconds < 5400
                        ? Words.count(Math.round(seconds / 60), "minute")
                        : Words.count(Math.round(seconds / 3600), "hour"));
    }
}
