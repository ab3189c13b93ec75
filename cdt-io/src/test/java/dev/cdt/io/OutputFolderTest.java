package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
        assertThat(folder.resolve("new").toFile().list()).containsExactlyInAnyOrder("a.txt", "charts");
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
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "b");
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
        assertThat(folder.toFile().list()).containsExactly("new");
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
    void obstaclesAreFoundBeforeAnyWork() throws IOException {
        Path file = Files.writeString(folder.resolve("file"), "");
        Files.createDirectory(folder.resolve("taken"));
        assertThatThrownBy(() -> OutputFolder.at(file).check(List.of("a"))).hasMessageContaining("not a folder");
        assertThatThrownBy(() -> OutputFolder.at(folder).check(List.of("taken")))
                .hasMessageContaining("not a plain file");
    }
}
