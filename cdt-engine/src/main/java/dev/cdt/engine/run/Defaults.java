package dev.cdt.engine.run;

import java.util.List;

/** The preset of an analysis. Beside the recipes' own presets, no other part of the engine knows a plugin by its id. */
public final class Defaults {
    public static final String RECIPE = "validated";
    public static final String TEACHER = "grf";
    public static final String STUDENT = "cart";
    public static final double HOLDOUT = 0.3;

    /** The paper's four, which "auto" chooses among. The first is the quickest. */
    public static final List<String> AUTO_TEACHERS = List.of("grf", "bcf", "rboost", "rspline");

    /** The teacher that runs the files of --script. */
    public static final String SCRIPT_TEACHER = "script";

    private Defaults() {}
}
