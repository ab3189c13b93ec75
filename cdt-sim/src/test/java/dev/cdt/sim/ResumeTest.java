package dev.cdt.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.engine.plugin.Plugins;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeTest {
    private static final Plugins PLUGINS = Plugins.installed();
    private static final Plan PLAN = Plan.of(
                    List.of("and:n=120", "constant:n=120"), List.of("ols", "causal-tree:minSize=5"))
            .withReplicates(3);

    @TempDir
    Path folder;

    @Test
    void aRunKilledAtAnyByteResumesToTheSameRows() throws IOException {
        run(PLAN, 2);
        List<String> whole = rows();
        byte[] bytes = Files.readAllBytes(folder.resolve("results.csv"));
        assertThat(whole).hasSize(13);

        for (int kept : new int[] {0, 9, bytes.length * 2 / 3, bytes.length - 1}) {
            Files.write(folder.resolve("results.csv"), Arrays.copyOf(bytes, kept));
            run(PLAN, 1);
            assertThat(rows()).isEqualTo(whole);
        }
    }

    @Test
    void aNarrowedRunIsExtendedToTheWholePlan(@TempDir Path other) throws IOException {
        Runner.with(PLUGINS).run(PLAN, other);
        run(PLAN.onlyMethods(List.of("causal*")).onlyDesigns(List.of("*pve*")).withReplicates(2), 2);
        assertThat(rows()).hasSize(3);

        run(PLAN, 2);
        assertThat(summary(folder)).isEqualTo(summary(other)).hasSizeGreaterThan(50);
    }

    @Test
    void serialisedTasksGiveTheLocalRowsInAnyOrderAndOnlyOnce(@TempDir Path other) throws Exception {
        Runner.with(PLUGINS).run(PLAN, other);
        try (Results results = Results.open(folder, shipped(PLAN), PLUGINS)) {
            List<Task> tasks = new ArrayList<>(results.pending());
            Collections.reverse(tasks);
            for (Task task : tasks) {
                Row row = shipped(shipped(task).run(PLUGINS));
                assertThat(results.append(row)).isTrue();
                assertThat(results.append(row)).isFalse();
            }
            Row foreign = PLAN.withSeed(2).tasks().get(0).run(PLUGINS);
            assertThatThrownBy(() -> results.append(foreign)).hasMessageContaining("another study");
            results.summarise();
        }
        assertThat(summary(folder)).isEqualTo(summary(other));
    }

    @Test
    void changedSettingsAreRefusedAndNothingIsLost() throws IOException {
        run(PLAN.withReplicates(1), 1);
        String before = Files.readString(folder.resolve("results.csv"));

        assertRefused(PLAN.withSeed(2), "seed \"1\", not \"2\"");
        assertRefused(PLAN.withOption("cart.cp", "0.1"), "--set");
        assertRefused(Plan.preset("smoke"), "preset");
        assertRefused(Plan.of(List.of("and:n=130"), PLAN.methods()), "which this study does not have");
        assertThat(folder.resolve("results.csv")).hasContent(before);
    }

    @Test
    void aSecondRunInTheFolderIsRefusedUntilTheFirstEnds() {
        try (Results first = Results.open(folder, PLAN, PLUGINS)) {
            assertRefused(PLAN, "Another run");
            assertThat(first.pending()).hasSize(12);
        }
        assertThat(run(PLAN.withReplicates(1), 1)).contains("causal-tree");
    }

    @Test
    void damagedAndForeignFilesAreLeftAlone() throws IOException {
        Path file = Files.writeString(folder.resolve("results.csv"), "my own results");
        assertRefused(PLAN, "no run to resume");
        assertThat(file).hasContent("my own results");

        Files.delete(file);
        run(PLAN.withReplicates(1), 1);
        Files.writeString(
                file, Files.readString(file) + Files.readAllLines(file).get(1) + "\n");
        assertRefused(PLAN, "Line 6");
    }

    @Test
    void aRunOutOfTimeFinishesItsReplicate() throws IOException {
        Runner.with(PLUGINS).threads(2).timeLimit(Duration.ZERO).run(PLAN, folder);
        assertThat(rows()).hasSize(5).allMatch(line -> line.startsWith("design") || line.contains(",1,1,ok"));
    }

    @Test
    void cancellingKeepsFinishedRowsAndRecordsNoFailure() throws IOException {
        AtomicBoolean stop = new AtomicBoolean();
        Runner runner = Runner.with(PLUGINS).threads(1).cancelWhen(stop::get).progress((stage, done) -> stop.set(true));
        assertThatThrownBy(() -> runner.run(PLAN, folder)).isInstanceOf(CancellationException.class);
        assertThat(rows()).hasSize(2).noneMatch(line -> line.contains("failed"));
    }

    private String run(Plan plan, int threads) {
        return Runner.with(PLUGINS).threads(threads).run(plan, folder);
    }

    private void assertRefused(Plan plan, String message) {
        assertThatThrownBy(() -> run(plan, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    /** Sorted, and without the processor time. */
    private List<String> rows() throws IOException {
        return Files.readAllLines(folder.resolve("results.csv")).stream()
                .map(line -> line.replaceFirst("[0-9.]+,$", ""))
                .sorted()
                .toList();
    }

    private static List<String> summary(Path folder) throws IOException {
        return Files.readAllLines(folder.resolve("summary.csv")).stream()
                .filter(line -> !line.contains("cpu_seconds"))
                .toList();
    }

    @SuppressWarnings("unchecked")
    private static <T extends Serializable> T shipped(T value) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            return (T) in.readObject();
        }
    }
}
