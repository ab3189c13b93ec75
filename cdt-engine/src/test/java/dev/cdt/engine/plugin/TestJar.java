package dev.cdt.engine.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.spi.Plugin;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.spi.ToolProvider;

/** Builds a plugin's jar from source, as a third party would: against the API alone, with every warning an error. */
final class TestJar {
    static final Path API = locationOf(Plugin.class);

    private final Path work;
    private final Map<String, String> files = new TreeMap<>();
    private final List<String> path = new ArrayList<>(List.of(API.toString()));
    private final List<String> flags = new ArrayList<>(List.of("-proc:none", "-Xlint:all", "-Werror"));

    TestJar(Path scratch) throws IOException {
        work = Files.createTempDirectory(scratch, "build");
    }

    static Path locationOf(Class<?> type) {
        try {
            return Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    TestJar file(String name, String text) {
        files.put(name, text);
        return this;
    }

    /** Adds the teacher {@code p.NAME}, whose id and description are the given expressions. */
    TestJar teacher(String name, String id, String description) {
        return file("p/" + name + ".java", """
                package p;
                import dev.cdt.api.data.*;
                import dev.cdt.api.spi.*;
                public final class %s implements Teacher {
                    public String id() { return %s; }
                    public String description() { return %s; }
                    public Model fit(Study study, Context context) { return table -> table.column("x1").toArray(); }
                    static boolean sees(String type) {
                        try { return Class.forName(type) != null; } catch (ClassNotFoundException e) { return false; }
                    }
                }""".formatted(name, id, description));
    }

    TestJar listing(String... classes) {
        return file("META-INF/services/dev.cdt.api.spi.Teacher", "# Teachers\n" + String.join("\n", classes));
    }

    TestJar module(String declaration) {
        return file("module-info.java", declaration);
    }

    TestJar version(String version) {
        flags.addAll(List.of("--module-version", version));
        return this;
    }

    /** Compiles against a library, which comes before the API. */
    TestJar against(Path library) {
        path.add(0, library.toString());
        return this;
    }

    Path writeTo(Path jar) throws IOException {
        Path classes = Files.createDirectories(work.resolve("classes"));
        List<String> arguments = new ArrayList<>(flags);
        arguments.addAll(List.of("-d", classes.toString(), files.containsKey("module-info.java") ? "-p" : "-cp"));
        arguments.add(String.join(File.pathSeparator, path));
        for (Map.Entry<String, String> file : files.entrySet()) {
            boolean source = file.getKey().endsWith(".java");
            Path target = (source ? work : classes).resolve(file.getKey());
            Files.createDirectories(target.getParent());
            Files.writeString(target, file.getValue());
            if (source) {
                arguments.add(target.toString());
            }
        }
        if (files.keySet().stream().anyMatch(name -> name.endsWith(".java"))) {
            run("javac", arguments);
        }
        Files.createDirectories(jar.getParent());
        run("jar", List.of("cf", jar.toString(), "-C", classes.toString(), "."));
        return jar;
    }

    private static void run(String tool, List<String> arguments) {
        StringWriter log = new StringWriter();
        PrintWriter writer = new PrintWriter(log);
        int status = ToolProvider.findFirst(tool).orElseThrow().run(writer, writer, arguments.toArray(String[]::new));
        assertThat(status).as(log.toString()).isZero();
    }
}
