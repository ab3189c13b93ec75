package dev.cdt.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each module of the distribution may depend on. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.cdt");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            api             | dev.cdt.api..
            learn           | org.apache.commons.math3..
            engine          | dev.cdt.learn.. com.google.inject.. com.google.common.. org.apache.commons.math3..
            estimator       | dev.cdt.learn..
            teacher.gp      | dev.cdt.learn..
            teacher.grf     | dev.cdt.learn..
            teacher.rboost  | dev.cdt.learn.. ml.dmlc.xgboost4j.. org.apache.commons.logging..
            teacher.rspline | dev.cdt.learn..
            teacher.bcf     | dev.cdt.learn..
            teacher.meta    | dev.cdt.learn.. smile..
            teacher.script  | dev.cdt.learn..
            student.cart    | dev.cdt.learn..
            student.optimal | dev.cdt.learn..
            student.rulefit | dev.cdt.learn..
            io              | dev.cdt.engine.result com.fasterxml.jackson.core.. com.epam.parso..
            report          | dev.cdt.engine.result
            sim             | dev.cdt.learn.. dev.cdt.engine.. dev.cdt.io dev.cdt.io.output dev.cdt.report dev.cdt.report.chart dev.cdt.report.markup com.google.inject.. org.apache.commons.math3.. de.siegmar.fastcsv..
            cli             | dev.cdt.engine dev.cdt.engine.plugin dev.cdt.engine.result dev.cdt.engine.stage dev.cdt.io dev.cdt.report dev.cdt.report.markup dev.cdt.sim com.google.inject.. picocli..
            """)
    void aModuleDependsOnlyOnTheApiAndWhatItIsAllowed(String module, String allowed) {
        String own = "dev.cdt." + module + "..";
        classes()
                .that()
                .resideInAPackage(own)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage((own + " dev.cdt.api.. java.. javax.. org.jspecify.. " + allowed).split(" ", -1))
                .check(PRODUCT);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.cdt.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void packagesAreNamedForIdeas() {
        noClasses()
                .should()
                .resideInAnyPackage("..util..", "..impl..", "..common..")
                .check(PRODUCT);
    }
}
