package dev.cdt.engine.estimand;

import dev.cdt.api.sums.ArmTotals;
import dev.cdt.engine.design.ArmCounts;
import java.util.List;
import java.util.stream.Stream;

/** The first pass: each group's counts and the means of its arms. */
public final class Totals implements Units.Sum<Totals>, Unit.Visitor {
    private static final long serialVersionUID = 1;

    private final ArmTotals[] means;
    private final long[] treatedRows;
    private final long[] controlRows;
    private final long[] treatedUnits;
    private final long[] controlUnits;
    private final long[] units;

    Totals(int groups) {
        means = Stream.generate(ArmTotals::new).limit(groups).toArray(ArmTotals[]::new);
        treatedRows = new long[groups];
        controlRows = new long[groups];
        treatedUnits = new long[groups];
        controlUnits = new long[groups];
        units = new long[groups];
    }

    @Override
    public void add(Unit unit) {
        unit.forEachGroup(this);
    }

    @Override
    public void visit(int group, ArmTotals totals, long treated, long control) {
        means[group].merge(totals);
        treatedRows[group] += treated;
        controlRows[group] += control;
        treatedUnits[group] += Long.signum(treated);
        controlUnits[group] += Long.signum(control);
        units[group]++;
    }

    @Override
    public void merge(Totals other) {
        for (int group = 0; group < means.length; group++) {
            means[group].merge(other.means[group]);
            treatedRows[group] += other.treatedRows[group];
            controlRows[group] += other.controlRows[group];
            treatedUnits[group] += other.treatedUnits[group];
            controlUnits[group] += other.controlUnits[group];
            units[group] += other.units[group];
        }
    }

    List<ArmTotals> means() {
        return List.of(means);
    }

    public ArmCounts counts(int group) {
        return new ArmCounts(treatedRows[group], controlRows[group], treatedUnits[group], controlUnits[group]);
    }

    public double effectiveRows(int group, int arm) {
        return means[group].effectiveRows(arm);
    }

    public long units(int group) {
        return units[group];
    }
}
