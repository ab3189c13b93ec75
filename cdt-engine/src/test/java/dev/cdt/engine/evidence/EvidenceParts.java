package dev.cdt.engine.evidence;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.List;

/** The parts of the covariate test, for the tests of this package and of the search. */
public final class EvidenceParts {
    private EvidenceParts() {}

    /** A trial with a fair coin, whose outcome model predicts 0. */
    public static Scores unadjusted(Study study) {
        return Scores.of(study, Vectors.of(study.rowCount(), row -> 0.5), () -> new double[2][study.rowCount()]);
    }

    /** Its residuals, with everyone in one subgroup. */
    public static Residuals residuals(Study study) {
        return new Residuals(Residuals.Rows.of(unadjusted(study)), List.of(Vectors.allRows(study.rowCount())));
    }

    public static Factor factor(Column column) {
        return new Factor(column);
    }

    public static CovariateTest covariateTest(Scores scores) {
        Residuals.Rows rows = Residuals.Rows.of(scores);
        return new CovariateTest(
                scores.study().covariates(),
                factors -> AlphaWeights.of(factors, scores.predictions(0), rows),
                rows,
                Workers.of(1));
    }
}
