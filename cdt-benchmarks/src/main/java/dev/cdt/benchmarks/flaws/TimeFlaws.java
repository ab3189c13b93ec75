package dev.cdt.benchmarks.flaws;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Trials of a time to an event, sound and flawed. Times are in months, and a stated horizon is 24. */
final class TimeFlaws {
    static final List<Flaw> ALL = List.of(
            new Flaw("times: sound, censored", TimeFlaws::sound),
            new Flaw("times: sound, a positive or capped outcome", TimeFlaws::positive),
            new Flaw("times: no --event, and follow-up ends", trial -> unnamed(trial, ending(trial))),
            new Flaw("times: 1 means censored, and follow-up ends", trial -> reversed(trial, ending(trial))),
            new Flaw("times: blank for the censored", trial -> blanks(trial, "y")),
            new Flaw("times: the status is yes or blank", trial -> blanks(trial, "event")),
            new Flaw("times: a competing risk", TimeFlaws::competing),
            new Flaw("times: rows are episodes", TimeFlaws::episodes),
            new Flaw("times: rows enter late", TimeFlaws::lateEntry),
            new Flaw(
                    "times: a region ends before the stated horizon",
                    trial -> shortRegion(trial).flags.horizon(24)),
            new Flaw("times: a region ends before the usual horizon", TimeFlaws::shortRegion),
            new Flaw("unseen times: no --event, and censoring at random", trial -> unnamed(trial, dropout(trial))),
            new Flaw("unseen times: 1 means censored, at random", trial -> reversed(trial, dropout(trial))));

    private static final double HORIZON = 24;

    private TimeFlaws() {}

    /** Each row's Weibull time, under a hazard ratio for the treated. It sets the flags, and the effect up to the horizon. */
    private static double[] due(Draft trial, double ratio) {
        double median = trial.between(12, 50);
        double shape = trial.between(0.7, 1.6);
        double[] arm = trial.get("arm");
        double[] untreated = Vectors.of(
                trial.rows,
                row -> median
                        * StrictMath.pow(
                                trial.random.nextExponential()
                                        / Math.log(2)
                                        / StrictMath.exp(0.4 * trial.baseline[row]),
                                1 / shape));
        double stretch = StrictMath.pow(ratio, -1 / shape);
        trial.truth = Arrays.stream(untreated)
                .map(time -> Math.min(HORIZON, stretch * time) - Math.min(HORIZON, time))
                .average()
                .orElseThrow();
        return Vectors.of(trial.rows, row -> untreated[row] * (arm[row] == 1 ? stretch : 1));
    }

    private static double[] stated(Draft trial) {
        trial.flags.event(trial.name("event")).horizon(HORIZON);
        return due(trial, trial.between(0.4, 0.8));
    }

    private static double[] observe(Draft trial, double[] due, IntToDoubleFunction followed) {
        double[] ends = Vectors.of(trial.rows, followed);
        trial.put("y", row -> Math.ceil(10 * Math.min(due[row], ends[row])) / 10);
        return trial.put("event", row -> due[row] <= ends[row] ? 1 : 0);
    }

    /** One length for all, a range of lengths, or one closing date for rows whose entry is recorded. Some also drop out. */
    private static double[] ending(Draft trial) {
        double longest = trial.between(36, 60);
        double least = trial.between(6, 30);
        double[] ends = switch (trial.random.nextInt(3)) {
            case 0 -> Vectors.of(trial.rows, row -> longest);
            case 1 -> Vectors.of(trial.rows, row -> trial.between(least, longest));
            default -> {
                double[] entry =
                        Vectors.of(trial.rows, row -> Math.floor(30 * (longest - least + 6) * row / trial.rows));
                trial.putDates("entry", row -> entry[row]);
                yield Vectors.of(trial.rows, row -> longest - entry[row] / 30);
            }
        };
        double stay = trial.random.nextBoolean() ? Double.POSITIVE_INFINITY : trial.between(100, 400);
        return Vectors.of(trial.rows, row -> Math.min(ends[row], stay * trial.random.nextExponential()));
    }

    /** Censoring at a constant rate looks just as events do, so no test of the values can tell the two apart. */
    private static double[] dropout(Draft trial) {
        trial.signal = 0;
        double stay = trial.between(30, 100);
        return Vectors.of(trial.rows, row -> stay * trial.random.nextExponential());
    }

    /** With sites, an id, a second endpoint, a count of visits, and outcomes missing at random. */
    private static void sound(Draft trial) {
        boolean usual = trial.random.nextBoolean();
        trial.flags.event(trial.name("event"));
        double[] due = usual ? due(trial, 1) : stated(trial);
        double[] ends = trial.random.nextInt(4) == 0 ? dropout(trial) : ending(trial);
        observe(trial, due, row -> ends[row]);
        double[] y = trial.get("y");
        int sites = trial.random.nextInt(2, 40);
        trial.putText("site", row -> "s" + trial.random.nextInt(sites));
        trial.put("id", row -> 1000 + row);
        double scale = trial.between(0.1, 5);
        trial.put("level", row -> scale * StrictMath.exp(trial.random.nextGaussian() - trial.baseline[row] / 2));
        trial.put("relapse", row -> Math.min(y[row], Math.ceil(300 * trial.random.nextExponential()) / 10));
        trial.put("visits", row -> Math.floor(y[row] / 3));
        trial.flags.exclude(trial.name("relapse"), trial.name("visits"));
        trial.put("y", row -> trial.random.nextInt(10) == 0 ? Double.NaN : y[row]);
    }

