package dev.cdt.engine.arms;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps estimated chances among several arms away from 0. Odds that were each clipped can still multiply to a tiny chance. */
final class Clipping {
    private static final String CHECK = "overlap";

    private Clipping() {}

    /**
     * Raises the chance of each row's own arm, the only one that is ever divided by.
     *
     * @throws InputException if that moves an arm's effect by more than its standard error, unless the check of overlap is accepted
     */
    static ScoreTable apply(ScoreTable table, List<String> names, double clip, List<String> accepted, Journal journal) {
        int[] arms = table.arms();
        List<double[]> chances = IntStream.range(0, table.armCount())
                .mapToObj(arm -> {
                    double least = Math.min(
                            clip, IntStream.of(arms).filter(own -> own == arm).count() / 10.0 / arms.length);
                    double[] chance = table.chances().get(arm);
                    return Vectors.of(
                            arms.length, row -> arms[row] == arm ? Math.max(least, chance[row]) : chance[row]);
                })
                .toList();
        int raised = Vectors.rowsWhere(
                        arms.length,
                        row -> chances.get(arms[row])[row] > table.chances().get(arms[row])[row])
                .length;
        if (raised == 0) {
            return table;
        }
        ScoreTable clipped = new ScoreTable(table.study(), arms, chances, table.predictions());
        String rows = "In " + Words.count(raised, "row")
                + ", the chance of the row's own arm among all the arms is under nuisance.clip.";
        for (int arm = 1; arm < table.armCount(); arm++) {
            Estimate kept = ScoreTable.mean(table.study(), clipped.effects(arm));
            if (Math.abs(kept.effect()
                            - Vectors.mean(table.effects(arm), table.study().weights()))
                    > kept.standardError()) {
                String cause = "The arms do not overlap enough to be compared for everyone. " + rows
                        + " Raising it moves the effect of arm " + Words.quoted(names.get(arm))
                        + " by more than its standard error."
                        + " Drop --arms, and compare one arm at a time with --treated, --control and --target overlap.";
                if (!accepted.contains(CHECK)) {
                    throw new InputException(cause + " If you know better, add --accept " + CHECK + ".");
                }
                journal.warn("Check " + Words.quoted(CHECK) + " was waived. " + cause);
                return clipped;
            }
        }
        journal.warn(rows + " It was raised, which moves no arm's effect by as much as its standard error.");
        return clipped;
    }
}
