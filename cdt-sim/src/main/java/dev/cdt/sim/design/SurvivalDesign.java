package dev.cdt.sim.design;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Option;
import dev.cdt.engine.Cdt;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.sim.notation.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Censored times to an event, on standard normal covariates. A row's hazard is constant before a turn, and after it. */
final class SurvivalDesign implements Design {
    static final String HEAD = "survival";

    private static final double HORIZON = 15;
    private static final double TURN = 10;
    private static final int CALIBRATION_ROWS = 10_000;

    private static final Option<String> EFFECT =
            Option.choice("effect", "threshold", List.of("threshold", "none"), "Who is affected: x1 > 0, or no one");
    private static final Option<String> HAZARDS = Option.choice(
            "hazards", "proportional", List.of("proportional", "crossing"), "Whether hazard ratios turn round");
    private static final Option<Double> CENSORED = Option.number("censored", 0.3, 0.01, 0.7, "Share that is censored");
    private static final Option<String> CENSORING = Option.choice(
            "censoring",
            "dropout",
            List.of("dropout", "entry"),
            "Rows drop out, or the trial ends on one date for all");
    private static final Option<String> ESTIMAND =
            Option.choice("estimand", "rmst", List.of("rmst", "survival"), "What the effect is on");
    private static final List<Option<?>> OPTIONS = List.of(
            EFFECT,
            HAZARDS,
            CENSORED,
            CENSORING,
            ESTIMAND,
            NormalDesign.ROWS,
            NormalDesign.COVARIATES,
            NormalDesign.CONFOUNDING);

    private final Spec spec;
    private final boolean affects;
    private final boolean crossing;
    private final boolean dropout;
    private final boolean restrictedMean;
    private final double confounding;

    SurvivalDesign(Spec spec) {
        spec.requireOnly("design setting", OPTIONS);
        this.spec = spec;
        affects = spec.get(EFFECT).equals("threshold");
        crossing = spec.get(HAZARDS).equals("crossing");
        dropout = spec.get(CENSORING).equals("dropout");
        restrictedMean = spec.get(ESTIMAND).equals("rmst");
        confounding = spec.get(NormalDesign.CONFOUNDING);
    }

    @Override
    public String name() {
        Map<String, String> shown = new LinkedHashMap<>();
        OPTIONS.stream()
                .filter(option -> !spec.get(option).equals(option.defaultValue()))
                .forEach(option -> shown.put(option.name(), NormalDesign.text(spec.get(option))));
        return new Spec(HEAD, shown).toString();
    }

    @Override
    public List<String> covariates() {
        return IntStream.rangeClosed(1, spec.get(NormalDesign.COVARIATES))
                .mapToObj(j -> "x" + j)
                .toList();
    }

    /** One hazard ratio gives differences that vary with risk, so the covariates of the risk moderate too. */
    @Override
    public Set<String> moderators() {
        return affects ? Set.of("x1", "x3", "x4") : Set.of();
    }

    @Override
    public Map<String, List<Double>> thresholds() {
        return affects ? Shape.THRESHOLD.thresholds() : Map.of();
    }

    @Override
    public Table draw(Seed seed) {
        double scale = followUpScale();
        SplittableRandom random = seed.random();
        List<String> names = new ArrayList<>(covariates());
        int width = names.size();
        double[][] rows = new double[spec.get(NormalDesign.ROWS)][];
        Arrays.setAll(rows, row -> person(width, random));
        for (double[] row : rows) {
            double followUp = scale * row[width + 2];
            row[width + 2] = row[width + 1] <= followUp ? 1 : 0;
            row[width + 1] = Math.min(row[width + 1], followUp);
        }
        names.addAll(List.of("treatment", "outcome", "event"));
        return Table.ofRows(rows, names.toArray(String[]::new));
    }

    @Override
    public Cdt.Builder analysis() {
        return Cdt.builder()
                .event("event")
                .horizon(HORIZON)
                .estimand(spec.get(ESTIMAND))
                .observational(confounding > 0);
    }

    @Override
    public double[] effects(Table table) {
        Column x1 = table.column("x1");
        Column x3 = table.column("x3");
        Column x4 = table.column("x4");
        return Vectors.of(table.rowCount(), row -> x1.get(row) > 0 ? gain(x3.get(row), x4.get(row)) : 0);
    }

    @Override
    public double effect(Rule rule) {
        return Population.mean(Shape.THRESHOLD, Shape.THRESHOLD::effect, rule, 0)
                * Population.mean(rule, "x3", x3 -> Population.mean(rule, "x4", x4 -> gain(x3, x4)));
    }

    /** The covariates, the arm, the time of the event, and that of censoring before it is scaled. */
    private double[] person(int width, SplittableRandom random) {
        double[] row = Vectors.of(width + 3, j -> j < width ? random.nextGaussian() : 0);
        double logOdds = confounding * (row[0] + row[2] + row[3]) / 2;
        boolean treated = random.nextDouble() < 1 / (1 + StrictMath.exp(-logOdds));
        double early = hazard(treated && row[0] > 0, row[2], row[3], false);
        double late = hazard(treated && row[0] > 0, row[2], row[3], true);
        double dose = random.nextExponential();
        row[width] = treated ? 1 : 0;
        row[width + 1] = dose < early * TURN ? dose / early : TURN + (dose - early * TURN) / late;
        row[width + 2] = dropout
                ? random.nextExponential() / StrictMath.exp(0.5 * row[2] - 0.3 * row[1] + 0.3 * row[width])
                : 0.2 + Population.normalCdf(-row[1]);
        return row;
    }

    /** What censors the given share of one large sample, which is the same in every replicate. */
    private double followUpScale() {
        SplittableRandom random = Seed.of(0).random();
        double[] needed = Vectors.of(CALIBRATION_ROWS, unused -> {
            double[] row = person(4, random);
            return row[5] / row[6];
        });
        Arrays.sort(needed);
        return needed[(int) (CALIBRATION_ROWS * (1 - spec.get(CENSORED)))];
    }

    private double hazard(boolean helped, double x3, double x4, boolean late) {
        boolean turned = crossing && late;
        double ratio = turned ? 2.5 : crossing ? 0.2 : 0.4;
        return 0.05
                * StrictMath.exp((turned ? -0.3 : 0.6) * x3 + 0.5 * (Math.abs(x4) - 0.8))
                * (affects && helped ? ratio : 1);
    }

    private double gain(double x3, double x4) {
        return affects ? expected(true, x3, x4) - expected(false, x3, x4) : 0;
    }

    private double expected(boolean helped, double x3, double x4) {
        double early = hazard(helped, x3, x4, false);
        double late = hazard(helped, x3, x4, true);
        double first = StrictMath.exp(-early * TURN);
        double second = StrictMath.exp(-late * (HORIZON - TURN));
        return restrictedMean ? (1 - first) / early + first * (1 - second) / late : first * second;
    }
}
