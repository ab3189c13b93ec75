package dev.cdt.report;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.SourcedTable;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Results of real analyses of simulated studies, one for each shape that a report must handle. */
enum Example {
    NO_SUBGROUPS(() -> fit(study(600, x -> 1), Cdt.builder().set("validation.level", "0.001"))),
    FOUR(() -> fit(study(1200, Example::twoSteps), Cdt.builder().set("validation.maxSubgroups", "4"))),
    MANY(() -> fit(
            study(3000, x -> x[0] + x[1] + x[2]),
            Cdt.builder().recipe("paper").set("cart.cp", "0.0005").set("cart.prune", "none"))),
    RULES(() -> fit(study(600, Example::twoSteps), Cdt.builder().student("rulefit"))),
    OBSERVATIONAL(() -> observational("validated")),
    WHOLE(() -> fit(study(500, Example::twoSteps), Cdt.builder().recipe("whole"))),
    WHOLE_RATES(() -> observational("whole")),
    TIMES(() -> times(1e6, "</title><b>t", Cdt.builder().recipe("paper").observational(true))),
    WHOLE_TIMES(() -> times(12, "months", Cdt.builder().recipe("whole").estimand("survival"))),
    ONE_COVARIATE(() -> fit(
            Table.ofRows(
                    Arrays.stream(study(100, x -> 0))
                            .map(row -> Arrays.copyOfRange(row, 2, 5))
                            .toArray(double[][]::new),
                    "x",
                    "z",
                    "y"),
            "y",
            Cdt.builder().recipe("whole"))),
    CROWD(() -> Edits.withCovariates(NO_SUBGROUPS.result(), 500)),
    SPARSE(Example::sparse),
    FOREIGN(() -> renamed(
            "治療開始前の収縮期血圧の三回測定の平均値（ミリメートル水銀柱）",
            Example.HEBREW,
            "Продолжительность_предшествующей_терапии_в_днях_до_включения",
            "التغير في ضغط الدم الانقباضي")),
    MARKUP(() -> renamed(
            Example.SCRIPT, "\"'></text></svg><img src=/leak>", "a\u0000b\uFFFF\uD800\u202E]]>&amp;", "</title><b>y")),
    WIDE(() -> renamed("WMW%@".repeat(12), "ЩЖЮшщжюæœ".repeat(8), "+=#<>~^0".repeat(9), "OQDGHNw&".repeat(9))),
    POLICY(() -> fit(study(900, x -> 2 * x[0]), Cdt.builder().policy(true).cost(0.5))),
    ARMS(() -> arms(Cdt.builder().observational(true).policy(true).budget(0.6), "b", "c")),
    ODD_ARMS(() -> arms(Cdt.builder().policy(true), Example.SCRIPT, Example.HEBREW, "WMW%@".repeat(12))),
    ARMS_TIMES(Example::armsWithTimes),
    ARMS_RULES(() -> arms(Cdt.builder().student("rulefit").set("rulefit.trees", "30"), "b", "c")),
    UNKNOWNS(() -> withoutFigures(FOUR.result())),
    HUGE(() -> scaled(1e9)),
    TINY(() -> scaled(1e-9));

    static final String HEBREW = "גיל המטופל (שנים)";
    static final String SCRIPT = "<script>document.title='run'</script>";

    private static final Map<Example, Result> RESULTS = new HashMap<>();
    private static final Set<String> FIGURES = Set.of(
            "estimate",
            "se",
            "lower",
            "upper",
            "treatedMean",
            "controlMean",
            "heterogeneity",
            "best",
            "ssi",
            "rmse",
            "rSquared",
            "mean",
            "sd",
            "median");

    @SuppressWarnings("ImmutableEnumChecker")
    private final Supplier<Result> analysis;

    Example(Supplier<Result> analysis) {
        this.analysis = analysis;
    }

    Result result() {
        if (!RESULTS.containsKey(this)) {
            RESULTS.put(this, analysis.get());
        }
        return RESULTS.get(this);
    }

    private static double twoSteps(double[] x) {
        return (x[0] > 0 ? 4 : 0) + (x[1] > 0 ? 3 : 0) - 2;
    }

    /** Covariates x1 to x3, treatment z and outcome y. */
    private static double[][] study(int size, ToDoubleFunction<double[]> effect) {
        SplittableRandom random = new SplittableRandom(1);
        double[][] rows = new double[size][5];
        for (double[] row : rows) {
            Arrays.setAll(row, j -> random.nextGaussian());
            row[3] = random.nextInt(2);
            row[4] += row[3] * effect.applyAsDouble(row);
        }
        return rows;
    }

    private static Result observational(String recipe) {
        SplittableRandom random = new SplittableRandom(2);
        double[][] rows = study(1500, x -> 0);
        for (double[] row : rows) {
            row[3] = random.nextDouble() < 1 / (1 + Math.exp(-row[1] / 2)) ? 1 : 0;
            row[4] = random.nextDouble() < 0.25 + (row[0] > 0 ? 0.6 * row[3] : 0) ? 1 : 0;
        }
        return fit(rows, Cdt.builder().recipe(recipe).observational(true));
    }

