package dev.cdt.engine.scores;

import dev.cdt.engine.stage.Scores;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The least that a row's estimated chance of its own arm may be, among several arms. That chance alone is ever divided by. */
public record LeastChances(List<Double> byArm) implements Serializable {
    /** A rare arm has small chances everywhere, so its bound follows its share. */
    public static LeastChances of(Scores rows, double clip) {
        int[] arms = rows.arms();
        return new LeastChances(IntStream.range(0, rows.armCount())
                .mapToObj(arm -> Math.min(
                        clip, Arrays.stream(arms).filter(own -> own == arm).count() / 10.0 / arms.length))
                .toList());
    }

    public Scores apply(Scores raw) {
        int[] arms = raw.arms();
        double[][] chances =
                IntStream.range(0, raw.armCount()).mapToObj(raw::propensities).toArray(double[][]::new);
        for (int row = 0; row < arms.length; row++) {
            chances[arms[row]][row] = Math.max(byArm.get(arms[row]), chances[arms[row]][row]);
        }
        return Scores.ofArms(
                raw.study(),
                arms,
                chances,
                () -> IntStream.range(0, chances.length)
                        .mapToObj(raw::predictions)
                        .toArray(double[][]::new));
    }
}
