package dev.cdt.benchmarks.flaws;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Flaws in what the outcome and the covariates hold. */
final class MeasurementFlaws {
    static final List<Flaw> ALL = List.of(
            new Flaw("a covariate carries the effect", MeasurementFlaws::mediator),
            new Flaw("a covariate is a later measure", MeasurementFlaws::laterMeasure),
            new Flaw("a covariate follows the event", MeasurementFlaws::followsEvent),
            new Flaw("a code for missing outcomes", MeasurementFlaws::missingCode),
            new Flaw("1 is yes and 2 is no", MeasurementFlaws::oneTwo),
            new Flaw("blank means 0, in most rows", trial -> blanks(trial, 0.55, 0.9)),
            new Flaw("the arm is on the baseline row", MeasurementFlaws::baselineRows),
            new Flaw("the last outcomes are not yet known", MeasurementFlaws::immature),
            new Flaw("unseen: blank means 0, in a minority", trial -> blanks(trial, 0.15, 0.45)));

    private MeasurementFlaws() {}

    private static void mediator(Draft trial) {
        double[] arm = trial.get("arm");
        double moved = trial.between(0.1, 1.5);
        double slope = trial.between(0.3, 2);
        double[] later = trial.put("later", row -> moved * arm[row] + trial.random.nextGaussian());
        trial.assign(row -> arm[row] == 1, row -> slope * later[row]);
        trial.truth += slope * moved;
        trial.signal = moved * Math.sqrt(trial.rows) / 2;
    }

    private static void laterMeasure(Draft trial) {
        double[] y = trial.get("y");
        double noise = trial.between(0.1, 1.5);
        trial.put("later", row -> y[row] + noise * trial.random.nextGaussian());
        trial.signal = trial.truth / Math.hypot(1, noise) * Math.sqrt(trial.rows) / 2;
    }

    private static void followsEvent(Draft trial) {
        double[] y = events(trial, trial.between(0.1, 0.6), trial.between(0.02, 0.15));
        trial.put("later", row -> y[row] * trial.random.nextInt(1, 5));
    }

    private static void missingCode(Draft trial) {
        double[] y = trial.get("y");
        double[] arm = trial.get("arm");
        double code = new double[] {-99, -9, -1, 999, 9999, -999}[trial.random.nextInt(6)];
        double share = trial.between(0.01, 0.2);
        double more = trial.between(1, 1.5);
        trial.put(
                "y",
                row -> trial.random.nextDouble() < share * (arm[row] == 1 ? more : 1)
                        ? code
                        : Math.rint(50 + 5 * y[row]));
        trial.truth *= 5;
    }

    private static void oneTwo(Draft trial) {
        double[] y = events(trial, trial.between(0.1, 0.6), trial.between(0.03, 0.2));
        trial.put("y", row -> 2 - y[row]);
    }

    private static void blanks(Draft trial, double least, double most) {
        double[] y = trial.get("y");
        double share = trial.between(least, most);
        trial.put("y", row -> trial.random.nextDouble() < share ? Double.NaN : 10 + y[row]);
        trial.truth *= 1 - share;
    }

    private static void baselineRows(Draft trial) {
        int each = trial.random.nextInt(2, 5);
        double[] arm = trial.get("arm");
        trial.put("arm", row -> row % each == 0 ? arm[row] : Double.NaN);
        trial.put("y", row -> trial.baseline[row] + (row % each == 0 ? 0 : trial.truth * arm[row - row % each]));
        trial.putGroups("person", row -> row / each);
        trial.putText("visit", row -> "v" + row % each);
    }

    private static void immature(Draft trial) {
        double[] y = events(trial, trial.between(0.15, 0.5), trial.between(0.1, 0.3));
        double known = trial.between(0.4, 0.9) * 60;
        IntToDoubleFunction day = row -> Math.floor(60.0 * row / trial.rows);
        trial.putDates("date", day);
        trial.put("y", row -> day.applyAsDouble(row) < known ? y[row] : 0);
        trial.shuffle();
    }

    private static double[] events(Draft trial, double rate, double effect) {
        double[] arm = trial.get("arm");
        trial.truth = effect;
        return trial.put("y", row -> trial.random.nextDouble() < rate + effect * arm[row] ? 1 : 0);
    }
}
