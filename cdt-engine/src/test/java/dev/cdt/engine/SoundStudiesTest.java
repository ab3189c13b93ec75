package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.pipeline.Pipeline;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Simulated studies that are sound but resemble a flaw, and that flaw. Only the checks are run. */
class SoundStudiesTest {
    private static Optional<String> stop(Cdt.Builder builder, Table table) {
        Pipeline pipeline = builder.threads(1).build().wire().getInstance(Pipeline.class);
        try {
            pipeline.checks().run(table, List.of(), pipeline.intake().prepare(table));
            return Optional.empty();
        } catch (InputException stop) {
            return Optional.of(String.valueOf(stop.getMessage()));
        }
    }

    private static List<String> stops(int trials, Cdt.Builder builder, Function<SplittableRandom, Table> draw) {
        return IntStream.range(0, trials)
                .mapToObj(seed -> stop(builder, draw.apply(Seed.of(seed).random())))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Table trial(SplittableRandom random, int rows, double share) {
        return Table.of(
                Column.numeric("x", Vectors.of(rows, row -> random.nextDouble(-1, 1))),
                Column.numeric("z", Vectors.of(rows, row -> random.nextDouble() < share ? 1 : 0)));
    }

    @Test
    void aSmallArmMayLackARareCategory() {
        // Chance leaves 45 rows without one of a 10% arm once in 100, which is no leak.
        Table arms = with(trial(Seed.of(1).random(), 1000, 0.5), "z", row -> row % 10 == 0 ? 1 : 0);
        Table sites = withText(arms, "ward", row -> row < 50 && row % 10 != 0 ? "rare" : "common");
        Table table = with(sites, "y", row -> Math.sin(row) + (row < 50 && row % 10 != 0 ? 2 : 0));

        assertThat(stop(quick(), table)).isEmpty();
    }

    @Test
    void laterMeasuresOfTheOutcomeAreNoPartOfTheDesign() {
        assertThat(stops(30, quick().exclude("visits", "relapse"), random -> {
                    Table arms = trial(random, 1500, 0.5);
                    Table times = with(
                            arms,
                            "y",
                            row -> 36
                                    * Math.pow(
                                            random.nextDouble(),
                                            arms.column("z").get(row) == 1 ? 0.7 : 1.4));
                    Column y = times.column("y");
                    return with(
                            with(times, "visits", row -> Math.floor(y.get(row) / 3)),
                            "relapse",
                            row -> Math.ceil(10 * Math.min(y.get(row), 30 * random.nextExponential())));
                }))
                .isEmpty();
    }

    @Test
    void eventsAtMuchTheSameTimeAreNoEndOfFollowUp() {
        assertThat(stops(30, quick().event("event"), random -> {
                    Table arms = trial(random, 2000, 0.5);
                    double[] due =
                            Vectors.of(2000, row -> 10 + 3 * arms.column("x").get(row) + 0.3 * random.nextGaussian());
                    return observed(arms, due, Vectors.of(2000, row -> random.nextDouble(60)), 1);
                }))
                .isEmpty();
    }

    @Test
    void aReversedStatusStopsThoughACovariateSetsTheFollowUp() {
        assertThat(stops(10, quick().event("event"), random -> {
                    Table arms = trial(random, 2000, 0.5);
                    double[] due =
                            Vectors.of(2000, row -> (40 + 20 * arms.column("z").get(row)) * random.nextExponential());
                    return observed(
                            arms,
                            due,
                            Vectors.of(2000, row -> 30 + 10 * arms.column("x").get(row)),
                            0);
                }))
                .hasSize(10)
                .allMatch(message -> message.contains("the other way round"));
    }

    /** Blocks of 20 with 8 or 12 treated are as uneven as coin tosses would make them. */
    @Test
    void blocksOfNearlyEqualSharesStopOnlyIfTheOutcomeFollowsTheShare() {
        for (int gap : new int[] {0, 2}) {
            List<String> stops = stops(5, quick().exclude("unit"), random -> {
                int[] more = random.ints(100, 0, 2).toArray();
                double[] levels = Vectors.of(100, block -> gap * more[block] + 0.5 * random.nextGaussian());
                Table blocks = with(trial(random, 2000, 0.5), "unit", row -> Math.floorDiv(row, 20));
                Table arms = with(blocks, "z", row -> row % 20 < 8 + 4 * more[row / 20] ? 1 : 0);
                return with(arms, "y", row -> levels[row / 20] + random.nextGaussian())
                        .select(random.ints(0, 2000).distinct().limit(2000).toArray());
            });
            assertThat(stops).hasSize(gap == 0 ? 0 : 5).allMatch(message -> message.contains("--strata unit"));
        }
    }

    @Test
    void episodesAreNoTableOfCounts() {
        SplittableRandom random = Seed.of(2).random();
        Table people = with(with(trial(random, 200, 0.5), "age", row -> random.nextInt(20, 80)), "id", row -> row);
        Table episodes =
                people.select(IntStream.range(0, 800).map(row -> row / 4).toArray());
        Table table = with(with(episodes, "y", row -> 6 + row % 4 * 6), "event", row -> row % 8 == 3 ? 1 : 0);

        assertThat(stop(quick().event("event").cluster("id").horizon(20), table).orElseThrow())
                .contains("--accept entry")
                .doesNotContain("--count");
    }

    private static Table observed(Table rows, double[] due, double[] followed, int eventCode) {
        return with(
                with(rows, "y", row -> Math.min(due[row], followed[row])),
                "event",
                row -> due[row] <= followed[row] ? eventCode : 1 - eventCode);
    }
}
