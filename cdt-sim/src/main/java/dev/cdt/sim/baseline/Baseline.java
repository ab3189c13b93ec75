package dev.cdt.sim.baseline;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.learn.plugin.DeclaredPlugin;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * A rival method. It stands in the teacher's place, so that it gets the same rows, split and honest estimates as a
 * distilled tree. Unlike an installed plugin, an instance is fitted once, on the training rows, and may remember what it found.
 */
public abstract class Baseline extends DeclaredPlugin implements Teacher {
    static final Set<Capability> IN_SAMPLE = Set.of(Capability.CLUSTERS, Capability.IN_SAMPLE_PREDICTIONS);

    public static final List<String> IDS =
            List.of(CausalTree.ID, VirtualTwins.ID, InteractedModel.OLS, InteractedModel.LASSO, ScoreTree.ID);

    private static final String NO_FOLDS = "A baseline cannot be cross-fitted. Drop crossfit.always=true.";

    private final AtomicBoolean fitted = new AtomicBoolean();

    Baseline(String id, Set<Capability> capabilities, Option<?>... options) {
        super(id, "", capabilities, options);
    }

    /** A new instance of the baseline with this id. */
    public static Baseline named(String id, Plugins plugins) {
        return switch (id) {
            case CausalTree.ID -> new CausalTree();
            case VirtualTwins.ID -> new VirtualTwins(plugins);
            case ScoreTree.ID -> new ScoreTree();
            default -> new InteractedModel(id);
        };
    }

    /** The engine asks for more fits, on parts of the rows, to score and to test a teacher. They would replace what it found. */
    @Override
    public final Model fit(Study study, Context context) {
        if (fitted.getAndSet(true)) {
            throw new InputException(NO_FOLDS);
        }
        return fitOnce(study, context);
    }

    abstract Model fitOnce(Study training, Context context);

    /** The student that hands over its own rules; empty if CART is to be grown on its predictions. */
    public Optional<Student> student() {
        return Optional.empty();
    }

    /** Its estimator, where that is not the recipe's. */
    public Optional<String> estimator() {
        return Optional.empty();
    }

    /** After the fit, a model that selects features without forming subgroups. */
    public Optional<LinearEffects> linearEffects() {
        return Optional.empty();
    }

    /** After the fit, the SSI at each depth of a method that resamples for itself; else nothing. */
    public List<Double> stability() {
        return List.of();
    }

    /** A student that ignores the predictions, and reports rules that are already found. */
    static Student reporting(Supplier<List<Rule>> leaves) {
        return new Student() {
            @Override
            public String id() {
                return "baseline-rules";
            }

            @Override
            public RuleSet fit(Sample sample, Context context) {
                return RuleSet.partition(leaves.get());
            }
        };
    }

    static Model trainingOnly(double[] predictions) {
        Model noNewRows = covariates -> {
            throw new InputException(NO_FOLDS);
        };
        return noNewRows.withTrainingPredictions(predictions);
    }
}
