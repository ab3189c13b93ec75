package dev.cdt.teacher.grf;

import dev.cdt.api.data.Sample;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Regressor;
import dev.cdt.learn.forest.HonestForest;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The honest regression forest. */
public final class ForestRegressor implements Regressor {
    private static final ForestOptions FOREST = new ForestOptions(500);

    @Override
    public String id() {
        return "forest";
    }

    @Override
    public String description() {
        return "Honest regression forest";
    }

    @Override
    public List<Option<?>> options() {
        return FOREST.all();
    }

    @Override
    public Set<Capability> capabilities() {
        return EnumSet.of(Capability.MISSING_VALUES, Capability.CATEGORIES, Capability.WEIGHTS, Capability.CLUSTERS);
    }

    @Override
    public Model fit(Sample sample, Context context) {
        return FOREST.apply(HonestForest.regression(sample), sample.rowCount(), context)
                .fit(context);
    }
}
