import org.jspecify.annotations.NullMarked;

/** Runs an analysis: start from {@code Cdt.builder()}. */
@NullMarked
module dev.cdt.engine {
    requires transitive com.google.guice;
    requires transitive dev.cdt.api;
    requires com.google.common;
    requires commons.math3;
    requires dev.cdt.learn;
    requires static org.jspecify;

    exports dev.cdt.engine;
    exports dev.cdt.engine.plugin;
    exports dev.cdt.engine.result;
    exports dev.cdt.engine.stage;

    opens dev.cdt.engine.diagnostics to
            com.google.guice;
    opens dev.cdt.engine.inference to
            com.google.guice;
    opens dev.cdt.engine.intake to
            com.google.guice;
    opens dev.cdt.engine.nuisance to
            com.google.guice;
    opens dev.cdt.engine.pipeline to
            com.google.guice;
    opens dev.cdt.engine.split to
            com.google.guice;
    opens dev.cdt.engine.stability to
            com.google.guice;
    opens dev.cdt.engine.subgroups to
            com.google.guice;
    opens dev.cdt.engine.teaching to
            com.google.guice;
    opens dev.cdt.engine.validation to
            com.google.guice;

    uses dev.cdt.api.spi.Estimator;
    uses dev.cdt.api.spi.Regressor;
    uses dev.cdt.api.spi.Student;
    uses dev.cdt.api.spi.Teacher;

    provides dev.cdt.api.spi.Estimator with
            dev.cdt.engine.estimators.DifferenceInMeans,
            dev.cdt.engine.estimators.InteractedRegression,
            dev.cdt.engine.estimators.WeightedRegression,
            dev.cdt.engine.estimators.AugmentedWeighting;
    provides dev.cdt.api.spi.Teacher with
            dev.cdt.engine.teaching.ColumnTeacher;
}
