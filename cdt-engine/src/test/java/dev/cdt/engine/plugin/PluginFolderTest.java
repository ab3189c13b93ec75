package dev.cdt.engine.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Stability;
import dev.cdt.testsupport.Trial;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginFolderTest {
    private static final String PROVIDES = " requires dev.cdt.api; provides dev.cdt.api.spi.Teacher with p.T; }";
    private static final String SIGHT = "\"\" + sees(\"dev.cdt.engine.Cdt\") + sees(\"dev.cdt.learn.rank.Levels\")"
            + " + sees(\"com.google.common.base.Strings\") + sees(\"java.sql.Date\")";

    @TempDir
    Path scratch;

    private Path folder;

    @BeforeEach
    void makeFolder() throws IOException {
        folder = Files.createDirectory(scratch.resolve("my plugins"));
    }

    @Test
    void aPlainJarTakesPartInSelection() throws IOException {
        Path jar = plain("mine", "\"\"").writeTo(folder.resolve("mine.jar"));
        Plugins plugins = load();
        assertThat(plugins.problems()).isEmpty();
        assertThat(plugins.origin("mine")).isEqualTo(jar.toString());
        assertThat(Plugins.installed().withFolder(jar).ids(Teacher.class)).contains("mine");
        Result result = Cdt.builder()
                .plugins(plugins)
                .outcome("y")
                .treatment("z")
                .recipe("paper")
                .teacher("grf", "mine")
                .set("grf.trees", "50")
                .bootstraps(5)
                .build()
                .fit(Trial.simulate(1, 200, 3, 1, x -> x[0]).table());
        assertThat(result.stability()).extracting(Stability::teacher).contains("grf", "mine");
    }

    @Test
    void pluginsSeeOnlyTheApiAndTheirOwnLibrariesOnEitherPath() throws Exception {
        for (String id : List.of("one", "two")) {
            // Named as the engine's own Guava is.
            Path library = jar().module("module com.google.common { exports com.google.common.base; }")
                    .file(
                            "com/google/common/base/V.java",
                            "package com.google.common.base; public interface V { static String get() { return \"" + id
                                    + "\"; } }")
                    .writeTo(folder.resolve(id).resolve("library.jar"));
            jar().teacher("T", quoted(id), "com.google.common.base.V.get() + T.class.getModule().getName() + " + SIGHT)
                    .module("module m { requires com.google.common;" + PROVIDES)
                    .version("2.5")
                    .against(library)
                    .writeTo(folder.resolve(id).resolve("plugin.jar"));
        }
        plain("three", SIGHT).writeTo(folder.resolve("three.jar"));
        String sight = "falsefalsefalsetrue";

        Plugins plugins = load();
        assertThat(plugins.problems()).isEmpty();
        assertThat(plugins.version("one")).isEqualTo("2.5");
        assertThat(Stream.of("one", "two", "three")
                        .map(id -> plugins.get(Teacher.class, id).description()))
                .containsExactly("onenull" + sight, "twonull" + sight, sight);
        assertThat(descriptionsOnTheModulePath("one", "two", "three"))
                .containsExactly("onem" + sight, "twom" + sight, sight);
    }

    @Test
    void eachBrokenFileIsNamedAndTheRestLoad() throws IOException {
        Path library = jar().module("module lib { exports lib; }")
                .file("lib/L.java", "package lib; public interface L { static String get() { return \"\"; } }")
                .writeTo(folder.resolve("a-library.jar"));
        Files.writeString(folder.resolve("b-damaged.jar"), "not a zip");
        plain("grf", "\"\"").writeTo(folder.resolve("c-duplicate.jar"));
        plain("lonely", "lib.L.get()").against(library).writeTo(folder.resolve("d-lonely.jar"));
        jar().teacher("T", quoted("modular"), "\"\"")
                .module("module m { requires lib;" + PROVIDES)
                .against(library)
                .writeTo(folder.resolve("e-modular.jar"));
        jar().teacher("Good", quoted("good"), "\"\"")
                .teacher("Throws", "\"\" + Integer.parseInt(\"x\")", "\"\"")
                .listing("p.Absent", "p.Throws", "p.Good")
                .writeTo(folder.resolve("f-mixed.jar"));
        Path future = plain("future", "\"\"").writeTo(folder.resolve("g-future.jar"));
        try (FileSystem zip = FileSystems.newFileSystem(future)) {
            byte[] bytes = Files.readAllBytes(zip.getPath("p/T.class"));
            bytes[7] = 120;
            Files.write(zip.getPath("p/T.class"), bytes);
        }
        Files.writeString(folder.resolve("README.txt"), "Ignored.");
        Files.createDirectory(folder.resolve("classes"));

        Plugins plugins = load();
        assertThat(plugins.problems())
                .satisfiesExactly(
                        problem -> assertThat(problem).contains("a-library.jar", "declares no teacher"),
                        problem -> assertThat(problem).contains("b-damaged.jar", "not a readable jar"),
                        problem -> assertThat(problem).contains("c-duplicate.jar", "\"grf\", which is taken"),
                        problem -> assertThat(problem).contains("d-lonely.jar", "lib.L, which is missing"),
                        problem -> assertThat(problem).contains("e-modular.jar", "requires lib"),
                        problem -> assertThat(problem).contains("f-mixed.jar", "lists the class p.Absent"),
                        problem -> assertThat(problem).contains("f-mixed.jar", "NumberFormatException"),
                        problem -> assertThat(problem).contains("g-future.jar", "newer Java"));
        assertThat(plugins.ids(Teacher.class)).containsExactly("column", "good", "grf");
        assertThat(plugins.origin("grf")).doesNotContain("duplicate");
        assertThatThrownBy(() -> plugins.get(Teacher.class, "lonely"))
                .hasMessageContainingAll("column, good, grf", "d-lonely.jar");
    }

    @Test
    void aPluginForANewerApiIsRefusedByVersionOrByWhatItUses() throws IOException {
        Path api = jar().module("module dev.cdt.api { exports dev.cdt.api; exports dev.cdt.api.spi; }")
                .file(
                        "dev/cdt/api/Seed.java",
                        "package dev.cdt.api; public final class Seed { private Seed() {} public static String later() { return \"\"; } }")
                .file("dev/cdt/api/spi/Teacher.java", "package dev.cdt.api.spi; public interface Teacher {}")
                .version("99.0.0")
                .writeTo(scratch.resolve("api.jar"));
        jar().file(
                        "p/T.java",
                        "package p; public final class T implements dev.cdt.api.spi.Teacher { String f() { return dev.cdt.api.Seed.later(); } }")
                .listing("p.T")
                .against(api)
                .writeTo(folder.resolve("a.jar"));
        jar().file("p/T.java", "package p; public final class T implements dev.cdt.api.spi.Teacher {}")
                .module("module m {" + PROVIDES)
                .against(api)
                .writeTo(folder.resolve("b.jar"));
        assertThat(load().problems())
                .satisfiesExactly(
                        problem -> assertThat(problem).contains("a.jar", "newer API", "Seed.later"),
                        problem -> assertThat(problem).contains("b.jar", "newer API", "99.0.0"));
    }

    @Test
    void aBrokenProviderOnTheClassPathLeavesTheOthers() throws IOException {
        Path jar = jar().teacher("Good", quoted("good"), "\"\"")
                .teacher("Blank", quoted(" "), "\"\"")
                .listing("p.Absent", "p.Blank", "p.Good")
                .writeTo(scratch.resolve("notebook.jar"));
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader notebook = new URLClassLoader(new URL[] {jar.toUri().toURL()}, before)) {
            Thread.currentThread().setContextClassLoader(notebook);
            Plugins plugins = Plugins.installed();
            assertThat(plugins.ids(Teacher.class)).containsExactly("column", "good", "grf", "rridge");
            assertThat(plugins.origin("good")).isEqualTo("notebook.jar");
            assertThat(plugins.problems())
                    .satisfiesExactly(
                            problem -> assertThat(problem).contains("p.Absent"),
                            problem -> assertThat(problem).contains("notebook.jar", "lower-case"));
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    @Test
    void anEmptyFolderIsAProblemAndAnAbsentOneAnError() {
        assertThat(load().problems()).singleElement().asString().contains("my plugins", "no jar");
        assertThatThrownBy(() -> Plugins.installed().withFolder(scratch.resolve("absent")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("absent does not exist");
    }

    /** Loads the folder with a second copy of the engine, which lives in a module layer. */
    private List<Object> descriptionsOnTheModulePath(String... ids) throws ReflectiveOperationException {
        List<Path> modules = new ArrayList<>();
        for (String type : List.of(
                "dev.cdt.api.Seed",
                "dev.cdt.learn.rank.Levels",
                "dev.cdt.engine.Cdt",
                "com.google.inject.Guice",
                "com.google.common.base.Strings",
                "com.google.common.util.concurrent.internal.InternalFutures",
                "org.apache.commons.math3.Field")) {
            modules.add(TestJar.locationOf(Class.forName(type)));
        }
        ModuleLayer boot = ModuleLayer.boot();
        ClassLoader loader = boot.defineModulesWithOneLoader(
                        boot.configuration()
                                .resolve(
                                        ModuleFinder.of(modules.toArray(Path[]::new)),
                                        ModuleFinder.of(),
                                        Set.of("dev.cdt.engine")),
                        ClassLoader.getPlatformClassLoader())
                .findLoader("dev.cdt.engine");
        Class<?> type = loader.loadClass(Plugins.class.getName());
        Class<?> kind = loader.loadClass(Plugin.class.getName());
        Object plugins = type.getMethod("withFolder", Path.class)
                .invoke(type.getMethod("installed").invoke(null), folder);
        assertThat(type.getMethod("problems").invoke(plugins)).isEqualTo(List.of());
        List<Object> descriptions = new ArrayList<>();
        for (String id : ids) {
            descriptions.add(kind.getMethod("description")
                    .invoke(type.getMethod("get", Class.class, String.class).invoke(plugins, kind, id)));
        }
        return descriptions;
    }

    private Plugins load() {
        return Plugins.installed().only("column", "grf", "cart", "dim").withFolder(folder);
    }

    private TestJar jar() throws IOException {
        return new TestJar(scratch);
    }

    private TestJar plain(String id, String description) throws IOException {
        return jar().teacher("T", quoted(id), description).listing("p.T");
    }

    private static String quoted(String text) {
        return '"' + text + '"';
    }
}
