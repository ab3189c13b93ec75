package dev.cdt.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void nestedLoopsRunEveryTaskOnce() {
        Workers workers = Workers.of(3);
        AtomicInteger runs = new AtomicInteger();
        assertThat(workers.map(20, outer -> {
                    workers.forEach(50, inner -> runs.incrementAndGet());
                    return outer * outer;
                }))
                .isEqualTo(IntStream.range(0, 20).mapToObj(i -> i * i).toList());
        assertThat(runs).hasValue(1000);
    }

    @Test
    void oneThreadMeansTheCallersAlone() {
        assertThat(Workers.of(1).map(20, task -> Thread.currentThread())).containsOnly(Thread.currentThread());
    }

    @Test
    void theFailureWithTheLowestIndexIsRethrown() {
        assertThatThrownBy(() -> Workers.of(4).forEach(100, task -> {
                    if (task >= 7) {
                        throw new IllegalStateException("task " + task);
                    }
                }))
                .hasMessage("task 7");
    }

    @Test
    void cancellationStopsALoopEarly() {
        AtomicInteger runs = new AtomicInteger();
        assertThatThrownBy(() -> Workers.of(2, () -> runs.get() >= 5).forEach(1000, task -> runs.incrementAndGet()))
                .isInstanceOf(CancellationException.class);
        assertThat(runs).hasValueBetween(5, 7);
    }

    @Test
    void splitSeedsDifferAndRepeat() {
        Seed seed = Seed.of(1);
        assertThat(IntStream.range(0, 10_000)
                        .mapToLong(i -> seed.split(i / 100).split(i % 100).bits())
                        .distinct())
                .hasSize(10_000);
        assertThat(seed.split("ab").bits())
                .isEqualTo(Seed.of(1).split("ab").bits())
                .isNotEqualTo(seed.split("ba").bits());
    }
}
