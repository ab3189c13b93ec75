package dev.cdt.benchmarks;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Measures policies under budgets and varying costs, in simulated trials of two arms with four standard normal covariates and
 * y = effect + x3 + standard normal noise. A large population stands for the truth.
 */
final class SpendingStudy {
    private static final int POPULATION = 50_000;

    /** If the cost is as paid, it is 0 for controls, and for the treated is exponential about its mean. */
    private record Design(
            String name,
            ToDoubleFunction<double[]> effect,
            ToDoubleFunction<double[]> cost,
            boolean paid,
            double budget) {}

    private static final List<Design> DESIGNS = List.of(
            new Design("step, budget", x -> x[0] > 0 ? 2 : 0.5, x -> 0.1, false, 0.2),
            new Design("constant, budget", x -> 1, x -> 0.1, false, 0.3),
            new Design("step, cost", x -> x[0] > 0 ? 2 : 0, x -> x[1] > 0 ? 4 : 0.5, false, 1),
            new Design("step, paid", x -> x[0] > 0 ? 2 : 0, x -> x[1] > 0 ? 4 : 0.5, true, 1),
            new Design("slope, paid, budget", x -> 2 + x[0], x -> StrictMath.exp(x[1] / 2), true, 0.2));

    private SpendingStudy() {}

    /** Arguments: rows, first seed and trials. */
    public static void main(String[] args) {
        int first = Integer.parseInt(args[1]);
        System.out.println("design: value covered, gain covered, share of the best value, spent; most spent");
        for (Design design : DESIGNS) {
            Table population = simulate(design, POPULATION, 0);
            double best = best(design, population);
            List<double[]> trials = IntStream.range(first, first + Integer.parseInt(args[2]))
                    .mapToObj(seed -> fit(design, Integer.parseInt(args[0]), seed))
                    .flatMap(Optional::stream)
                    .map(result -> score(result, population, best))
                    .toList();
            double[] means = Vectors.average(trials);
            System.out.printf(
                    Locale.ROOT,
                    "%s, %d trials: %.3f, %.3f, %.3f, %.3f; %.3f%n",
                    design.name(),
                    trials.size(),
                    means[0],
                    means[1],
                    means[2],
                    means[3],
                    trials.stream().mapToDouble(trial -> trial[3]).max().orElseThrow());
        }
    }

    /** Empty if a check stops the trial, as one in some hundreds is by chance. */
    private static Optional<Result> fit(Design design, int rows, int seed) {
        Cdt analysis = Cdt.builder()
                .outcome("y")
                .treatment("z")
                .exclude("net", "price")
                .policy(true)
                .cost("c")
                .budget(design.budget())
                .set("grf.trees", "100")
                .set("nuisance.folds", "2")
                .bootstraps(0)
                .threads(1)
                .seed(seed)
                .build();
        try {
            return Optional.of(analysis.fit(simulate(design, rows, seed)));
        } catch (InputException stopped) {
            return Optional.empty();
        }
    }

    private static double[] score(Result result, Table population, double best) {
        int[] treated = result.subgroups().stream()
                .filter(subgroup -> subgroup.action().orElseThrow().equals("1"))
                .flatMapToInt(subgroup -> IntStream.of(subgroup.rule().rows(population)))
                .toArray();
        int[] all = Vectors.allRows(POPULATION);
        Policy policy = result.policy().orElseThrow();
        double value = share(population, "net", treated);
        double single = policy.single().equals("1") ? policy.singleShare() * share(population, "net", all) : 0;
        return new double[] {
            covers(policy.value(), value),
            covers(policy.gain(), value - single),
            value / best,
            share(population, "price", treated) / share(population, "price", all)
        };
    }

    /** The value of treating people by their true gain for each unit of cost, while they gain and the budget lasts. */
    private static double best(Design design, Table population) {
        double[] net = population.column("net").toArray();
        double[] price = population.column("price").toArray();
        double left = design.budget() * Arrays.stream(price).sum();
        double value = 0;
        for (int row : IntStream.range(0, POPULATION)
                .boxed()
                .sorted(Comparator.comparingDouble(each -> -net[each] / price[each]))
                .toList()) {
            left -= price[row];
            value += left >= 0 ? Math.max(0, net[row]) : 0;
        }
        return value / POPULATION;
    }

    private static double share(Table population, String column, int[] rows) {
        return Arrays.stream(population.column(column).select(rows).toArray()).sum() / POPULATION;
    }

    private static double covers(Effect effect, double truth) {
        return effect.lower() <= truth && truth <= effect.upper() ? 1 : 0;
    }

    private static Table simulate(Design design, int rows, long seed) {
        SplittableRandom random = Seed.of(seed).split(design.name()).random();
        double[][] table = new double[rows][];
        for (int row = 0; row < rows; row++) {
            double[] x = Vectors.of(4, j -> random.nextGaussian());
            double z = random.nextInt(2);
            double effect = design.effect().applyAsDouble(x);
            double price = design.cost().applyAsDouble(x);
            table[row] = new double[] {
                x[0],
                x[1],
                x[2],
                x[3],
                z,
                z * effect + x[2] + random.nextGaussian(),
                design.paid() ? z * price * random.nextExponential() : price,
                effect - price,
                price
            };
        }
        return Table.ofRows(table, "x1", "x2", "x3", "x4", "z", "y", "c", "net", "price");
    }
}
