package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.testsupport.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The code in the platform's manual comes from the examples, which compile against the modules as they are. */
class PlatformDocsTest {
    private static final Path ROOT = Prerequisites.root();

    @ParameterizedTest
    @ValueSource(strings = {"plugins", "embedding", "distributions"})
    void eachSnippetIsPartOfAnExample(String page) throws IOException {
        List<String> sources = new ArrayList<>();
        for (Path file : exampleFiles(".*\\.(java|xml)")) {
            sources.add(unindented(Files.readString(file)));
        }
        assertThat(matches("(?s)```(?:java|xml)\n(.*?)```", ROOT.resolve("docs/" + page + ".md")))
                .isNotEmpty()
                .allMatch(snippet -> sources.stream().anyMatch(source -> source.contains(unindented(snippet))));
    }

    @Test
    void theExamplesCompileWithoutAWarning(@TempDir Path classes) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-Xlint:all,-path",
                "-Werror",
                "-d",
                classes.toString(),
                "-cp",
                System.getProperty("java.class.path")));
        exampleFiles(".*/src/main/.*\\.java").forEach(file -> arguments.add(file.toString()));
        StringWriter log = new StringWriter();
        PrintWriter writer = new PrintWriter(log);
        int status =
                ToolProvider.findFirst("javac").orElseThrow().run(writer, writer, arguments.toArray(String[]::new));
        assertThat(status).as(log.toString()).isZero();
    }

    @Test
    void theBomHasEveryPublishedModuleAtThisVersion() throws IOException {
        Path bom = ROOT.resolve("cdt-bom/pom.xml");
        List<String> published = new ArrayList<>();
        for (String module : matches("<module>(.*)</module>", ROOT.resolve("pom.xml"))) {
            if (!Files.readString(ROOT.resolve(module).resolve("pom.xml")).contains("<unpublished>true")) {
                published.add(module);
            }
        }
        assertThat(matches("<artifactId>(.*)</artifactId>", bom))
                .as("List a new module in cdt-bom, or give it the property <unpublished>true</unpublished>")
                .containsAll(published);
        String version = "<version>(.*)</version>";
        assertThat(matches(version, bom).get(0))
                .isEqualTo(matches(version, ROOT.resolve("pom.xml")).get(0));
    }

    private static List<Path> exampleFiles(String pattern) throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("examples"))) {
            return files.filter(file ->
                            file.toString().replace(File.separatorChar, '/').matches(pattern))
                    .toList();
        }
    }

    private static List<String> matches(String pattern, Path file) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(file))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static String unindented(String text) {
        return text.lines().map(String::strip).collect(Collectors.joining("\n"));
    }
}
