package dev.cdt.benchmarks.flaws;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Measures the checks on simulated trials. An answer is wrong if the overall effect is three or more of its own standard
 * errors from the truth. A flaw is serious in a trial if the answer is wrong once every check is waived. The data
 * can reveal it if a test aimed at it can expect a deviate of 5, and so finds it 95 times in 100 at a level of 1 in 1,000.
 */
final class FlawStudy {
    private static final Pattern WAIVER = Pattern.compile("add --accept ([a-z-]+)");

    private enum Answer {
        RIGHT,
        STOPPED,
        WRONG
    }

    private final Plugins plugins = Plugins.installed();
    private final Map<String, Integer> stops = new TreeMap<>();
    private int clustered;

    /** Arguments: the first seed, the trials of each kind, and optionally a pattern that a kind's name must contain. */
    public static void main(String[] args) {
        System.out.println(
                "| Flaw | Trials | Right | Stopped | Wrong | Serious: wrong, of all | And revealed: wrong, of all | Stopped by | Clustered |");
        Stream.of(List.of(SoundTrials.NONE), DesignFlaws.ALL, MeasurementFlaws.ALL, TimeFlaws.ALL)
                .flatMap(List::stream)
                .filter(flaw -> args.length < 3
                        || Pattern.compile(args[2]).matcher(flaw.name()).find())
                .forEach(flaw -> new FlawStudy().measure(flaw, Integer.parseInt(args[0]), Integer.parseInt(args[1])));
    }

    private void measure(Flaw flaw, int first, int trials) {
        int[] answers = new int[Answer.values().length];
        int[] serious = new int[2];
        int[] wrong = new int[2];
        for (int seed = first; seed < first + trials; seed++) {
            Draft trial = new Draft(Seed.of(seed).split(flaw.name()));
            flaw.spoil().accept(trial);
            Set<String> waivers = new TreeSet<>();
            Answer answer = answer(trial, waivers);
            answers[List.of(Answer.values()).indexOf(answer)]++;
            waivers.forEach(check -> stops.merge(check, 1, Integer::sum));
            clustered += answer != Answer.STOPPED && !waivers.isEmpty() ? 1 : 0;
            Answer unchecked = answer;
            for (int before = 0; waivers.size() > before; ) {
                before = waivers.size();
                unchecked = answer(trial, waivers);
            }
            for (int k = 0; unchecked == Answer.WRONG && k < (trial.signal >= 5 ? 2 : 1); k++) {
                serious[k]++;
                wrong[k] += answer == Answer.WRONG ? 1 : 0;
            }
        }
        stops.computeIfPresent("clusters", (check, count) -> count > clustered ? count - clustered : null);
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.1f%% | %.1f%% | %.1f%% | %d of %d | %d of %d | %s | %d |%n",
                flaw.name(),
                trials,
                100.0 * answers[0] / trials,
                100.0 * answers[1] / trials,
                100.0 * answers[2] / trials,
                wrong[0],
                serious[0],
                wrong[1],
                serious[1],
                stops,
                clustered);
    }

    /** Runs with these waivers, and adds to them each check that acted. */
    private Answer answer(Draft trial, Set<String> waivers) {
        // A fault in the flags, such as a missing plugin, ends the study and is not counted as a stop.
        Cdt analysis = trial.flags
                .plugins(plugins)
                .accept(waivers.toArray(String[]::new))
                .build();
        try {
            Result result = analysis.fit(trial.table());
            if (result.settled().stream().anyMatch(sentence -> sentence.contains("not independent"))) {
                waivers.add("clusters");
            }
            return Math.abs(result.overall().estimate() - trial.truth)
                            >= 3 * result.overall().standardError()
                    ? Answer.WRONG
                    : Answer.RIGHT;
        } catch (InputException stop) {
            WAIVER.matcher(String.valueOf(stop.getMessage())).results().forEach(match -> waivers.add(match.group(1)));
            return Answer.STOPPED;
        }
    }
}
