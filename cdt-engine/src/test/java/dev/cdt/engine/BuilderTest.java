package dev.cdt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Resources;
import dev.cdt.engine.result.Result;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BuilderTest {
    /** Some settings exclude each other, so it takes two builders to set them all. */
    private static List<Cdt.Builder> everySetting() {
        return List.of(
                Cdt.builder()
                        .outcome("y")
                        .treatment("z")
                        .treated("a")
                        .control("b")
                        .covariates("x")
                        .categorical("x")
                        .cluster("c")
                        .weight("w")
                        .propensity("e")
                        .count("n")
                        .event("died")
                        .eventValue("dead")
                        .horizon(12)
                        .estimand("survival")
                        .target("treated")
                        .observational(true)
                        .holdoutColumn("h")
                        .recipe("paper")
                        .teacher("column")
                        .student("own")
                        .estimator("lin")
                        .bootstraps(7)
                        .highIsBest(false)
                        .seed(9)
                        .set("grf.trees", "10")
                        .source("input", "file")
                        .resources(new Resources())
                        .threads(1234)
                        .plugins(Analyses.INSTALLED.with(
                                Analyses.student("own", sample -> RuleSet.partition(List.of(Rule.of())))))
                        .cancelWhen(() -> false)
                        .progress((stage, done) -> {})
                        .override(binder -> {})
                        .selector(ssi -> "grf"),
                Cdt.builder()
                        .plugins(Analyses.INSTALLED)
                        .exclude("id")
                        .propensity(0.4)
                        .holdout(0.5),
                Cdt.builder().plugins(Analyses.INSTALLED).strata("site").scale("ratio"),
                Cdt.builder().plugins(Analyses.INSTALLED).instrument("assigned"),
                Analyses.quick()
                        .outcomes("y", "other")
                        .by("x1:0")
                        .rules(
                                Analyses.quick()
                                        .bootstraps(0)
                                        .build()
                                        .fit(Analyses.step(1, 300).table()),
                                table -> table),
                Cdt.builder()
                        .plugins(Analyses.INSTALLED)
                        .control("a")
                        .arms("all")
                        .policy(true)
                        .cost(1)
                        .value(2)
                        .accept("leak")
                        .predict(Table.of())
                        .budget(0.5));
    }

    /** It goes by reflection, so a new field fails here until it is both set above and copied. */
    @Test
    void toBuilderKeepsEveryField() throws IllegalAccessException {
        List<Cdt.Builder> builders = everySetting();
        List<Cdt.Builder> copies =
                builders.stream().map(builder -> builder.build().toBuilder()).toList();
        for (Field part : Cdt.Builder.class.getDeclaredFields()) {
            part.setAccessible(true);
            for (Field field : part.getType().getDeclaredFields()) {
                // Only a fit of a SourcedTable and estimate set these, in a builder of their own.
                if (Set.of("inputWarnings", "searches").contains(field.getName())) {
                    continue;
                }
                field.setAccessible(true);
                Set<Object> values = new HashSet<>();
                values.add(field.get(part.get(Cdt.builder())));
                for (int i = 0; i < builders.size(); i++) {
                    Object given = field.get(part.get(builders.get(i)));
                    assertThat(field.get(part.get(copies.get(i))))
                            .as(field.getName())
                            .isEqualTo(given);
                    values.add(given);
                }
                assertThat(values)
                        .as("Set %s in everySetting()", field.getName())
                        .hasSizeGreaterThan(1);
            }
        }
    }

    @Test
    void laterChangesToEitherBuilderLeaveTheAnalysisAlone() {
        Cdt.Builder builder = Analyses.quick();
        Cdt analysis = builder.build();
        builder.set("no.such", "1").outcome("other");
        analysis.toBuilder().set("no.such", "1").outcome("other");
        assertThat(analysis.toBuilder().build().roleColumns()).containsExactly("y", "z");
    }

    @Test
    void anErrorNamesTheMethodsForItsFlags() {
        assertThatThrownBy(() -> Analyses.quick().covariates("a").exclude("b").build())
                .hasMessageEndingWith("leave out. In Java, --covariates is covariates(), --exclude is exclude().");
    }

    @Test
    void aWrappedErrorHasOneGlossAtItsEnd() {
        String inner = new InputException("Give --holdout-column.").getMessage();
        assertThat(new InputException(inner + " Or --best low."))
                .hasMessage(
                        "Give --holdout-column. Or --best low. In Java, --holdout-column is holdoutColumn(), --best is highIsBest().");
        assertThat(new InputException("Column \"a--b\" is empty.")).hasMessage("Column \"a--b\" is empty.");
    }

    @Test
    void aWarningNamesThemToo() {
        Result result = Analyses.quick()
                .recipe("paper")
                .propensity(0.1)
                .accept("propensity")
                .build()
                .fit(Analyses.step(1, 200).table());
        assertThat(result.warnings()).anyMatch(warning -> warning.endsWith("In Java, --propensity is propensity()."));
    }
}
