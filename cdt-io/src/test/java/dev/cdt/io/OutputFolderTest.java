package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.io.output.Drafts;
import dev.cdt.io.output.LocalPlace;
import dev.cdt.io.output.Manifest;
import dev.cdt.io.output.OutputFolder;
import dev.cdt.testsupport.Released;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OutputFolderTest {
    @TempDir
    Path folder;

    @Test
    void makesFoldersAndReplacesEarlierFiles() {
        OutputFolder out = OutputFolder.at(folder.resolve("new"));
        out.add("a.txt", "old").write();
        out.add("a.txt", "é").add("charts/b.svg", "b").write();
        assertThat(folder.resolve("new/a.txt"))
                .usingCharset(StandardCharsets.UTF_8)
                .hasContent("é");
        assertThat(folder.resolve("new").toFile().list()).containsExactlyInAnyOrder("a.txt", "charts", Manifest.NAME);
    }

    @Test
    void aFailureLeavesEveryEarlierFileAndNoDraft() {
        OutputFolder.at(folder).add("a", "old a").add("b", "old b").write();
        OutputFolder failing = OutputFolder.at(folder).add("a", "new a").add("b", out -> {
            out.write("half".repeat(10_000));
            // A kill at this moment would find the same.
            assertThat(folder.resolve("a")).hasContent("old a");
            throw new IOException("No space left on device");
        });
        assertThatThrownBy(failing::write).isInstanceOf(InputException.class).hasMessageContaining("No space left");
        assertThat(folder.resolve("a")).hasContent("old a");
        assertThat(folder.resolve("b")).hasContent("old b");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "b", Manifest.NAME);
    }

    @Test
    void anOutdatedFileGoesOnlyAfterASuccessAndNeverIfItIsAnInput() {
        OutputFolder.at(folder).add("old", "kept").write();
        OutputFolder out = OutputFolder.at(folder).remove("old").remove("absent/file");
        OutputFolder failing = out.add("new", writer -> {
            throw new IOException("No space left on device");
        });
        assertThatThrownBy(failing::write).hasMessageContaining("No space left");
        assertThatThrownBy(out.protect(folder.resolve("old"))::write).hasMessageContaining("is an input");
        assertThat(folder.resolve("old")).hasContent("kept");
        out.add("new", "").write();
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("new", Manifest.NAME);
    }

    @Test
    void anInputIsNeverOverwrittenUnderAnyName() throws IOException {
        Path input = Files.writeString(folder.resolve("rows.csv"), "data");
        Files.createLink(folder.resolve("link.csv"), input);
        OutputFolder out = OutputFolder.at(folder.resolve(".")).protect(input);
        for (String name : List.of("rows.csv", "link.csv")) {
            assertThatThrownBy(() -> out.add("first", "").add(name, "").write()).hasMessageContaining("is an input");
        }
        assertThat(input).hasContent("data");
        assertThat(folder.resolve("first")).doesNotExist();
    }

    @Test
    void aFileThatCdtDidNotWriteOrThatHasChangedIsNeitherReplacedNorRemoved() throws IOException {
        OutputFolder out = OutputFolder.at(folder);
        out.add("edited", "cdt's").write();
        Files.writeString(folder.resolve("edited"), "cdt's, with notes");
        Files.writeString(folder.resolve("mine"), "the user's");

        assertThatThrownBy(() -> out.check(List.of("mine", "edited", "absent")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("mine, which cdt did not write", "edited, which has changed", "--out");
        assertThatThrownBy(out.add("new", "").add("mine", "")::write).hasMessageContaining("did not write");
        assertThat(folder.resolve("new")).doesNotExist();
        out.add("new", "").remove("mine").remove("edited").write();
        assertThat(folder.resolve("mine")).hasContent("the user's");
        assertThat(folder.resolve("edited")).hasContent("cdt's, with notes");
    }

    @Test
    void aFileThatAppearsDuringTheWorkIsKept() {
        OutputFolder out = OutputFolder.at(folder).add("a", writer -> Files.writeString(folder.resolve("a"), "mine"));
        assertThatThrownBy(out::write).hasMessageContaining("did not write");
        assertThat(folder.toFile().list()).containsExactly("a");
        assertThat(folder.resolve("a")).hasContent("mine");
    }

    @Test
    void aFileThatIsNamedIsReplacedWhoeverWroteIt() throws IOException {
        Path file = Files.writeString(folder.resolve("labelled.csv"), "earlier");
        OutputFolder.ofFile(file, out -> out.write("later")).write();
        assertThat(file).hasContent("later");
        assertThat(folder.toFile().list()).containsExactly("labelled.csv");
    }

    @ParameterizedTest
    @EnumSource(Released.class)
    void aResultOfTheFirstReleaseIsReplaced(Released released) throws IOException {
        Path file = Files.writeString(folder.resolve(ResultFile.NAME), released.json());
        OutputFolder.at(folder).add(ResultFile.NAME, "later").write();
        assertThat(file).hasContent("later");
    }

    @Test
    void writesAtOnceLeaveOneWholeSet() throws IOException {
        List<String> shared = List.of("a", "b", "c/d", "c/e", "f", "g");
        for (int round = 0; round < 10; round++) {
            CountDownLatch drafted = new CountDownLatch(2);
            Stream.of("one", "two")
                    .map(run -> {
                        OutputFolder out = OutputFolder.at(folder).remove("one").remove("two");
                        for (String name : shared) {
                            out = out.add(name, run);
                        }
                        OutputFolder last = out.add(run, writer -> meet(drafted));
                        return CompletableFuture.runAsync(last::write, task -> new Thread(task).start());
                    })
                    .toList()
                    .forEach(CompletableFuture::join);

            String winner = Files.readString(folder.resolve("a"));
            assertThat(shared)
                    .allSatisfy(name -> assertThat(folder.resolve(name)).hasContent(winner));
            assertThat(folder.toFile().list())
                    .containsExactlyInAnyOrder("a", "b", "c", "f", "g", winner, Manifest.NAME);
        }
    }

    private static void meet(CountDownLatch others) throws IOException {
        others.countDown();
        try {
            assertThat(others.await(60, TimeUnit.SECONDS)).isTrue();
        } catch (InterruptedException e) {
            throw new IOException(e);
        }
    }

    @Test
    void aLockThatAKilledRunLeftIsNamedAndKept() throws IOException {
        Path lock = Files.createFile(folder.resolve(".cdt-lock"));
        try (Drafts drafts = new Drafts()) {
            assertThatThrownBy(() -> drafts.lock(new LocalPlace(lock), Duration.ZERO))
                    .hasMessageContaining("delete " + lock);
        }
        assertThat(lock).exists();
    }

    @Test
    void ifAFileCannotBeRenamedTheEarlierOnesComeBack() throws IOException {
        Files.createDirectories(folder.resolve("first/in the way"));
        Path second = Files.writeString(folder.resolve("second"), "earlier");
        try (Drafts drafts = new Drafts()) {
            drafts.begin(new LocalPlace(folder.resolve("first"))).close();
            drafts.begin(new LocalPlace(second)).close();
            assertThatThrownBy(() -> drafts.publish(List.of())).isInstanceOf(IOException.class);
        }
        assertThat(second).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("first", "second");
    }

    @Test
    void anInterruptInTheMiddleIsACancellation() {
        OutputFolder out = OutputFolder.at(folder).add("a", writer -> {
            Thread.currentThread().interrupt();
            writer.write("half".repeat(10_000));
        });
        try {
            assertThatThrownBy(out::write).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(folder).isEmptyDirectory();
    }

    /** Finishes one write, puts a file where its draft was, and exits in the middle of another, as on Ctrl-C. */
    public static final class Exiting {
        public static void main(String[] args) throws IOException {
            Path folder = Path.of(args[0]);
            List<String> drafts = new ArrayList<>();
            OutputFolder.ofFile(
                            folder.resolve("whole"),
                            out -> drafts.addAll(List.of(folder.toFile().list())))
                    .write();
            Files.writeString(folder.resolve(drafts.get(0)), "forgotten");
            OutputFolder.ofFile(folder.resolve("half"), out -> System.exit(0)).write();
        }
    }

    @Test
    void onExitOnlyTheDraftsOfAnUnfinishedWriteAreDeleted() throws Exception {
        String path = System.getProperty("java.class.path")
                + File.pathSeparator
                + System.getProperty("jdk.module.path", "")
                + File.pathSeparator
                + Path.of(Exiting.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI());
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        path,
                        Exiting.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        String said = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(java.waitFor()).as(said).isZero();
        assertThat(folder.toFile().listFiles())
                .extracting(file -> Files.readString(file.toPath()))
                .containsExactlyInAnyOrder("", "forgotten");
    }

    @Test
    void obstaclesAreFoundBeforeAnyWork() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "");
        Files.createDirectory(folder.resolve("taken"));
        assertThatThrownBy(() -> OutputFolder.at(file).check(List.of("a"))).hasMessageContaining("not a folder");
        assertThatThrownBy(() -> OutputFolder.at(folder).check(List.of("taken")))
                .hasMessageContaining("not a plain file");
    }
}
