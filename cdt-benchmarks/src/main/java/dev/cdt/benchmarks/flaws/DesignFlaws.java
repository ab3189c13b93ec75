package dev.cdt.benchmarks.flaws;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Flaws in how the arms were given, and to whom. */
final class DesignFlaws {
    static final List<Flaw> ALL = List.of(
            new Flaw("clinics were randomised", DesignFlaws::clinics),
            new Flaw("people have several rows", DesignFlaws::visits),
            new Flaw("arms take turns", DesignFlaws::switchback),
            new Flaw("shares differ by block", trial -> blocks(trial, false)),
            new Flaw("strata with inverse weights", trial -> blocks(trial, true)),
            new Flaw("the share changes over time", DesignFlaws::ramp),
            new Flaw("people are in both arms", DesignFlaws::bothArms),
            new Flaw("chance of the arm received", DesignFlaws::chosen),
            new Flaw("rows lost from one arm", trial -> lost(trial, true)),
            new Flaw("no one old is treated", DesignFlaws::noOverlap),
            new Flaw("unseen: rows lost, no stated share", trial -> lost(trial, false)),
            new Flaw("unseen: shares differ by an excluded yes or no", DesignFlaws::twoSites),
            new Flaw("unseen: a hidden confounder", DesignFlaws::hidden));

    private DesignFlaws() {}

    private static void clinics(Draft trial) {
        int count = trial.random.nextInt(12, 80);
        double[] levels = trial.normals(count, trial.between(0.2, 1));
        double[] draws = trial.normals(count, 1);
        double median = Arrays.stream(draws).sorted().toArray()[count / 2];
        trial.assign(row -> draws[row % count] >= median, row -> levels[row % count]);
        trial.putGroups("clinic", row -> row % count);
        trial.shuffle();
    }

    private static void visits(Draft trial) {
        int each = trial.random.nextInt(2, 11);
        double[] levels = trial.normals(trial.rows, trial.between(0.5, 2));
        double[] arm = trial.get("arm");
        trial.assign(row -> arm[row / each] == 1, row -> levels[row / each]);
        trial.putGroups("person", row -> row / each);
    }

    private static void switchback(Draft trial) {
        int spells = trial.random.nextInt(16, 80);
        IntUnaryOperator spell = row -> row * spells / trial.rows;
        double[] levels = trial.normals(spells, trial.between(0.3, 1.5));
        trial.assign(row -> spell.applyAsInt(row) % 2 == 0, row -> levels[spell.applyAsInt(row)]);
        if (trial.random.nextBoolean()) {
            trial.putDates("time", row -> 14.0 * row / trial.rows);
            trial.shuffle();
        }
    }

    private static void blocks(Draft trial, boolean weighted) {
        int size = trial.random.nextBoolean() ? 10 : 20;
        int fewer = size / 10 * trial.random.nextInt(2, 5);
        double[] draws = trial.normals(trial.rows / size, 1);
        double gap = trial.between(0.3, 3);
        IntToDoubleFunction share = row -> (draws[row / size] > 0 ? size - fewer : fewer) / (double) size;
        double[] arm = trial.assign(
                row -> row % size + 0.5 < share.applyAsDouble(row) * size, row -> draws[row / size] > 0 ? gap : 0);
        trial.putGroups("block", row -> row / size);
        trial.shuffle();
        if (weighted) {
            trial.put("w", row -> 1 / (arm[row] == 1 ? share.applyAsDouble(row) : 1 - share.applyAsDouble(row)));
            trial.flags.strata(trial.name("block")).weight(trial.name("w"));
        }
    }

    private static void ramp(Draft trial) {
        double early = trial.between(0.05, 0.3);
        double change = trial.between(0.3, 0.7) * trial.rows;
        double drift = trial.between(0.5, 4);
        trial.assign(row -> trial.random.nextDouble() < (row < change ? early : 0.5), row -> drift * row / trial.rows);
        int shown = trial.random.nextInt(3);
        if (shown == 1) {
            trial.putDates("date", row -> Math.floor(60.0 * row / trial.rows));
        } else if (shown == 2) {
            trial.put("date", row -> Math.floor(12.0 * row / trial.rows));
        }
        if (shown > 0) {
            trial.flags.exclude(trial.name("date"));
            trial.shuffle();
        }
    }

    private static void bothArms(Draft trial) {
        int twice = 2 * (int) (trial.between(0.05, 0.3) * trial.rows);
        double[] arm = trial.get("arm");
        double[] y = trial.get("y");
        IntUnaryOperator person = row -> row < twice ? row - row % 2 : row;
        trial.put("arm", row -> row < twice && row % 2 == 1 ? 1 - arm[row - 1] : arm[row]);
        trial.put("y", row -> y[person.applyAsInt(row)]);
        trial.putGroups("person", person);
        trial.shuffle();
    }

    private static void chosen(Draft trial) {
        double[] marker = trial.get("marker");
        double slope = trial.between(0.5, 1.5);
        double offset = trial.between(-1, 1);
        IntToDoubleFunction chance = row -> 0.1 + 0.8 / (1 + StrictMath.exp(-offset - slope * marker[row]));
        double[] arm = trial.assign(row -> trial.random.nextDouble() < chance.applyAsDouble(row), row -> 0);
        double[] y = trial.get("y");
        trial.put("y", row -> y[row] + 2 * arm[row] * marker[row]);
        trial.put("p", row -> arm[row] == 1 ? chance.applyAsDouble(row) : 1 - chance.applyAsDouble(row));
        trial.flags.propensity(trial.name("p"));
    }

    private static void lost(Draft trial, boolean stated) {
        double[] arm = trial.get("arm");
        double[] noise = trial.normals(trial.rows, 1);
        trial.assign(row -> arm[row] == 1, row -> noise[row]);
        double cut = trial.between(-1.3, -0.2);
        trial.keep(IntStream.range(0, trial.rows)
                .filter(row -> arm[row] == 0 || noise[row] + 0.7 * trial.random.nextGaussian() > cut));
        if (stated) {
            trial.flags.propensity(0.5);
            int kept = trial.table().rowCount();
            trial.signal = (trial.rows - kept) / Math.sqrt(kept);
        }
    }

    private static void noOverlap(Draft trial) {
        double[] age = trial.get("age");
        double limit = trial.between(55, 74);
        double gap = trial.between(1, 5);
        trial.assign(row -> age[row] < limit && trial.random.nextBoolean(), row -> 0);
        trial.truth -= gap * Arrays.stream(age).filter(years -> years >= limit).count() / trial.rows;
        trial.flags.observational(true);
    }

    private static void twoSites(Draft trial) {
        double gap = trial.between(0.5, 2);
        trial.assign(row -> trial.random.nextDouble() < (row % 2 == 0 ? 0.3 : 0.7), row -> gap * (row % 2));
        trial.put("site", row -> row % 2);
        trial.flags.exclude(trial.name("site"));
    }

    private static void hidden(Draft trial) {
        double[] cause = trial.normals(trial.rows, trial.between(0.3, 1));
        trial.assign(row -> cause[row] + trial.random.nextGaussian() > 0, row -> cause[row]);
        trial.flags.observational(true);
    }
}
