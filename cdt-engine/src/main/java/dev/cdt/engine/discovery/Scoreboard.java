package dev.cdt.engine.discovery;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.scores.Accuracy;
import dev.cdt.engine.scores.Blend;
import dev.cdt.engine.scores.TeacherFit;
import dev.cdt.engine.stage.Scores;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** How accurate each teacher and each stack is, on training rows that it did not learn from. */
final class Scoreboard {
    /** Each row both scores a prediction and goes into the others' predictions, which can double a figure's variance. */
    private static final double SHARED_ROWS = Math.sqrt(2);

    private final Accuracy accuracy;
    private final Map<String, TeacherFit.Unseen> unseen = new LinkedHashMap<>();
    private final List<String> names;

    Scoreboard(Map<String, TeacherFit> fits, Scores training) {
        accuracy = new Accuracy(training);
        names = List.copyOf(fits.keySet());
        fits.forEach((name, fit) -> Optional.ofNullable(fit.unseen()).ifPresent(own -> unseen.put(name, own)));
    }

    /** All but those whose gain is more than one standard error of the difference below the best of these. */
    Set<String> accurate(Set<String> among) {
        Optional<TeacherFit.Unseen> best = among.stream()
                .flatMap(name -> scored(name).stream())
                .max(Comparator.comparingDouble(own -> accuracy.gain(own).effect()));
        return among.stream()
                .filter(name -> scored(name)
                        .map(own -> accuracy.lead(best.orElseThrow(), own))
                        .filter(lead -> lead.effect() > lead.standardError())
                        .isEmpty())
                .collect(Collectors.toSet());
    }

    /** With each teacher's share in the blend that was used. */
    List<Format.Teacher> standings(Blend used) {
        return names.stream()
                .map(name -> new Format.Teacher(
                        name,
                        figure(scored(name).map(accuracy::gain)),
                        figure(scored(name).map(accuracy::calibration)),
                        used.share(name)))
                .toList();
    }

    private Optional<TeacherFit.Unseen> scored(String name) {
        return Optional.ofNullable(unseen.get(name));
    }

    private static Format.Figure figure(Optional<Estimate> estimate) {
        Estimate own = estimate.orElse(Reported.UNKNOWN);
        return new Format.Figure(own.effect(), SHARED_ROWS * own.standardError());
    }
}
