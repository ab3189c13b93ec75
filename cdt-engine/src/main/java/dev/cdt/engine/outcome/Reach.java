package dev.cdt.engine.outcome;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** How far the rows are followed: each arm, and each region that one column picks out. */
public final class Reach {
    /** Follow-up that ends after this share of the horizon leaves too little to guess. */
    private static final double NEARLY = 0.9;

    private static final int FEW_AT_RISK = 5;

    /**
     * Rows that are not followed to a horizon.
     *
     * @param words who they are, and when their follow-up ends
     * @param horizon a round time that they and all others reach
     */
    public record Shortfall(String words, double horizon, boolean isArm) {}

    private final Times rows;

    /** The study's outcome is the time. */
    public Reach(Study study, double[] events) {
        rows = new Times(study, events);
    }

    /** The round time at which a tenth of each arm is still at risk. */
    public double usual() {
        return Horizon.usual(rows, rows);
    }

    /** The region, in one arm or both, whose follow-up ends soonest, if that is well before the horizon. */
    public Optional<Shortfall> shortOf(double horizon, List<Column> columns) {
        List<Regions> parts = List.of(
                new Regions(rows, "the rows", Vectors.allRows(rows.events().length), NEARLY * horizon),
                new Regions(rows, "the treated rows", rows.rowsOf(1), NEARLY * horizon),
                new Regions(rows, "the control rows", rows.rowsOf(0), NEARLY * horizon));
        return columns.stream()
                .flatMap(column -> {
                    RankedColumn ranked = new RankedColumn(column);
                    return parts.stream().flatMap(part -> part.cutShort(column, ranked));
                })
                .min(Comparator.comparingDouble(Shortfall::horizon))
                .map(first -> shortOf(first.horizon(), columns).orElse(first));
    }

    /** An arm in which censoring leaves a mere handful near the horizon. One that ends before it is refused anyway. */
    public Optional<Shortfall> thinArm(double horizon) {
        for (int arm = 0; arm < 2; arm++) {
            double[] times = rows.sorted(arm);
            long late = Arrays.stream(times)
                    .filter(time -> time >= NEARLY * horizon)
                    .count();
            if (late < Math.min(FEW_AT_RISK, times.length / 20.0)
                    && times[times.length - 1] >= horizon
                    && Regions.leavesSurvivors(rows, rows.rowsOf(arm))) {
                return Optional.of(new Shortfall(
                        "all but " + late + " of the " + Horizon.armName(arm) + " rows have left by "
                                + Words.rounded(NEARLY * horizon) + ", many of them censored",
                        usual(),
                        true));
            }
        }
        return Optional.empty();
    }
}