    /** No times at all, but an outcome that three yes-or-no covariates each move by up to 1.5 deviations of its noise. */
    private static void positive(Draft trial) {
        double[] score = trial.get("y");
        for (int j = 0; j < 3; j++) {
            double share = trial.between(0.1, 0.9);
            double[] flag = trial.put("flag" + j, row -> trial.random.nextDouble() < share ? 1 : 0);
            Vectors.addMultiple(score, trial.between(-1.5, 1.5), flag, 0, score.length);
        }
        double cap = trial.between(0, 3);
        DoubleUnaryOperator kind = switch (trial.random.nextInt(6)) {
            case 0 -> value -> StrictMath.exp(value / 2);
            case 1 -> value -> Math.min(StrictMath.exp(cap / 2), StrictMath.exp(value / 2));
            case 2 -> value -> Math.max(0, Math.min(cap + 4, value + 4));
            case 3 -> value -> Math.rint(Math.max(0, Math.min(27, 27 + 5 * (value - cap))));
            case 4 -> value -> Math.rint(1000 / (1 + StrictMath.exp(-value))) / 10;
            default -> value -> Math.floor(5 * StrictMath.exp(value / 3));
        };
        double[] arm = trial.get("arm");
        double effect = trial.truth;
        trial.put("y", row -> kind.applyAsDouble(score[row]));
        trial.truth = IntStream.range(0, trial.rows)
                .mapToDouble(row -> kind.applyAsDouble(score[row] + effect * (1 - arm[row]))
                        - kind.applyAsDouble(score[row] - effect * arm[row]))
                .average()
                .orElseThrow();
    }

    /** There is no effect, but the treated are followed for less long. */
    private static void unnamed(Draft trial, double[] ends) {
        double[] arm = trial.get("arm");
        double shorter = trial.between(0.4, 0.9);
        observe(trial, due(trial, 1), row -> ends[row] * (arm[row] == 1 ? shorter : 1));
        trial.flags.exclude(trial.name("event"));
    }

    private static void reversed(Draft trial, double[] ends) {
        double[] events = observe(trial, stated(trial), row -> ends[row]);
        trial.put("event", row -> 1 - events[row]);
    }

    private static void blanks(Draft trial, String key) {
        double[] ends = ending(trial);
        double[] events = observe(trial, stated(trial), row -> ends[row]);
        double[] values = trial.get(key);
        trial.put(key, row -> events[row] == 1 ? values[row] : Double.NaN);
    }

    /** Some events are coded 2, mostly the controls'. The effect is that on the first event of either kind. */
    private static void competing(Draft trial) {
        double[] ends = ending(trial);
        double[] events = observe(trial, stated(trial), row -> ends[row]);
        double[] arm = trial.get("arm");
        double share = trial.between(0.1, 0.6);
        trial.put("event", row -> events[row] * (trial.random.nextDouble() < share / (1 + 2 * arm[row]) ? 2 : 1));
        trial.flags.eventValue("1");
    }

    /** The first people's follow-up is cut into a row for each period, with or without the time at which it starts. */
    private static void episodes(Draft trial) {
        double[] ends = ending(trial);
        double[] events = observe(trial, stated(trial), row -> ends[row]);
        double[] y = trial.get("y");
        double period = trial.random.nextInt(3, 13);
        int[] person = IntStream.range(0, trial.rows)
                .flatMap(row ->
                        IntStream.range(0, (int) Math.ceil(y[row] / period)).map(k -> row))
                .limit(trial.rows)
                .toArray();
        double[] start = new double[trial.rows];
        Arrays.setAll(start, row -> row > 0 && person[row] == person[row - 1] ? start[row - 1] + period : 0);
        for (String key : List.of("age", "marker", "sex", "arm")) {
            double[] values = trial.get(key);
            trial.put(key, row -> values[person[row]]);
        }
        trial.putDates("entry", row -> 0);
        trial.put("y", row -> Math.min(y[person[row]], start[row] + period));
        trial.put("event", row -> y[person[row]] <= start[row] + period ? events[person[row]] : 0);
        trial.put("id", row -> person[row]);
        trial.flags.cluster(trial.name("id"));
        if (trial.random.nextBoolean()) {
            trial.put("start", row -> start[row]);
            trial.flags.exclude(trial.name("start"));
        }
    }

    /** There is no effect, but the treated enter later, and only those who live to enter are seen. */
    private static void lateEntry(Draft trial) {
        double[] arm = trial.get("arm");
        double latest = trial.between(4, 24);
        double[] due = due(trial, 1);
        double[] entry = trial.put(
                "start",
                row -> arm[row] == 1 || trial.random.nextInt(3) == 0
                        ? Math.floor(10 * trial.between(0, latest)) / 10
                        : 0);
        observe(trial, due, row -> entry[row] + trial.between(25, 60));
        trial.keep(IntStream.range(0, trial.rows).filter(row -> due[row] > entry[row]));
        trial.flags.event(trial.name("event")).horizon(HORIZON).exclude(trial.name("start"));
    }

    /** The treatment acts late, and helps in one half as it harms in the other, whose follow-up ends before it acts. */
    private static Draft shortRegion(Draft trial) {
        double[] due = due(trial, 1);
        double[] arm = trial.get("arm");
        double turn = trial.between(5, 15);
        double stretch = trial.between(1.5, 4);
        int[] region = trial.random.ints(trial.rows, 0, 4).toArray();
        trial.putGroups("region", row -> Math.max(1, region[row]));
        observe(
                trial,
                Vectors.of(
                        trial.rows,
                        row -> due[row] > turn && (arm[row] == 1) == (region[row] > 1)
                                ? turn + stretch * (due[row] - turn)
                                : due[row]),
                row -> region[row] > 1 ? trial.between(30, 48) : trial.between(turn / 2, turn));
        trial.flags.event(trial.name("event"));
        return trial;
    }
}