    private static Result times(double unit, String outcome, Cdt.Builder builder) {
        SplittableRandom random = new SplittableRandom(3);
        double[][] rows = study(800, x -> 0);
        for (double[] row : rows) {
            double due = random.nextExponential() * (row[0] > 0 && row[3] == 1 ? 5 : 1);
            double lost = 4 * random.nextDouble();
            row[2] = due < lost ? 1 : 0;
            row[4] = unit * Math.min(due, lost);
        }
        return fit(Table.ofRows(rows, "x1", "x2", "died", "z", outcome), outcome, builder.event("died"));
    }

    /** Against the control "a", the arms' effects go by turns with x1 and x2. */
    private static Result arms(Cdt.Builder builder, String... names) {
        double[][] rows = study(900, x -> 0);
        String[] arms = new String[rows.length];
        for (int row = 0; row < rows.length; row++) {
            int arm = row % (names.length + 1);
            arms[row] = arm == 0 ? "a" : names[arm - 1];
            rows[row][4] += arm == 0 ? 0 : rows[row][arm % 2] > 0 ? 3 : -2;
        }
        Table table = Table.ofRows(rows, "x1", "x2", "x3", "z", "y");
        return fit(
                Table.of(table.column("x1"), table.column("x2"), Column.categorical("z", arms), table.column("y")),
                "y",
                builder.control("a").arms("all").set("nuisance.folds", "2"));
    }

    /** Arm b delays the event where x1 is positive, and arm c where it is negative. */
    private static Result armsWithTimes() {
        SplittableRandom random = new SplittableRandom(4);
        double[][] rows = study(1200, x -> 0);
        for (double[] row : rows) {
            row[3] = random.nextInt(3);
            double due = random.nextExponential() * (row[3] == (row[0] > 0 ? 1 : 2) ? 5 : 1);
            double lost = 4 * random.nextDouble();
            row[2] = due < lost ? 1 : 0;
            row[4] = 12 * Math.min(due, lost);
        }
        return fit(
                Table.ofRows(rows, "x1", "x2", "died", "z", "months"),
                "months",
                Cdt.builder()
                        .event("died")
                        .control("0")
                        .arms("all")
                        .policy(true)
                        .set("nuisance.folds", "2"));
    }

    /** Many categories, one of a single row, and a number that is missing in one row. */
    private static Result sparse() {
        double[][] rows = study(400, Example::twoSteps);
        rows[0][0] = Double.NaN;
        String[] sites = IntStream.range(0, rows.length)
                .mapToObj(row -> "St Wolfgang's Memorial " + row % 14)
                .toArray(String[]::new);
        String[] kinds = IntStream.range(0, rows.length)
                .mapToObj(row -> row == 0 ? "rare" : row % 2 == 0 ? "a and b" : "<c>")
                .toArray(String[]::new);
        Table table = Table.ofRows(rows, "d", "x2", "x3", "z", "y");
        return fit(
                Table.of(
                        table.column("d"),
                        Column.categorical("site", sites),
                        Column.categorical("kind", kinds),
                        table.column("z"),
                        table.column("y")),
                "y",
                Cdt.builder());
    }

    private static Result scaled(double unit) {
        double[][] rows = study(500, Example::twoSteps);
        Arrays.stream(rows).forEach(row -> row[4] *= unit);
        return fit(rows, Cdt.builder());
    }

    private static Result renamed(String first, String second, String third, String outcome) {
        Table table = Table.ofRows(study(800, Example::twoSteps), first, second, third, "z", outcome);
        record Input(Table table, Map<String, String> source, List<String> warnings) implements SourcedTable {}
        return analysis(outcome, Cdt.builder())
                .fit(new Input(table, Map.of("command", "cdt fit  '" + first + "' " + second), List.of(first)));
    }

    private static Result fit(double[][] rows, Cdt.Builder builder) {
        return fit(Table.ofRows(rows, "x1", "x2", "x3", "z", "y"), "y", builder);
    }

    private static Result fit(Table table, String outcome, Cdt.Builder builder) {
        return analysis(outcome, builder).fit(table);
    }

    private static Cdt analysis(String outcome, Cdt.Builder builder) {
        return builder.outcome(outcome)
                .treatment("z")
                .set("grf.trees", "100")
                .bootstraps(5)
                .build();
    }

    private static Result withoutFigures(Result result) {
        return Result.fromDocument(blank(result.toDocument()));
    }

    private static Map<String, Object> blank(Map<?, ?> object) {
        Map<String, Object> copy = new LinkedHashMap<>();
        object.forEach((key, value) -> copy.put((String) key, FIGURES.contains(key) ? null : blankValue(value)));
        return copy;
    }

    private static Object blankValue(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(Example::blankValue).toList();
        }
        return value instanceof Map<?, ?> object ? blank(object) : value;
    }
}
