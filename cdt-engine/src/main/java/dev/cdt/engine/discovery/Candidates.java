package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.Elsewhere;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Defaults;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.ProgressListener;
import java.util.ArrayList;
import java.util.List;

/** Decides which teachers to try, and says beforehand what a slow one will cost. */
record Candidates(
        Settings settings,
        Plugins plugins,
        Teachers teachers,
        Options options,
        Journal journal,
        ProgressListener listener) {

    private static final double WORTH_A_NOTICE = 120;

    @Inject
    Candidates {}

    List<String> list(Study training) {
        boolean auto = settings.choosesTeachers();
        List<String> installed = plugins.ids(Teacher.class);
        List<String> named = auto
                ? Defaults.AUTO_TEACHERS.stream().filter(installed::contains).toList()
                : settings.teachers();
        if (named.isEmpty()) {
            throw new InputException("--teacher auto chooses among " + Words.list(Defaults.AUTO_TEACHERS)
                    + ", and none is installed. Name one of: " + Words.list(installed) + ".");
        }
        for (String id : auto ? Defaults.AUTO_TEACHERS : List.<String>of()) {
            if (!installed.contains(id)) {
                Elsewhere.remedy(id).ifPresent(remedy -> journal.warn("--teacher auto left one out. " + remedy));
            }
        }
        List<String> kept = new ArrayList<>();
        for (String id : named) {
            double seconds = estimatedSeconds(id, training);
            // The first is the quickest of the four, and stays so that there is always one.
            if (auto && !kept.isEmpty() && seconds > options.get(EngineOptions.AUTO_SECONDS)) {
                String message = "--teacher auto left out " + id + ", which would take " + duration(seconds)
                        + " on one core. To include it, list the teachers or raise selection.maxSeconds.";
                listener.notice(JavaNames.add(message));
                journal.warn(message);
                continue;
            }
            if (seconds > WORTH_A_NOTICE) {
                listener.notice("Teacher " + id + " will take " + duration(seconds)
                        + " of one core's time, and as much again if the recipe fits it a second time.");
            }
            kept.add(id);
        }
        return kept;
    }

    private double estimatedSeconds(String id, Study training) {
        try {
            return teachers.estimatedSeconds(id, training);
        } catch (InputException | PluginException e) {
            // Its fit will fail in the same way, and be reported then.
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
