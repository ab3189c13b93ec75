package dev.cdt.api.spi;

/** Something a plugin handles itself. Later releases may add capabilities, which plugins then lack by default. */
public enum Capability {
    /** Covariates may hold NaN. Otherwise the engine fills in the median and adds a column that marks the gaps. */
    MISSING_VALUES,

    /** Covariates may be categorical. Otherwise the engine turns them into 0/1 columns. */
    CATEGORIES,

    /** It honours the rows' weights. Otherwise the engine refuses to run it on weighted rows. */
    WEIGHTS,

    /**
     * It keeps clusters whole in its resampling and its standard errors. Otherwise, on clustered rows, a teacher is
     * cross-fitted by cluster, a student or regressor runs as it is, and an estimator is refused.
     */
    CLUSTERS,

    /**
     * A teacher's model has {@link Model#trainingPredictions()}, each made without the row's own outcome (out of bag or
     * out of fold). With neither this nor {@link #IN_SAMPLE_PREDICTIONS}, the engine cross-fits the teacher.
     */
    OUT_OF_SAMPLE_PREDICTIONS,

    /**
     * A teacher's model has {@link Model#trainingPredictions()} that saw the rows, but are regularised enough to be
     * distilled as they are, such as a posterior mean.
     */
    IN_SAMPLE_PREDICTIONS,

    /** An estimator corrects for confounding. Otherwise the engine warns when it is used on observational data. */
    CONFOUNDING
}
