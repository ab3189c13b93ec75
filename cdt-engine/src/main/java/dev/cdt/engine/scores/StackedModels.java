package dev.cdt.engine.scores;

import com.google.inject.Inject;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.engine.stage.PropensityModel;
import dev.cdt.learn.rows.Vectors;

/** The default outcome and propensity models. See {@link FoldFitter}. */
public final class StackedModels {
    /** In a trial the outcome model only lowers the noise, and more rows than this would lower it by next to nothing. */
    private static final int ENOUGH_ROWS = 200_000;

    private StackedModels() {}

    public record Outcome(Settings settings, Options options) implements OutcomeModel {
        @Inject
        public Outcome {}

        @Override
        public Fitted fit(Study rows, Context context) {
            String regressor = options.get(EngineOptions.NUISANCE_REGRESSOR);
            boolean sampled = !settings.propensitiesVary() && regressor.isEmpty() && rows.rowCount() > ENOUGH_ROWS;
            if (sampled) {
                context.note("rows", Integer.toString(ENOUGH_ROWS));
            }
            Study seen = sampled
                    ? rows.select(Vectors.sampleRows(
                            rows.rowCount(), ENOUGH_ROWS, context.seed().split("rows")))
                    : rows;
            FoldFitter fitter = new FoldFitter(seen, context, regressor, settings.propensitiesVary());
            return settings.observational() && regressor.isEmpty() ? fitter.confoundedOutcome() : fitter.outcome();
        }
    }

    public record Propensity(Options options) implements PropensityModel {
        @Inject
        public Propensity {}

        @Override
        public Model fit(Study design, Context context) {
            return new FoldFitter(design, context, options.get(EngineOptions.NUISANCE_REGRESSOR), true).propensity();
        }
    }
}
