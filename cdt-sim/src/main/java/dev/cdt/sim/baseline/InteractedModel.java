package dev.cdt.sim.baseline;

import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Student;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.linear.Lasso;
import dev.cdt.learn.linear.LassoPath;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A regression of the outcome on x, z and xz. A covariate counts as a moderator if its interaction has p below 0.05
 * (least squares), or is not zero (the lasso, by 5-fold cross-validation).
 */
final class InteractedModel extends Baseline {
    static final String OLS = "ols";
    static final String LASSO = "lasso-interacted";

    private static final double LEVEL = 0.05;
    private static final int FOLDS = 5;
    private static final Option<String> PENALTY =
            Option.choice("penalty", "1se", List.of("1se", "min"), "As glmnet's lambda.1se or lambda.min");

    /** It encodes for itself, so as to name the user's own columns. */
    private static final Set<Capability> ENCODES = Set.of(
            Capability.CLUSTERS, Capability.IN_SAMPLE_PREDICTIONS, Capability.CATEGORIES, Capability.MISSING_VALUES);

    private @Nullable LinearEffects found;

    InteractedModel(String id) {
        super(id, ENCODES, id.equals(LASSO) ? new Option<?>[] {PENALTY} : new Option<?>[0]);
    }

    @Override
    public Optional<Student> student() {
        return Optional.of(reporting(() -> List.of(Rule.of())));
    }

    @Override
    public Optional<LinearEffects> linearEffects() {
        return Optional.ofNullable(found);
    }

    @Override
    Model fitOnce(Study study, Context context) {
        Encoding encoding = Encoding.numeric(study.covariates());
        List<String> names = encoding.apply(study.covariates()).names();
        int width = names.size();
        double[][] columns = interact(encoding.matrix(study.covariates()), study.treatment());
        double[] slopes;
        IntPredicate selected;
        if (id().equals(OLS)) {
            OrdinaryFit fit = new OrdinaryFit(columns, study.outcome());
            slopes = Vectors.of(columns.length, fit::slope);
            selected = column -> fit.p(column) < LEVEL;
        } else {
            LassoPath path = Lasso.gaussian()
                    .crossValidate(columns, study.outcome(), study.folds(FOLDS, context.seed()), context.workers());
            slopes = (context.get(PENALTY).equals("min") ? path.atMinimum() : path.atOneStandardError()).coefficients();
            selected = column -> slopes[column] != 0;
        }
        Set<String> features = IntStream.range(0, width)
                .filter(j -> selected.test(width + 1 + j))
                .mapToObj(j ->
                        encoding.restate(Condition.lessThan(names.get(j), 0.5)).feature())
                .collect(Collectors.toSet());
        Model model = table -> effects(encoding.matrix(table), Arrays.copyOfRange(slopes, width, slopes.length));
        found = new LinearEffects(features, model);
        return model.withTrainingPredictions(model.predict(study.covariates()));
    }

    private static double[][] interact(double[][] x, double[] z) {
        double[][] columns = Arrays.copyOf(x, 2 * x.length + 1);
        columns[x.length] = z;
        for (int j = 0; j < x.length; j++) {
            double[] values = x[j];
            columns[x.length + 1 + j] = Vectors.of(z.length, row -> values[row] * z[row]);
        }
        return columns;
    }

    /** The slopes are those of z and then of each xz. */
    private static double[] effects(double[][] x, double[] slopes) {
        double[] effects = Vectors.of(x[0].length, row -> slopes[0]);
        for (int j = 0; j < x.length; j++) {
            Vectors.addMultiple(effects, slopes[j + 1], x[j], 0, effects.length);
        }
        return effects;
    }
}
