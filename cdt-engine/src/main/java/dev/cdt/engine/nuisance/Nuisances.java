package dev.cdt.engine.nuisance;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.curves.CurveSearch;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.subgroups.RuleEffects;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;

/** Cross-fits the outcome and propensity models on training rows. */
public final class Nuisances {
    /** A model for new rows, with out-of-fold predictions for its own. */
    public record CrossFit<M, P>(M model, P outOfFold) {}

    private final Run run;

    @Inject
    Nuisances(Run run) {
        this.run = run;
    }

    /** Models the outcome once the offset is taken from the treated. The out-of-fold predictions are of what is left. */
    public CrossFit<OutcomeModel, Outcomes> outcomes(Study training, RuleEffects offset, Seed seed) {
        Study study = offset.subtractFrom(training);
        Folds folds = folds(study, seed);
        double[] control = new double[study.rowCount()];
        double[] effect = new double[study.rowCount()];
        List<OutcomeModel.Fold> fitted = eachFold("Modelling the outcome", study, folds, seed, (fitter, inside) -> {
            OutcomeModel.Fold fold = fitter.outcome();
            Vectors.scatter(fold.control().predict(study.covariates().select(inside)), inside, control);
            Arrays.stream(inside).forEach(row -> effect[row] = fold.effect());
            return fold;
        });
        DoubleSummaryStatistics range = Arrays.stream(training.outcome()).summaryStatistics();
        OutcomeModel model = new OutcomeModel(fitted, offset, range.getMin(), range.getMax());
        double[] offsets = offset.predict(study.covariates());
        return new CrossFit<>(
                model,
                new Outcomes(
                        Vectors.of(control.length, row -> model.clamp(control[row])),
                        Vectors.of(
                                control.length,
                                row -> model.clamp(control[row] + effect[row] + offsets[row]) - offsets[row])));
    }

    public CrossFit<PropensityModel, double[]> propensities(Study study, Seed seed) {
        double[] outOfFold = new double[study.rowCount()];
        List<Model> fitted = eachFold("Modelling the treatment", study, folds(study, seed), seed, (fitter, inside) -> {
            LassoAndResiduals fold = fitter.propensity();
            Vectors.scatter(fold.predict(study.covariates().select(inside)), inside, outOfFold);
            return fold;
        });
        return new CrossFit<>(new PropensityModel(fitted), outOfFold);
    }

    static double[] average(List<double[]> predictions) {
        double[] sums = predictions.stream().reduce(Vectors::plus).orElseThrow();
        return Vectors.of(sums.length, row -> sums[row] / predictions.size());
    }

    private <M> List<M> eachFold(
            String stage, Study study, Folds folds, Seed seed, BiFunction<FoldFitter, int[], M> fit) {
        Runnable step = run.stage(stage, folds.count());
        return run.workers().map(folds.count(), fold -> {
            M model = fit.apply(
                    new FoldFitter(run, study.select(folds.outside(fold)), seed.split(fold)), folds.inside(fold));
            step.run();
            return model;
        });
    }

    /** More folds let each model see more rows, which matters only when rows are few. */
    private Folds folds(Study study, Seed seed) {
        int count = run.get(EngineOptions.NUISANCE_FOLDS);
        if (count == 1) {
            throw new InputException("Option nuisance.folds is 1. Give 2 or more, or 0 for the default.");
        }
        if (count == 0) {
            long cells = (long) study.rowCount() * study.covariates().columns().size();
            count = cells <= 20_000 ? 10 : 4;
        }
        Folds folds = study.folds(count, seed.split("folds"));
        run.journal().note("nuisance.folds", Integer.toString(folds.count()));
        int rows = folds.outside(0).length;
        if (CurveSearch.rowsSearched(rows) < rows) {
            // Folds of clusters differ in size, and each model has its own, so only the rule is recorded.
            run.journal().note("nuisance.curveRows", CurveSearch.SAMPLING_RULE);
        }
        return folds;
    }
}
