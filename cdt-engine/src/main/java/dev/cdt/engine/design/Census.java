package dev.cdt.engine.design;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Counts of all rows, wherever they are. The counts and weights are exact, so parts merge to the same ones in any order. */
public final class Census implements Serializable {
    private static final long serialVersionUID = 1;

    private final Arms arms;

    /** Present where the rows come in parts, none of which shows a whole stratum. */
    private final @Nullable StrataCounts strata;

    /** With several arms, each one's rows with the control's. */
    private final List<Census> contrasts;

    /** The values that some columns have in all used rows, where no table holds them all. */
    private final Map<String, List<String>> values = new HashMap<>();

    /** For a column of costs, a bit for whether any control has one, and a bit for any other row. */
    private final Map<String, Integer> charged = new HashMap<>();

    private final OutcomeSums[] outcomes = {new OutcomeSums(), new OutcomeSums()};
    private final long[] rows = new long[2];
    private final BigDecimal[] weights = {BigDecimal.ZERO, BigDecimal.ZERO};
    private BigDecimal squaredWeights = BigDecimal.ZERO;
    private LeftOut leftOut = new LeftOut(0, 0, 0, 0, 0, 0);
    private double largestWeight;
    private double lowestOutcome = Double.POSITIVE_INFINITY;
    private double highestOutcome = Double.NEGATIVE_INFINITY;
    private boolean binaryOutcome = true;
    private long zeros;
    /** Censored times are transformed before any analysis, which is then of no rate, and needs their true origin. */
    private boolean times;

    public Census(Arms arms, Optional<StrataCounts> strata) {
        this.arms = arms;
        this.strata = strata.orElse(null);
        int treated = arms.treatedNames().size();
        this.contrasts = IntStream.rangeClosed(1, treated == 1 ? 0 : treated)
                .mapToObj(arm -> new Census(arms.contrast(arm), Optional.empty()))
                .toList();
    }

    public void add(UsedRows used) {
        leftOut = leftOut.plus(used.screening().leftOut());
        times |= used.hasTimes();
        binaryOutcome &= !times;
        Study plain = used.plain();
        add(plain);
        if (contrasts.isEmpty()) {
            return;
        }
        Study stratified = stratified(plain, used);
        int[] armOfRow = arms(used);
        for (int arm = 1; arm <= contrasts.size(); arm++) {
            int[] own = Strata.rowsOf(stratified, armOfRow, arm);
            Census contrast = contrasts.get(arm - 1);
            contrast.add(plain.select(own));
            contrast.leftOut = contrast.leftOut.plus(used.screening().leftOut(arm, plain.rowCount() - own.length));
        }
    }

    /** Of one arm's rows and the control's. The outcome is of the same kind as in all rows. */
    public Census contrast(int arm) {
        if (contrasts.isEmpty()) {
            return this;
        }
        Census part = new Census(arms.contrast(arm), Optional.empty());
        part.merge(contrasts.get(arm - 1));
        part.lowestOutcome = lowestOutcome;
        part.highestOutcome = highestOutcome;
        part.binaryOutcome = binaryOutcome;
        part.times = times;
        part.zeros = origin() == 0 ? part.zeros : 0;
        return part;
    }

    /** Notes who has a cost in a column, where no table holds all the rows. */
    public void addCosts(UsedRows used, String column) {
        charged.merge(column, RecordedCosts.charged(used.column(column), arms(used)), (a, b) -> a | b);
    }

    /** Those bits, if they were noted. */
    Optional<Integer> charged(String column) {
        return Optional.ofNullable(charged.get(column));
    }

    /** Of one arm. */
    public OutcomeSums outcomes(int arm) {
        return outcomes[arm];
    }

    /** Of all the arms. */
    public OutcomeSums outcomes() {
        return new OutcomeSums().merge(outcomes[0]).merge(outcomes[1]);
    }

    public Optional<StrataCounts> strata() {
        return Optional.ofNullable(strata);
    }

    /** Takes all the values that a column has in the used rows, in their order. */
    public void list(String column, List<String> all) {
        values.put(column, all);
    }

    /** Those values, if they were listed. */
    Optional<List<String>> values(String column) {
        return Optional.ofNullable(values.get(column));
    }

    /** Some rows' table, in which each listed column of categories knows them all. */
    Table withAllLevels(Table part) {
        return part.withColumns(part.columns().stream()
                .map(column -> values(column.name())
                        .filter(all -> column.isCategorical())
                        .map(all -> Levels.recode(column, all))
                        .orElse(column))
                .toList());
    }

