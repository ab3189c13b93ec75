package dev.cdt.engine.discovery;

import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Round;

/** Huang, Tang and Kenney's: the pruned student is reported as it is. */
public final class PaperRecipe implements Recipe {
    @Override
    public Findings discover(Round first) {
        return new Findings(first, first.distil());
    }

    @Override
    public String teacher() {
        return "grf";
    }

    @Override
    public boolean screensTeachers() {
        return false;
    }

    @Override
    public String estimator(boolean propensitiesVary) {
        return propensitiesVary ? "wls" : "dim";
    }
}
