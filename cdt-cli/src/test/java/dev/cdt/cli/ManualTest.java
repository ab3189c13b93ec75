package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's commands print what it says that they do, and its links lead somewhere. */
class ManualTest {
    private static final Path ROOT = Prerequisites.root();
    private static final Pattern SHOWN = Pattern.compile("(?s)```sh\n\\./cdt ([^\n]*)\n[^`]*```\n\n```text\n(.*?)```");
    private static final Pattern LINK = Pattern.compile("(?:\\]\\(|src=\")(?!https?:)([^)\"#\\s]*)(?:#([^)]*))?[)\"]");

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/tutorial.md"})
    void eachCommandPrintsWhatIsShown(String page, @TempDir Path folder) throws IOException {
        String text = Files.readString(ROOT.resolve(page));
        List<MatchResult> shown = SHOWN.matcher(text).results().toList();
        assertThat(shown).isNotEmpty().hasSize((int)
                text.lines().filter(line -> line.startsWith("./cdt ")).count());
        for (MatchResult each : shown) {
            Invocation run = Invocation.of(
                    false,
                    Stream.of(each.group(1).split(" "))
                            .map(word -> word.startsWith("examples/")
                                    ? ROOT.resolve(word).toString()
                                    : word.matches("results.*|planned")
                                            ? folder.resolve(word).toString()
                                            : word)
                            .toArray(String[]::new));
            assertThat(run.status()).as(run.err()).isZero();
            assertThat(toSixDecimals(run.out())).as(each.group(1)).contains(toSixDecimals(each.group(2)));
        }
    }

    @Test
    void noLinkIsBroken() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            for (MatchResult link : LINK.matcher(prose(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (!Files.exists(target)
                        || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
                    broken.add(ROOT.relativize(page) + " " + link.group());
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        String readme = Files.readString(ROOT.resolve("README.md"));
        assertThat(pages())
                .filteredOn(page -> page.getParent().endsWith("docs"))
                .isNotEmpty()
                .allMatch(page -> readme.contains("(docs/" + page.getFileName() + ")"));
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            docs.filter(file -> file.toString().endsWith(".md")),
                            Stream.of("README.md", "CHANGELOG.md", "examples/README.md", "examples/data/README.md")
                                    .map(ROOT::resolve))
                    .toList();
        }
    }

    private static String prose(Path page) throws IOException {
        return Files.readString(page).replaceAll("(?s)```.*?```", "").replaceAll("(?m)^    .*", "");
    }

    /** As GitHub makes them from the headings. */
    private static List<String> anchors(Path page) throws IOException {
        return prose(page)
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static String toSixDecimals(String text) {
        return text.replaceAll("(\\.\\d{6})\\d+", "$1").replace("\r\n", "\n");
    }
}
