package dev.cdt.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.cdt.api.spi.Plugin;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each module of the distribution may depend on, and what the engine and the report may know of plugins. */
class ArchitectureTest {
    private static final String ENGINE = "dev.cdt.engine";
    private static final String REPORT = "dev.cdt.report";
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
            teacher.rridge  | dev.cdt.learn..
            teacher.rspline | dev.cdt.learn..
            teacher.bcf     | dev.cdt.learn..
            teacher.meta    | dev.cdt.learn.. smile..
            teacher.script  | dev.cdt.learn..
            student.cart    | dev.cdt.learn..
            student.optimal | dev.cdt.learn..
            student.rulefit | dev.cdt.learn..
            io              | dev.cdt.engine.result dev.cdt.engine.pipeline dev.cdt.engine.stage com.fasterxml.jackson.core.. com.google.common.io com.epam.parso..
            report          | dev.cdt.engine.result
            sim             | dev.cdt.learn.. dev.cdt.engine dev.cdt.engine.plugin dev.cdt.engine.result dev.cdt.engine.stage dev.cdt.io dev.cdt.io.output dev.cdt.report dev.cdt.report.chart dev.cdt.report.markup com.google.inject.. org.apache.commons.math3..
            cli             | dev.cdt.engine dev.cdt.engine.plugin dev.cdt.engine.result dev.cdt.engine.stage dev.cdt.io dev.cdt.io.output dev.cdt.report dev.cdt.report.markup dev.cdt.sim com.google.inject.. picocli..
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
    void theEngineHasTheSixteenPackagesThatTheManualLists() throws IOException {
        List<String> listed = matches("(?m)^\\| `((?:dev.cdt.engine)|[a-z]+)` \\|", read("docs/architecture.md"))
                .map(name -> name.equals(ENGINE) ? name : ENGINE + "." + name)
                .toList();
        assertThat(classesIn(ENGINE).map(JavaClass::getPackageName).distinct())
                .hasSizeLessThanOrEqualTo(16)
                .containsExactlyInAnyOrderElementsOf(listed);
    }

    @Test
    void onlyAPresetNamesAPlugin() throws IOException {
        Plugins installed = Plugins.installed();
        // The engine's own teacher has a common word for its id, so only other modules' ids are sought.
        List<Plugin> plugins = installed.ids(Plugin.class).stream()
                .map(id -> installed.get(Plugin.class, id))
                .filter(plugin -> !plugin.getClass().getName().startsWith(ENGINE))
                .toList();
        assertThat(plugins).extracting(Plugin::id).contains("grf", "cart", "aipw");
        String ids = plugins.stream().map(Plugin::id).collect(Collectors.joining("|"));
        String options = plugins.stream()
                .flatMap(plugin -> plugin.options().stream().map(option -> plugin.id() + "\\." + option.name()))
                .collect(Collectors.joining("|"));
        // A label of a seed, as in split("lasso"), names no plugin.
        String naming =
                "((?<!split\\()\"(?:%1$s)\\.?\"|--(?:teacher|student|estimator) (?:%1$s)\\b|\\b(?:%2$s)\\b(?!\\())"
                        .formatted(ids, options);

        List<String> found = new ArrayList<>();
        for (JavaClass type : classesIn(ENGINE, REPORT).toList()) {
            boolean preset = type.getName().equals(ENGINE + ".run.Defaults") || type.isAssignableTo(Recipe.class);
            if (type.isTopLevelClass() && !preset && !type.getSimpleName().equals("package-info")) {
                String module = type.getName().startsWith(ENGINE) ? "cdt-engine" : "cdt-report";
                String code = read(module + "/src/main/java/" + type.getName().replace('.', '/') + ".java")
                        .replaceAll("(?m)^\\s*(/?\\*|//).*", "");
                matches(naming, code).forEach(text -> found.add(type.getName() + ": " + text));
            }
        }
        assertThat(found).isEmpty();
    }

    @Test
    void theEngineAndTheReportTestForNoHiddenType() throws IOException {
        List<String> exported = matches("exports ([\\w.]+);", descriptors()).toList();
        assertThat(classesIn(ENGINE, REPORT).flatMap(type -> type.getInstanceofChecks().stream()))
                .filteredOn(check -> check.getRawType().getName().startsWith("dev.cdt."))
                .isNotEmpty()
                .allMatch(check -> exported.contains(check.getRawType().getPackageName())
                        && check.getRawType().getModifiers().contains(JavaModifier.PUBLIC));
    }

    @Test
    void noPackageIsExportedToABuiltInPluginByName() throws IOException {
        assertThat(matches("(exports \\S+ to[^;]+);", descriptors()))
                .isNotEmpty()
                .allSatisfy(export -> assertThat(export).doesNotContainPattern("dev.cdt.(teacher|student|estimator)"));
    }

    @Test
    void packagesAreNamedForIdeas() {
        noClasses()
                .should()
                .resideInAnyPackage("..util..", "..impl..", "..common..")
                .check(PRODUCT);
    }

    private static Stream<JavaClass> classesIn(String... modules) {
        return PRODUCT.stream().filter(type -> Stream.of(modules).anyMatch(type.getName()::startsWith));
    }

    private static String descriptors() throws IOException {
        StringBuilder all = new StringBuilder();
        for (String module : matches("<module>(.*)</module>", read("pom.xml")).toList()) {
            String file = module + "/src/main/java/module-info.java";
            all.append(Files.exists(Prerequisites.root().resolve(file)) ? read(file) : "");
        }
        return all.toString();
    }

    private static String read(String file) throws IOException {
        return Files.readString(Prerequisites.root().resolve(file));
    }

    private static Stream<String> matches(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
    }
}
