package dev.cdt.teacher.gp;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/** Tuning. */
final class Prior {
    static double t(String name, double value) {
        String given = System.getProperty("gp." + name);
        return given == null ? value : Double.parseDouble(given);
    }

    private final double[] centres = {t("lf", 0), t("lt", -2.5), t("af", -0.5), t("at", -2), t("rf", 0), t("rt", 0)};
    private final double[] spreads = {t("sl", 2), t("sl", 2), t("sa", 2), t("sa", 2), t("sr", 0.7), t("sr", 0.7)};
    private final double shared = t("sh", 0.7);
    private final double byPart = t("sp", 1);
    private final double own = t("so", 0.7);
    private final double rate = t("rate", 0.4);
    private final double damping = t("damp", 0.7);
    private final double b1 = t("b1", 0.4);
    private final double b2 = t("b2", 0.7);
    private final int columns;
    private final double[] deviates;
    private final double[] momentum;
    private final double[] squares;
    private double first;
    private double second;

    Prior(int columns) {
        this.columns = columns;
        deviates = new double[6 + 7 * columns];
        momentum = new double[deviates.length];
        squares = new double[deviates.length];
    }

    Hyperparameters settings() {
        Hyperparameters s = Hyperparameters.zeros(columns);
        for (int part = 0; part < 2; part++) {
            s.amplitudes()[part] = StrictMath.exp(level(2 + part));
            for (int j = 0; j < columns; j++) {
                int at = 6 + 7 * j;
                double common = shared * deviates[at] + byPart * deviates[at + 1 + part];
                s.slopes()[part][j] = StrictMath.exp(level(part) + common + own * deviates[at + 3 + part]) / columns;
                s.relevances()[part][j] =
                        StrictMath.exp(level(4 + part) + common + own * deviates[at + 5 + part]) / columns;
            }
        }
        return s;
    }

    private double level(int i) {
        return centres[i] + spreads[i] * deviates[i];
    }

    void restart() {
        first = 0;
        second = 0;
        Arrays.fill(momentum, 0);
        Arrays.fill(squares, 0);
    }

    void step(Hyperparameters gradient, double pace) {
        double[] g = Vectors.of(deviates.length, i -> -deviates[i]);
        for (int part = 0; part < 2; part++) {
            g[2 + part] += spreads[2 + part] * gradient.amplitudes()[part];
            for (int j = 0; j < columns; j++) {
                int at = 6 + 7 * j;
                double slope = gradient.slopes()[part][j];
                double relevance = gradient.relevances()[part][j];
                g[part] += spreads[part] * slope;
                g[4 + part] += spreads[4 + part] * relevance;
                g[at] += shared * (slope + relevance);
                g[at + 1 + part] += byPart * (slope + relevance);
                g[at + 3 + part] += own * slope;
                g[at + 5 + part] += own * relevance;
            }
        }
        first = b1 * first + 1;
        second = b2 * second + 1;
        for (int i = 0; i < g.length; i++) {
            momentum[i] = b1 * momentum[i] + g[i];
            squares[i] = b2 * squares[i] + g[i] * g[i];
            deviates[i] += pace * rate * momentum[i] / first / (damping + Math.sqrt(squares[i] / second));
        }
    }
}
