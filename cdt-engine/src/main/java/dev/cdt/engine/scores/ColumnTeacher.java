package dev.cdt.engine.scores;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.Words;
import dev.cdt.learn.plugin.DeclaredPlugin;

/**
 * Effects that were predicted elsewhere. Only the training rows' values are read, but the engine cannot see how they
 * were made: the estimates are honest only if no held-out outcome went into them.
 */
public final class ColumnTeacher extends DeclaredPlugin implements Teacher {
    private static final Option<String> NAME = Option.column(
            "name", "Column with each training row's predicted effect, made without any held-out outcome");

    public ColumnTeacher() {
        super(
                "column",
                "Effects predicted elsewhere, read from a column",
                anyData(Capability.OUT_OF_SAMPLE_PREDICTIONS),
                NAME);
    }

    @Override
    public boolean ignoresOutcome() {
        return true;
    }

    @Override
    public boolean isConfigured(Context context) {
        return !context.get(NAME).isEmpty();
    }

    @Override
    public Model fit(Study study, Context context) {
        if (!isConfigured(context)) {
            throw new InputException("No column of predicted effects is named. Add --set column.name=COLUMN.");
        }
        Column column = study.auxiliary().column(context.get(NAME));
        if (column.kind() != Column.Kind.NUMERIC || column.hasMissing()) {
            throw new InputException("Column " + Words.quoted(column.name()) + " lacks a number in some training row."
                    + " Give each one a predicted effect, and mark the others with --holdout-column.");
        }
        context.warn("The estimates are honest only if the model behind " + Words.quoted(column.name()) + " saw no"
                + " held-out outcome. Fit it on the training rows alone, and give that split with --holdout-column.");
        Model noNewRows = covariates -> {
            throw new InputException("A column cannot be cross-fitted. Drop --set crossfit.always=true.");
        };
        return noNewRows.withTrainingPredictions(column.toArray());
    }
}
