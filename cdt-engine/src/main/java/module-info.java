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
    exports dev.cdt.engine.pipeline to
            dev.cdt.io,
            dev.cdt.spark;

    opens dev.cdt.engine.checks to
            com.google.guice;
    opens dev.cdt.engine.design to
            com.google.guice;
    opens dev.cdt.engine.discovery to
            com.google.guice;
    opens dev.cdt.engine.evidence to
            com.google.guice;
    opens dev.cdt.engine.inference to
            com.google.guice;
    opens dev.cdt.engine.outcome to
            com.google.guice;
    opens dev.cdt.engine.pipeline to
            com.google.guice;
    opens dev.cdt.engine.policy to
            com.google.guice;
    opens dev.cdt.engine.run to
            com.google.guice;
    opens dev.cdt.engine.scores to
            com.google.guice;

    uses dev.cdt.api.spi.Estimator;
    uses dev.cdt.api.spi.Regressor;
    uses dev.cdt.api.spi.Student;
    uses dev.cdt.api.spi.Teacher;

    provides dev.cdt.api.spi.Teacher with
            dev.cdt.engine.scores.ColumnTeacher;
}
