import org.jspecify.annotations.NullMarked;

/** JUnit contract tests that a plugin's author inherits by naming its id. */
@NullMarked
module dev.cdt.testkit {
    requires transitive dev.cdt.api;
    requires transitive dev.cdt.engine;
    requires transitive org.junit.jupiter.api;
    requires dev.cdt.learn;
    requires java.management;
    requires static org.jspecify;

    exports dev.cdt.testkit;

    uses dev.cdt.api.spi.Estimator;
    uses dev.cdt.api.spi.Regressor;
    uses dev.cdt.api.spi.Student;
    uses dev.cdt.api.spi.Teacher;
}