    private void add(Study study) {
        double[] treatment = study.treatment();
        double[] outcome = study.outcome();
        double[] given = study.weights();
        for (int row = 0; row < treatment.length; row++) {
            int arm = (int) treatment[row];
            rows[arm]++;
            outcomes[arm].add(outcome[row], given[row]);
            lowestOutcome = Math.min(lowestOutcome, outcome[row]);
            highestOutcome = Math.max(highestOutcome, outcome[row]);
            binaryOutcome &= outcome[row] == 0 || outcome[row] == 1;
            zeros += outcome[row] == 0 ? 1 : 0;
            if (study.isWeighted()) {
                BigDecimal weight = new BigDecimal(given[row]);
                weights[arm] = weights[arm].add(weight);
                squaredWeights = squaredWeights.add(weight.pow(2));
                largestWeight = Math.max(largestWeight, given[row]);
            }
        }
    }

    public void merge(Census other) {
        Arrays.setAll(rows, arm -> rows[arm] + other.rows[arm]);
        Arrays.setAll(weights, arm -> weights[arm].add(other.weights[arm]));
        leftOut = leftOut.plus(other.leftOut);
        largestWeight = Math.max(largestWeight, other.largestWeight);
        lowestOutcome = Math.min(lowestOutcome, other.lowestOutcome);
        highestOutcome = Math.max(highestOutcome, other.highestOutcome);
        binaryOutcome &= other.binaryOutcome;
        zeros += other.zeros;
        times |= other.times;
        IntStream.range(0, 2).forEach(arm -> outcomes[arm].merge(other.outcomes[arm]));
        other.charged.forEach((column, bits) -> charged.merge(column, bits, (a, b) -> a | b));
        IntStream.range(0, contrasts.size()).forEach(k -> contrasts.get(k).merge(other.contrasts.get(k)));
        squaredWeights = squaredWeights.add(other.squaredWeights);
    }

    /** Any used rows' arms, outcomes, clusters and weights. A power of two brings the weights near 1, rounding none. */
    public Study design(UsedRows used) {
        Study study = used.plain();
        if (origin() != 0) {
            double[] outcome = study.outcome();
            study = study.withOutcome(Vectors.of(outcome.length, row -> outcome[row] - origin()));
        }
        if (study.isWeighted()) {
            double[] given = study.weights();
            study = study.withWeights(
                    Vectors.of(given.length, row -> Math.scalb(given[row], -Math.getExponent(largestWeight))));
        }
        Study stratified = stratified(study, used);
        if (strata != null) {
            // Only the strata of one machine's rows can be kept whole.
            return used.clusters().map(stratified::withClusters).orElse(stratified);
        }
        return used.clusters()
                .map(ids -> Strata.withClusters(stratified, ids, arms(used)))
                .orElseGet(() -> Strata.withoutClusters(stratified, arms(used)));
    }

    private Study stratified(Study study, UsedRows used) {
        return strata != null
                ? strata.stratify(study, used)
                : used.strata().map(study::withStrata).orElse(study);
    }

    private static int[] arms(UsedRows used) {
        return Arrays.stream(used.arms()).mapToInt(arm -> (int) arm).toArray();
    }

    public Arms arms() {
        return arms;
    }

    public long read() {
        return used() + leftOut.total();
    }

    public long used() {
        return rows[0] + rows[1];
    }

    /** The used rows in an arm. */
    public long rows(int arm) {
        return rows[arm];
    }

    public LeftOut leftOut() {
        return leftOut;
    }

    /** The treated arm's share of the used rows' weight. */
    public double treatedShare() {
        return largestWeight == 0 ? (double) rows[1] / used() : ratio(weights[1], weights[0].add(weights[1]));
    }

    /** What {@link #design} takes from outcomes that differ only in their later digits. */
    public double origin() {
        return !times && !hasConstantOutcome() && highestOutcome - lowestOutcome < 1e-5 * Math.abs(lowestOutcome)
                ? lowestOutcome
                : 0;
    }

    /** Whether the outcome is 0 or 1, or mostly 0, so that a subgroup may have next to no other values. */
    public boolean hasEvents() {
        return binaryOutcome || (!times && 2 * zeros > used());
    }

    /** Kish's: how many rows of equal weight would be as precise. */
    public double effectiveRows() {
        return largestWeight == 0
                ? (double) used()
                : ratio(weights[0].add(weights[1]).pow(2), squaredWeights);
    }

    /** The heaviest row's share of a mean's variance; 0 without weights. */
    public double dominance() {
        return largestWeight == 0 ? 0 : ratio(new BigDecimal(largestWeight).pow(2), squaredWeights);
    }

    private static double ratio(BigDecimal part, BigDecimal whole) {
        return part.divide(whole, MathContext.DECIMAL128).doubleValue();
    }

    /** False too if the outcomes are analysed from another {@link #origin}. */
    public boolean hasNoNegativeOutcome() {
        return lowestOutcome >= 0 && origin() == 0;
    }

    public boolean hasBinaryOutcome() {
        return binaryOutcome;
    }

    public boolean hasConstantOutcome() {
        return highestOutcome - lowestOutcome <= 8 * Math.ulp(highestOutcome);
    }
}
