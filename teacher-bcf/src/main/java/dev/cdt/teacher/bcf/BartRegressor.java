package dev.cdt.teacher.bcf;

import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Regressor;
import dev.cdt.learn.bart.AdditiveTrees;
import dev.cdt.learn.plugin.DeclaredPlugin;
import java.io.Serializable;

/** Bayesian additive regression trees (Chipman, George and McCulloch 2010): the mean of some short chains. */
public final class BartRegressor extends DeclaredPlugin implements Regressor {
    private static final Option<Integer> TREES = Option.integer("trees", 80, 1, 10_000, "Trees in the sum.");
    private static final Option<Integer> CHAINS = Option.integer("chains", 3, 1, 256, "Independent chains.");
    private static final Option<Integer> SWEEPS =
            Option.integer("sweeps", 500, 2, 10_000_000, "Draws in each chain, of which the first half is discarded.");

    private record Mean(AdditiveTrees trees) implements Model, Serializable {
        @Override
        public double[] predict(Table covariates) {
            return trees.predict(covariates)[0];
        }
    }

    public BartRegressor() {
        super("bart", "Bayesian additive regression trees", anyRows(), TREES, CHAINS, SWEEPS);
    }

    @Override
    public Model fit(Sample sample, Context context) {
        AdditiveTrees.Plan plan =
                new AdditiveTrees.Plan(context.get(TREES), 0, context.get(CHAINS), context.get(SWEEPS));
        return new Mean(AdditiveTrees.fit(sample, new double[sample.rowCount()], plan, context));
    }
}
