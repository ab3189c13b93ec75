package dev.cdt.engine.scores;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.PluginHost;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.PropensityModel;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Cross-fits the outcome and propensity models on training rows. */
public record Nuisances(
        OutcomeModel outcomeModel,
        PropensityModel propensityModel,
        CrossFits crossFits,
        Options options,
        PluginHost host,
        ProgressListener listener) {
    /** A model for new rows, with out-of-fold predictions for its own. */
    public record CrossFit<M, P>(M model, P outOfFold) {}

    @Inject
    public Nuisances {}

    /** Models the outcome once the offset is taken out. The out-of-fold predictions are of what is left. */
    public CrossFit<Outcomes, double[][]> outcomes(Study training, RuleEffects offset, Seed seed) {
        Study study = offset.subtractFrom(training);
        double[][] arms = new double[2][study.rowCount()];
        List<OutcomeModel.Fitted> folds = eachFold("Modelling the outcome", study, seed, (outside, inside, own) -> {
            OutcomeModel.Fitted fold = outcomeModel.fit(study.select(outside), context(own));
            double[][] predicted = Outcomes.checked(fold, study.covariates().select(inside));
            IntStream.range(0, arms.length).forEach(arm -> Vectors.scatter(predicted[arm], inside, arms[arm]));
            return fold;
        });
        DoubleSummaryStatistics range = Arrays.stream(training.outcome()).summaryStatistics();
        Outcomes model = new Outcomes(folds, offset, range.getMin(), range.getMax());
        return new CrossFit<>(
                model, offset.addTo(model.clamp(offset.addTo(arms, study.covariates(), 1)), study.covariates(), -1));
    }

    CrossFit<List<Model>, double[]> propensities(Study training, Seed seed) {
        Study design = training.withOutcome(new double[training.rowCount()]);
        double[] outOfFold = new double[design.rowCount()];
        List<Model> folds = eachFold("Modelling the treatment", design, seed, (outside, inside, own) -> {
            Model fold = propensityModel.fit(design.select(outside), context(own));
            Vectors.scatter(Propensities.checked(fold, design.covariates().select(inside)), inside, outOfFold);
            return fold;
        });
        return new CrossFit<>(folds, outOfFold);
    }

    /** Each row's chance of a yes-or-no outcome, whatever its arm. The built-in model of the treatment serves, with the outcome in its place. */
    public double[] chancesOfTheEvent(Split split, Seed seed) {
        Study training = split.training();
        Study events = Study.of(training.covariates(), training.outcome(), new double[training.rowCount()])
                .withWeights(training.weights());
        CrossFit<List<Model>, double[]> fit = new Nuisances(
                        outcomeModel,
                        new StackedModels.Propensity(options),
                        crossFits,
                        options,
                        host,
                        (stage, done) -> listener.progress("Modelling risk", done))
                .propensities(training.isClustered() ? events.withClusters(training.clusters()) : events, seed);
        return split.join(
                fit.outOfFold(), Propensities.predict(fit.model(), split.heldOutCovariates(), host.workers()));
    }

    /** More folds let each model see more rows, which matters only when rows are few. */
    private <M> List<M> eachFold(String stage, Study study, Seed seed, CrossFits.Fit<M> fit) {
        int count = options.get(EngineOptions.NUISANCE_FOLDS);
        if (count == 1) {
            throw new InputException("Option nuisance.folds is 1. Give 2 or more, or 0 for the default.");
        }
        if (count == 0) {
            count = (long) study.rowCount() * study.covariates().columns().size() <= 20_000 ? 10 : 4;
        }
        List<M> models = crossFits.fit(study, count, seed, done -> listener.progress(stage, done), fit);
        context(seed).note("folds", Integer.toString(models.size()));
        return models;
    }

    private Context context(Seed seed) {
        return host.context("nuisance", "The outcome or propensity model").toBuilder()
                .seed(seed)
                .build();
    }
}
