package dev.cdt.engine.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.testsupport.Trial;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class PluginsTest {
    private static final Plugins INSTALLED = Plugins.installed();
    private static final Model SOUND = table -> table.column("x1").toArray();

    private record Stub(String id, List<Option<?>> options, Model model) implements Teacher {
        Stub(String id, Model model) {
            this(id, List.of(), model);
        }

        @Override
        public Model fit(Study study, Context context) {
            return model;
        }
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"", " ", "Mine", "a.b", "a,b", "1st", "auto", "validation", "crossfit", "grf", "cart"})
    void refusesAMalformedReservedOrTakenId(String id) {
        assertThatThrownBy(() -> INSTALLED.with(new Stub(id, SOUND)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("Stub has the id", String.valueOf(id));
    }

    @Test
    void refusesAnOptionDeclaredTwice() {
        Option<Boolean> option = Option.flag("twice", true, "");
        assertThatThrownBy(() -> INSTALLED.with(new Stub("mine", List.of(option, option), SOUND)))
                .hasMessageContaining("two options named \"twice\"");
    }

    @Test
    void picksASubsetOrReplacesABuiltIn() {
        assertThat(INSTALLED.only("grf", "cart").ids(Plugin.class)).containsExactly("cart", "grf");
        Stub replacement = new Stub("grf", SOUND);
        assertThat(INSTALLED.without("grf").with(replacement).get(Teacher.class, "grf"))
                .isSameAs(replacement);
        assertThat(INSTALLED.get(Teacher.class, "grf")).isNotSameAs(replacement);
        assertThatThrownBy(() -> INSTALLED.only("gfr")).hasMessageContaining("Did you mean \"grf\"?");
    }

    @Test
    void anUnknownIdOrOptionListsTheKnownOnes() {
        assertThatThrownBy(() -> Cdt.builder().teacher("cart").build())
                .hasMessageContainingAll("no teacher \"cart\"", "grf");
        assertThatThrownBy(() -> Cdt.builder().set("grf.tree", "1").build()).hasMessageContaining("grf.trees");
    }

    @Test
    void aFaultyPluginIsNamed() {
        Map<String, Model> faults = Map.of(
                "failed: java.lang.IllegalStateException: boom",
                        table -> {
                            throw new IllegalStateException("boom");
                        },
                "failed: java.lang.NoClassDefFoundError: lib/L",
                        table -> {
                            throw new NoClassDefFoundError("lib/L");
                        },
                "returned NaN",
                        table -> DoubleStream.generate(() -> Double.NaN)
                                .limit(table.rowCount())
                                .toArray(),
                "returned 1 prediction for", table -> new double[1],
                "returned null", table -> null);
        faults.forEach((message, model) -> assertThatThrownBy(() -> fit(model, "mine"))
                .isInstanceOf(PluginException.class)
                .hasMessageContaining("Teacher \"mine\" " + message));
    }

    @Test
    void aFaultyCandidateIsSkippedWithAWarning() {
        Result result = fit(table -> new double[1], "mine", "sound");
        assertThat(result.teacher()).isEqualTo("sound");
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("Teacher \"mine\" returned 1 prediction"));
    }

    private static Result fit(Model model, String... teachers) {
        return Cdt.builder()
                .plugins(INSTALLED.with(new Stub("mine", model)).with(new Stub("sound", SOUND)))
                .outcome("y")
                .treatment("z")
                .recipe("paper")
                .teacher(teachers)
                .bootstraps(2)
                .build()
                .fit(Trial.simulate(1, 100, 3, 1, x -> x[0]).table());
    }
}
