package dev.cdt.sim.preset;

import dev.cdt.api.InputException;
import dev.cdt.sim.baseline.Baseline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The paper's experiments, and the studies of whether recipe "validated" and the inference can be trusted. */
public final class Presets {
    public static final List<String> ACCURACY =
            List.of("f1", "tp", "fp", "subgroups", "threshold_rmse_x1", "threshold_rmse_x2", "effect_rmse");
    public static final List<String> BENCHTM = words("benchtm-step benchtm-line benchtm-and benchtm-or");
    public static final List<String> BENCHTM_NULL =
            words("benchtm-null-step benchtm-null-line benchtm-null-and benchtm-null-or");

    public static final List<String> DIFFUSE = words("risk dense markers corner3");
    public static final List<String> NIE_WAGER = words("nie-wager-a nie-wager-b nie-wager-c nie-wager-d");

    /** The least mean squared errors in Nie and Wager's tables, for 500 rows. */
    public static final Map<String, Double> RECORDS =
            Map.of("nie-wager-a", 0.06, "nie-wager-b", 0.10, "nie-wager-c", 0.03, "nie-wager-d", 0.32);

    private static final List<String> SHAPES = List.of("and", "additive", "or");
    private static final List<String> FIVE_PVES = cross(SHAPES, "pve", "0.2 0.4 0.6 0.8 1");
    private static final List<String> THREE_PVES = cross(SHAPES, "pve", "0.2 0.6 1");

    private static final String PAPER = "recipe=paper";
    private static final String FOREST = "grf:" + PAPER;
    private static final String DEFAULT = "quick-stack";
    private static final String WHOLE = DEFAULT + ":recipe=whole";
    private static final List<String> TREE_TEACHERS = with(words("grf bcf rboost"), PAPER);
    private static final List<String> TEACHERS = with(words("grf bcf rboost rspline"), PAPER);
    private static final List<String> EVERY_METHOD = join(TEACHERS, Baseline.IDS, List.of(DEFAULT));
    private static final List<String> RECIPES = List.of(DEFAULT, FOREST, "dr-cart");
    private static final List<String> NULLS = join(
            words("constant"),
            words("constant:p=50 constant:outcome=binary constant:noise=lognormal constant:treated=0.2"),
            words("constant:clusters=50 constant:confounding=1"));

    private static final List<String> COVERAGE = words(
            "coverage split_coverage split_width best_hybrid_coverage best_conditional_coverage best_naive_coverage overall_coverage");
    private static final List<String> STABILITY = words("ssi_1 ssi_2 ssi_3 ssi_4 effect_rmse");

    private static final List<Preset> ALL = join(overview(), paper(), trust(), detection(), survival());

    private Presets() {}

    public static List<Preset> all() {
        return ALL;
    }

