package dev.cdt.engine.checks;

import dev.cdt.api.spi.Estimate;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.estimand.MeanScore;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.scores.LeastChances;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps estimated chances among several arms away from 0. Odds that were each clipped can still multiply to a tiny chance. */
final class Clipping {
    private final Scores raw;
    private final Scores clipped;
    private final int raised;

    Clipping(Scores raw, double clip) {
        this.raw = raw;
        clipped = LeastChances.of(raw, clip).apply(raw);
        raised = IntStream.range(0, raw.armCount())
                .mapToObj(arm -> Vectors.minus(clipped.propensities(arm), raw.propensities(arm)))
                .mapToInt(rises -> Vectors.rowsWhere(rises.length, row -> rises[row] > 0).length)
                .sum();
    }

    Scores scores() {
        return clipped;
    }

    /** A cause to stop if that moves an arm's effect by more than its standard error, and otherwise a warning. */
    List<String> causes(List<String> names, Journal journal) {
        if (raised == 0) {
            return List.of();
        }
        String rows = "In " + Words.count(raised, "row")
                + ", the chance of the row's own arm among all the arms is under nuisance.clip.";
        for (int arm = 1; arm < raw.armCount(); arm++) {
            Estimate kept = MeanScore.of(raw.study(), clipped.effects(arm));
            if (Math.abs(kept.effect()
                            - Vectors.mean(raw.effects(arm), raw.study().weights()))
                    > kept.standardError()) {
                return List.of(
                        "The arms do not overlap enough to be compared for everyone. " + rows
                                + " Raising it moves the effect of arm " + Words.quoted(names.get(arm))
                                + " by more than its standard error."
                                + " Drop --arms, and compare one arm at a time with --treated, --control and --target overlap.");
            }
        }
        journal.warn(rows + " It was raised, which moves no arm's effect by as much as its standard error.");
        return List.of();
    }
}
