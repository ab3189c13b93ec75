package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.spi.Plugin;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginsCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int cdt(String... args) {
        return Main.run(
                new Console(InputStream.nullInputStream(), new PrintWriter(out), new PrintWriter(err), false), args);
    }

    @Test
    void listsEveryKindAndTheEnginesGroups() {
        assertThat(cdt("plugins")).isZero();
        assertThat(out.toString())
                .containsPattern("grf +teacher ")
                .containsPattern("cart +student ")
                .containsPattern("aipw +estimator ")
                .containsPattern("lasso +regressor ")
                .contains(Cdt.engineOptions().keySet());
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void describesEachPluginAndGroup() {
        Plugins plugins = Plugins.installed();
        for (String id : plugins.ids(Plugin.class)) {
            assertThat(cdt("plugins", id)).isZero();
            plugins.get(Plugin.class, id)
                    .options()
                    .forEach(option -> assertThat(out.toString()).contains(id + "." + option.name() + "="));
        }
        assertThat(cdt("plugins", "validation")).isZero();
        assertThat(out.toString())
                .contains("under --recipe validated", "missing values, categories", "validation.level=0.05");
    }

    @Test
    void anUnknownIdListsTheKnownOnes() {
        assertThat(cdt("plugins", "gfr")).isEqualTo(Main.BAD_INPUT);
        assertThat(err.toString()).contains("Did you mean \"grf\"?", "validation");
    }

    @Test
    void aDamagedJarIsAWarningAndAnAbsentFolderAnError(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("damaged.jar"), "not a zip");
        assertThat(cdt("plugins", "--plugins", folder.toString())).isZero();
        assertThat(err.toString()).startsWith("Warning: Could not load").contains("damaged.jar");
        assertThat(out.toString()).contains("grf");
        assertThat(cdt("plugins", "--plugins", folder.resolve("absent").toString()))
                .isEqualTo(Main.BAD_INPUT);
    }

    @Test
    void completionOffersCommandsFlagsAndIds() {
        assertThat(cdt("completion")).isZero();
        assertThat(out.toString()).contains("_picocli_cdt_fit", "--holdout-column", "\"rspline\"", "\"rulefit\"");
    }
}
