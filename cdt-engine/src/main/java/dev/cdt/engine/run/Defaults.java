package dev.cdt.engine.run;

import java.util.List;

/** The preset of an analysis. Beside the recipes' own presets, no other part of the engine knows a plugin by its id. */
public final class Defaults {
    public static final String RECIPE = "validated";

    /** The stack of all teachers that are affordable. */
    public static final String STACK = "stack";

    /** The stack of {@link #QUICK_TEACHERS}. */
    public static final String TEACHER = "quick-stack";

    /** One for steps and corners, which is the paper's own, and one for trends. The first alone is enough. */
    public static final List<String> QUICK_TEACHERS = List.of("grf", "rridge");

    public static final String STUDENT = "cart";
    public static final String ESTIMATOR = "aipw";
    public static final double HOLDOUT = 0.3;

    /** The paper's four, which "auto" chooses among. The first is the quickest. */
    public static final List<String> AUTO_TEACHERS = List.of("grf", "bcf", "rboost", "rspline");

    /** The teacher that runs the files of --script. */
    public static final String SCRIPT_TEACHER = "script";

    private Defaults() {}
}
