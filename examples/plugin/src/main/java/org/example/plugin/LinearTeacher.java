package org.example.plugin;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import java.util.Arrays;
import java.util.List;

/** Regresses each row's noisy estimate of its own effect on the covariates, one covariate at a time. */
public final class LinearTeacher implements Teacher {
    private static final Option<Integer> PASSES = Option.integer("passes", 5, 1, 1000, "Passes over the covariates");

    @Override
    public String id() {
        return "mine";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(PASSES);
    }

    @Override
    public Model fit(Study study, Context context) {
        double[] y = study.outcome();
        double[] z = study.treatment();
        double[] e = context.propensities();
        double[] m = context.expectedOutcomes();
        double[] scores = new double[y.length];
        Arrays.setAll(scores, i -> (y[i] - m[i]) * (z[i] - e[i]) / (e[i] * (1 - e[i])));
        return Backfitting.fit(study.covariates(), scores, context.get(PASSES), context.workers());
    }
}