    public static Preset named(String name) {
        return ALL.stream()
                .filter(preset -> preset.name().equals(name))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                        "preset", name, ALL.stream().map(Preset::name).toList()));
    }

    private static List<Preset> overview() {
        return List.of(
                new Preset(
                        "smoke",
                        "A check that everything runs",
                        2,
                        words("additive:n=200 constant:n=200"),
                        words(
                                "grf:grf.trees=100 grf:recipe=paper:grf.trees=100 causal-tree ols lasso-interacted dr-cart"),
                        ACCURACY),
                new Preset(
                        "quick",
                        "A first look, in about a minute",
                        20,
                        THREE_PVES,
                        join(RECIPES, words("causal-tree ols lasso-interacted")),
                        ACCURACY),
                new Preset(
                        "reference",
                        "The paper's recipe as its R package runs it, and as cdt reports it",
                        100,
                        join(words("constant"), THREE_PVES),
                        List.of(FOREST + ":merge=false", FOREST),
                        words("f1 tp fp subgroups any_split effect_rmse")));
    }

    private static List<Preset> paper() {
        List<String> depthTwo =
                with(join(TEACHERS, words("virtual-twins")), "cart.maxDepth=2:cart.prune=none:cart.cp=0");
        List<String> ruleFits = cross(
                cross(List.of(FOREST + ":student=rulefit"), "rulefit.linear", "false true"), "rulefit.depth", "2 3");
        return List.of(
                new Preset("main", "The paper's main comparison", 500, FIVE_PVES, EVERY_METHOD, ACCURACY),
                new Preset(
                        "cate-only",
                        "The same without covariate effects",
                        500,
                        with(FIVE_PVES, "baseline=none"),
                        EVERY_METHOD,
                        ACCURACY),
                new Preset(
                        "growing-n",
                        "Do trees grow with the sample?",
                        100,
                        cross(SHAPES, "n", "250 500 1000 2000 4000"),
                        EVERY_METHOD,
                        ACCURACY),
                new Preset(
                        "correlated",
                        "A moderator correlated with a prognostic covariate",
                        100,
                        cross(SHAPES, "rho", "0 0.1 0.3 0.5 0.7 0.9"),
                        EVERY_METHOD,
                        ACCURACY),
                new Preset(
                        "pruning",
                        "Pruned against unpruned trees",
                        500,
                        FIVE_PVES,
                        join(
                                TREE_TEACHERS,
                                words("causal-tree"),
                                with(TREE_TEACHERS, "cart.prune=none"),
                                words("causal-tree:prune=none")),
                        ACCURACY),
                new Preset(
                        "oracle-depth",
                        "Every tree cut at the true depth, 2",
                        500,
                        FIVE_PVES,
                        join(depthTwo, words("causal-tree:maxDepth=2:prune=none")),
                        ACCURACY),
                new Preset(
                        "causal-tree-cp",
                        "The causal tree's complexity parameter",
                        500,
                        FIVE_PVES,
                        join(
                                List.of(FOREST),
                                cross(words("causal-tree:folds=10"), "cp", "0.3 0.1 0.03 0.01 0.001 0.0001 0.00001 0")),
                        words("subgroups f1 tp fp")),
                new Preset(
                        "crossfits",
                        "Rboost with repeated cross-fitting",
                        100,
                        THREE_PVES,
                        join(
                                List.of("rboost:" + PAPER),
                                cross(
                                        List.of("rboost:crossfit.always=true:" + PAPER),
                                        "crossfit.repeats",
                                        "1 5 10 100")),
                        ACCURACY),
                new Preset(
                        "rulefit",
                        "RuleFit against CART as the student",
                        100,
                        FIVE_PVES,
                        join(List.of(FOREST), ruleFits),
                        ACCURACY),
                new Preset(
                        "stability",
                        "SSI against accuracy",
                        500,
                        THREE_PVES,
                        with(join(TEACHERS, words("causal-tree")), "bootstraps=100"),
                        STABILITY),
                new Preset(
                        "threshold",
                        "SSI with a single true threshold",
                        100,
                        cross(words("threshold:baseline=none"), "pve", "0.2 0.6 1"),
                        with(join(TEACHERS, List.of("rlasso:" + PAPER)), "bootstraps=100"),
                        words("ssi_1 threshold_rmse_x1 effect_rmse")),
                new Preset(
                        "selection",
                        "How often each teacher is selected",
                        30,
                        words("additive"),
                        List.of("grf+bcf+rboost+rspline:" + PAPER, "grf+bcf+rboost+rspline"),
                        words("selected_* f1 effect_rmse")),
                new Preset(
                        "timing",
                        "Processor time of one fit",
                        10,
                        cross(words("additive"), "n", "500 1000 2000 5000"),
                        EVERY_METHOD,
                        words("cpu_seconds")));
    }

    private static List<Preset> trust() {
        List<String> findings = words("detected any_split subgroups effect_rmse");
        List<String> accuracy = words("f1 fp subgroups effect_rmse coverage");
        return List.of(
                new Preset(
                        "null",
                        "Subgroups reported when the effect is constant",
                        200,
                        NULLS,
                        List.of(DEFAULT, WHOLE),
                        findings),
                new Preset(
                        "null-teachers",
                        "The same on the plain case, for other teachers and rivals",
                        100,
                        words("constant"),
                        join(
                                words(
                                        "grf rridge gp bcf rboost rspline rlasso s-learner t-learner x-learner dr-learner stack quick-stack:student=rulefit"),
                                List.of(FOREST),
                                Baseline.IDS),
                        findings),
                new Preset(
                        "accuracy",
                        "Recipes validated and whole against recipe paper",
                        200,
                        THREE_PVES,
                        join(RECIPES, List.of(WHOLE)),
                        accuracy),
                new Preset(
                        "nonlinear",
                        "The same with a non-linear baseline",
                        200,
                        with(THREE_PVES, "baseline=nonlinear"),
                        RECIPES,
                        accuracy),
                new Preset(
                        "hard-baselines",
                        "The same with baselines that the outcome model has no terms for",
                        200,
                        cross(THREE_PVES, "baseline", "ridges three-way"),
                        RECIPES,
                        accuracy),
                new Preset(
                        "coverage",
                        "Coverage of 95% intervals, in trials and under confounding",
                        200,
                        join(
                                SHAPES,
                                with(SHAPES, "confounding=1"),
                                words("additive:clusters=50 additive:confounding=1:baseline=nonlinear")),
                        List.of(DEFAULT, FOREST, WHOLE),
                        COVERAGE),
                new Preset(
                        "null-test",
                        "Size of the heterogeneity test",
                        1000,
                        NULLS,
                        cross(List.of(FOREST), "estimator", "dim aipw"),
                        join(words("null_rejection"), COVERAGE)),
                new Preset(
                        "few-events",
                        "Intervals and tests when 10% or 1% have the event",
                        400,
                        words(
                                "constant:outcome=binary and:outcome=binary:n=2000 constant:outcome=binary:risk=0.1:n=2000 and:outcome=binary:risk=0.1:n=2000"),
                        join(cross(List.of(FOREST), "estimator", "dim aipw"), List.of(DEFAULT, WHOLE)),
                        join(words("detected null_rejection"), COVERAGE)));
    }

    private static List<Preset> detection() {
        List<String> methods = List.of(DEFAULT, WHOLE);
        List<String> metrics =
                words("detected top_is_moderator any_split split_coverage split_width effect_rmse agreement");
        return List.of(
                new Preset("benchtm", "The strong scenarios of benchtm; needs --data", 150, BENCHTM, methods, metrics),
                new Preset(
                        "benchtm-null",
                        "The same with a constant effect; needs --data",
                        150,
                        BENCHTM_NULL,
                        methods,
                        metrics),
                new Preset(
                        "diffuse",
                        "Effects that follow risk, or are spread over many covariates",
                        400,
                        DIFFUSE,
                        List.of(DEFAULT),
                        words("detected any_split stopped teacher_mse gain calibration")),
                new Preset(
                        "teachers",
                        "Each teacher's accuracy on Nie and Wager's setups",
                        20,
                        NIE_WAGER,
                        words(
                                "grf rridge gp bcf rboost rspline rlasso s-learner t-learner x-learner dr-learner quick-stack stack"),
                        words("teacher_mse over_records gain calibration stopped"),
                        "paper"),
                new Preset(
                        "shapes",
                        "A U-shaped effect, and an interaction with no marginal effect",
                        200,
                        words("u:pve=0.15 interaction:pve=0.3"),
                        methods,
                        metrics));
    }

    private static List<Preset> survival() {
        List<String> trials = cross(
                cross(cross(words("survival"), "hazards", "proportional crossing"), "censored", "0.3 0.6"),
                "n",
                "500 2000");
        return List.of(
                new Preset(
                        "survival",
                        "Coverage with censored times to an event",
                        400,
                        trials,
                        List.of(DEFAULT),
                        words("coverage split_coverage overall_coverage detected any_split")),
                new Preset(
                        "survival-null",
                        "False findings in them, with no effect at all",
                        400,
                        with(trials, "effect=none"),
                        List.of(DEFAULT),
                        words("detected any_split coverage overall_coverage")));
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }

    private static List<String> with(List<String> specs, String settings) {
        return specs.stream().map(spec -> spec + ":" + settings).toList();
    }

    private static List<String> cross(List<String> specs, String setting, String values) {
        return specs.stream()
                .flatMap(spec -> words(values).stream().map(value -> spec + ":" + setting + "=" + value))
                .toList();
    }

    @SafeVarargs
    private static <T> List<T> join(List<T>... lists) {
        List<T> joined = new ArrayList<>();
        for (List<T> list : lists) {
            joined.addAll(list);
        }
        return List.copyOf(joined);
    }
}
