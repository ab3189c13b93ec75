package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The subgroup that is clearly best, with its effect corrected for having been picked as such. See {@link Truncation}. */
public record Winner(int index, Bounds conditional, Bounds hybrid) {
    /** For estimates from rows that had no say in the groups. */
    static Optional<Winner> among(List<Estimate> estimates, double[][] correlation, boolean highIsBest) {
        Recipe.Leeway free = new Recipe.Leeway(
                Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, StrictMath.log(estimates.size()), 0);
        return among(estimates, correlation, highIsBest, g -> new Searched(estimates.get(g), free));
    }

    /**
     * Empty near a tie: unless the winner's lead over each rival has an interval above 0.
     *
     * @param estimates as they are reported
     * @param searched each one before any correction, so that the winner is corrected for the search as well
     */
    static Optional<Winner> among(
            List<Estimate> estimates, double[][] correlation, boolean highIsBest, IntFunction<Searched> searched) {
        int sign = highIsBest ? 1 : -1;
        int best = IntStream.range(0, estimates.size())
                .reduce((a, b) -> sign * estimates.get(b).effect()
                                > sign * estimates.get(a).effect()
                        ? b
                        : a)
                .orElseThrow();
        Estimate winner = estimates.get(best);
        double worse = Double.POSITIVE_INFINITY;
        double better = Double.POSITIVE_INFINITY;
        for (int g : Vectors.rowsWhere(estimates.size(), rival -> rival != best)) {
            // Shared clusters never shorten the margin, so that a reader can see the lead in the table.
            Bounds lead = Bounds.of(Reported.difference(winner, estimates.get(g), Math.min(0, correlation[best][g])));
            double spare = highIsBest ? lead.lower() : -lead.upper();
            if (!(spare > 0)) {
                return Optional.empty();
            }
            // A correlated rival moves with the winner by this slope, which shifts the point where the lead would be
            // lost.
            double slope = correlation[best][g] * estimates.get(g).standardError() / winner.standardError();
            if (slope < 1) {
                worse = Math.min(worse, spare / (1 - slope));
            } else if (slope > 1) {
                better = Math.min(better, spare / (slope - 1));
            }
        }
        Searched won = searched.apply(best).within(highIsBest ? worse : better, highIsBest ? better : worse);
        Bounds hybrid = won.bounds();
        Bounds conditional = won.truncation().conditional();
        // Where the lead only just suffices, the conditional interval holds but its median can be anywhere.
        boolean plausible = conditional.estimate() >= hybrid.lower() && conditional.estimate() <= hybrid.upper();
        return Optional.of(new Winner(
                best,
                plausible ? conditional : new Bounds(Double.NaN, conditional.lower(), conditional.upper()),
                hybrid));
    }
}
