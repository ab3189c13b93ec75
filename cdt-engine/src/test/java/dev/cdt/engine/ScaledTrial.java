package dev.cdt.engine;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** Simulated trials with strong risk factors, in which the effect on some scale is what the caller says. */
enum ScaledTrial {
    RATIO,
    ODDS,
    HAZARD,
    INSTRUMENT;

    /** For {@link #simulate}. */
    Cdt.Builder analysis() {
        Cdt.Builder builder = Analyses.quick()
                .covariates("x1", "x2", "x3", "x4")
                .bootstraps(0)
                .set("grf.trees", "50")
                .set("nuisance.folds", "4");
        return switch (this) {
            case RATIO, ODDS -> builder.scale(name().toLowerCase(Locale.ROOT));
            case HAZARD -> builder.scale("hazard").event("died");
            case INSTRUMENT -> builder.treatment("took").instrument("z");
        };
    }

    /** As the effects are given: a ratio's logarithm, or the effect on those who comply. */
    double held(double reported) {
        return this == INSTRUMENT ? reported : Math.log(reported);
    }

    /**
     * Risk, and compliance, rise with x3 and x4. Three rows make a household, and there are four sites.
     *
     * @param design any of "clusters", "strata", "confounded" and "arms"; a second arm has the opposite effect
     */
    Table simulate(long seed, int rows, ToDoubleFunction<double[]> effect, String design) {
        SplittableRandom random = Seed.of(seed).random();
        List<String> names = List.of("x1", "x2", "x3", "x4", "household", "site", "w", "z", "took", "y", "died");
        double[][] table = new double[rows][];
        int arm = 0;
        double shared = 0;
        for (int row = 0; row < rows; row++) {
            double[] x = Vectors.of(4, j -> random.nextGaussian());
            int site = row / 3 % 4;
            boolean clustered = design.equals("clusters");
            if (!clustered || row % 3 == 0) {
                double chance = design.equals("strata")
                        ? 0.3 + 0.13 * site
                        : design.equals("confounded") ? expit(0.6 * x[2]) : 0.5;
                arm = design.equals("arms") ? random.nextInt(3) : random.nextDouble() < chance ? 1 : 0;
                shared = clustered ? 0.3 * random.nextGaussian() : 0;
            }
            double risk = x[2] + 0.6 * x[3] + shared + (design.equals("strata") ? 0.3 * site : 0);
            double own = arm == 0 ? 0 : (3 - 2 * arm) * effect.applyAsDouble(x);
            double hidden = random.nextGaussian();
            boolean took = hidden > 1.5 || (arm > 0 && hidden > -0.9 * x[2]);
            double due = random.nextExponential() / Math.exp(risk + own);
            double followed = random.nextDouble(0.5, 4);
            double outcome = switch (this) {
                case RATIO -> 10 * Math.exp(0.4 * risk + own) + 3 * random.nextGaussian();
                case ODDS -> random.nextDouble() < expit(risk - 0.8 + own) ? 1 : 0;
                case HAZARD -> Math.min(due, followed);
                case INSTRUMENT ->
                    risk
                            + hidden
                            + (!took ? 0 : arm == 0 || hidden > 1.5 ? effect.applyAsDouble(x) : own)
                            + random.nextGaussian();
            };
            table[row] = new double[] {
                x[0],
                x[1],
                x[2],
                x[3],
                Math.floor(row / 3.0),
                site,
                random.nextDouble(0.5, 2),
                arm,
                took ? 1 : 0,
                outcome,
                due < followed ? 1 : 0
            };
        }
        // What is not of this trial's kind is left out, so that no check sees it.
        return Table.of(Table.ofRows(table, names.toArray(String[]::new)).columns().stream()
                .filter(column -> (this == HAZARD || !column.name().equals("died"))
                        && (this == INSTRUMENT || !column.name().equals("took")))
                .toList());
    }

    private static double expit(double logOdds) {
        return 1 / (1 + Math.exp(-logOdds));
    }
}
