package dev.cdt.benchmarks;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.learn.rows.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures --arms and --policy against the truth of an {@link ArmsDesign}, which a large population stands for. */
final class DecisionStudy {
    private static final int POPULATION = 100_000;

    private final Table population;
    private final List<double[]> truth;
    private final Map<String, List<Double>> figures = new LinkedHashMap<>();

    private DecisionStudy(ArmsDesign design) {
        population = design.simulate(POPULATION, 0);
        truth = IntStream.range(0, design.arms())
                .mapToObj(arm -> population.column("true" + arm).toArray())
                .toList();
    }

    /**
     * Arguments: design, rows, first seed, trials, and then either a folder to write the trials to, or a recipe, a student
     * and any options as name=value. It prints each figure's mean, standard error and count.
     */
    public static void main(String[] args) throws IOException {
        ArmsDesign design = ArmsDesign.named(args[0]);
        int rows = Integer.parseInt(args[1]);
        int first = Integer.parseInt(args[2]);
        int trials = Integer.parseInt(args[3]);
        DecisionStudy study = new DecisionStudy(design);
        if (args.length == 5) {
            write(study.population, Path.of(args[4], "population.csv"));
            for (int seed = first; seed < first + trials; seed++) {
                write(design.simulate(rows, seed), Path.of(args[4], "trial" + seed + ".csv"));
            }
            return;
        }
        Cdt.Builder builder = Cdt.builder()
                .outcome("y")
                .treatment("z")
                .control("0")
                .arms("all")
                .policy(true)
                .exclude(IntStream.range(0, design.arms())
                        .mapToObj(arm -> "true" + arm)
                        .toArray(String[]::new))
                .observational(design.confounded())
                .recipe(args[4])
                .student(args[5])
                .bootstraps(0)
                .threads(1);
        Stream.of(args).skip(6).map(option -> option.split("=", 2)).forEach(pair -> builder.set(pair[0], pair[1]));
        for (int seed = first; seed < first + trials; seed++) {
            study.fit(builder.seed(seed).build(), design.simulate(rows, seed));
        }
        System.out.println(String.join(" ", args));
        study.figures.forEach((name, list) -> {
            double[] values = list.stream().mapToDouble(Double::doubleValue).toArray();
            double[] ones = Vectors.ones(values.length);
            double error = Math.sqrt(Vectors.variance(values, ones) / (values.length - 1));
            System.out.printf(
                    Locale.ROOT, "  %-26s %.4f (%.4f) of %d%n", name, Vectors.mean(values, ones), error, values.length);
        });
    }

    /** A check stops some sound trials by chance. The other figures are over the rest. */
    private void fit(Cdt analysis, Table trial) {
        try {
            score(analysis.fit(trial));
            add("stopped by a check", 0);
        } catch (InputException stopped) {
            add("stopped by a check", 1);
        }
    }

    private void score(Result result) {
        add("evidence found", result.evidence().orElseThrow().found() ? 1 : 0);
        add("subgroups reported", result.subgroups().size() > 1 ? 1 : 0);
        int[] everyone = Vectors.allRows(POPULATION);
        result.arms().forEach(arm -> cover("overall effects", arm.overall(), mean(arm.name(), everyone)));
        double value = 0;
        for (Subgroup subgroup : result.subgroups()) {
            int[] rows = subgroup.rule().rows(population);
            value += mean(subgroup.action().orElseThrow(), rows) * rows.length / POPULATION;
            if (result.subgroups().size() > 1) {
                subgroup.arms().forEach(arm -> cover("subgroups' effects", arm.effect(), mean(arm.arm(), rows)));
            }
        }
        Policy policy = result.policy().orElseThrow();
        cover("value", policy.value(), value);
        cover("gain", policy.gain(), value - mean(policy.single(), everyone));
        add("targeting said to pay", policy.gain().lower() > 0 ? 1 : 0);
        double best = Arrays.stream(everyone)
                .mapToDouble(
                        row -> truth.stream().mapToDouble(arm -> arm[row]).max().orElseThrow())
                .average()
                .orElseThrow();
        add("regret", best - value);
    }

    /** An interval of no width, for a policy against itself, would be covered for nothing. */
    private void cover(String name, Effect effect, double truly) {
        if (effect.standardError() != 0) {
            add(name + " covered", effect.lower() <= truly && truly <= effect.upper() ? 1 : 0);
        }
    }

    private double mean(String arm, int[] rows) {
        return Arrays.stream(Vectors.select(truth.get(Integer.parseInt(arm)), rows))
                .average()
                .orElse(0);
    }

    private void add(String name, double value) {
        figures.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
    }

    private static void write(Table table, Path file) throws IOException {
        Stream<String> rows = Arrays.stream(table.toRows())
                .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")));
        Files.write(
                file,
                Stream.concat(Stream.of(String.join(",", table.names())), rows).toList());
    }
}
