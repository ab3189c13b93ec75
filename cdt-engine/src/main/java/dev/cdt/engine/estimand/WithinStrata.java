package dev.cdt.engine.estimand;

import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.ArmTotals;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The standard errors of the overall effects in a stratified trial, to which differences between strata add nothing. They are
 * Neyman's in each arm of each stratum. Strata that are kept whole, such as pairs, get theirs from between each other.
 */
public final class WithinStrata implements Units.Sum<WithinStrata> {
    private static final long serialVersionUID = 1;

    /** The influence of one cell's units, by the running sums of Chan, Golub and LeVeque (1983). */
    private static final class Cell implements Serializable {
        private static final long serialVersionUID = 1;

        long units;
        double mean;
        double squares;

        void add(long more, double theirMean, double theirSquares) {
            double gap = theirMean - mean;
            double share = (double) more / (units + more);
            squares += theirSquares + gap * gap * units * share;
            mean += gap * share;
            units += more;
        }

        /** A lone stratum that is kept whole is compared with the overall effect. */
        double variance() {
            return units == 1 ? mean * mean : squares * units / (units - 1);
        }
    }

    /** Both lists have the adjusted effect's, and then the unadjusted one's, as {@link Groups} numbers them. */
    private final List<ArmTotals> wholes;

    private final List<Map<Integer, Cell>> cells = List.of(new HashMap<>(), new HashMap<>());

    WithinStrata(Totals totals) {
        wholes = List.of(totals.means().get(Groups.OVERALL), totals.means().get(Groups.UNADJUSTED));
    }

    @Override
    public void add(Unit unit) {
        unit.forEachGroup((group, totals, treated, control) -> {
            if (group < wholes.size()) {
                cell(group, unit.cell()).add(1, totals.influenceOn(wholes.get(group)), 0);
            }
        });
    }

    @Override
    public void merge(WithinStrata other) {
        IntStream.range(0, cells.size())
                .forEach(group -> other.cells
                        .get(group)
                        .forEach((id, more) -> cell(group, id).add(more.units, more.mean, more.squares)));
    }

    /** The estimate of one of those two groups, with this error. */
    public Estimate refine(int group, Estimate estimate) {
        if (!Reported.hasError(estimate)) {
            return estimate;
        }
        Collection<Cell> own = cells.get(group).values();
        Estimate refined = Estimate.of(
                        estimate.effect(),
                        Math.sqrt(own.stream().mapToDouble(Cell::variance).sum()))
                .withDegreesOfFreedom((double) Math.max(
                        1, own.stream().mapToLong(cell -> cell.units - 1).sum()));
        return estimate.armMeans().map(refined::withArmMeans).orElse(refined);
    }

    private Cell cell(int group, int id) {
        return cells.get(group).computeIfAbsent(id, unused -> new Cell());
    }
}
