package dev.cdt.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.sim.ledger.Entry;
import dev.cdt.sim.preset.Presets;
import dev.cdt.sim.summary.Cell;
import dev.cdt.sim.summary.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TeachersPresetTest {
    /** Knows setup A's effect, and is too high by a half. */
    private static final class Shifted implements Teacher {
        @Override
        public String id() {
            return "shifted";
        }

        @Override
        public Model fit(Study study, Context context) {
            return table -> Arrays.stream(table.toRows())
                    .mapToDouble(x -> (x[0] + x[1]) / 2 + 0.5)
                    .toArray();
        }
    }

    @Test
    void anAddedTeacherIsScoredAgainstTheTruthUnderThePresetsRecipe() {
        Plan plan = Plan.preset("teachers").withMethods(List.of("shifted")).onlyMethods(List.of("shifted*"));
        assertThat(plan.methods()).containsExactly("shifted:recipe=paper");
        Entry line = new Entry(
                plan.tasks().get(0).run(Plugins.installed().with(new Shifted())).cells());
        assertThat(line.number("teacher_mse")).isCloseTo(0.25, within(1e-9));
        assertThat(line.number("gain") + line.number("calibration")).isFinite();
        assertThat(Plan.preset("teachers")
                        .withScripts(List.of(Path.of("mine.py")))
                        .methods())
                .contains("script:recipe=paper");
    }

    @Test
    void theErrorOverTheRecordsIsAGeometricMean() {
        List<Entry> lines = List.of(
                line("nie-wager-a", "0.06"),
                line("nie-wager-b", "0.4"),
                line("nie-wager-c", "0.03"),
                line("nie-wager-d", "1.28"));
        Cell mean = Summary.of(Presets.NIE_WAGER, List.of("grf"), lines, null)
                .cells()
                .get(4);
        assertThat(mean.get("over_records").estimate()).isCloseTo(2, within(1e-9));
    }

    @Test
    void aTrialThatACheckStopsIsCountedApartFromAFailure() {
        List<Entry> lines = new ArrayList<>(List.of(line("dense", "1"), line("dense", "3")));
        for (String message :
                List.of("The arms differ. If you know better, add --accept balance.", "No such column.")) {
            Map<String, String> cells = Entry.attempt(() -> {
                throw new InputException(message);
            });
            cells.putAll(Map.of("design", "dense", "method", "grf"));
            lines.add(new Entry(cells));
        }
        Cell cell = Summary.of(List.of("dense"), List.of("grf"), lines, null)
                .cells()
                .get(0);
        assertThat(cell.failed()).isEqualTo(1);
        assertThat(cell.get("stopped").estimate()).isEqualTo(0.25);
        assertThat(cell.get("teacher_mse").estimate()).isEqualTo(2);
        assertThat(Summary.failures(lines).get(1)).startsWith("Method grf was stopped by a check 1 time(s)");
    }

    private static Entry line(String design, String error) {
        return new Entry(Map.of("design", design, "method", "grf", "status", Entry.OK, "teacher_mse", error));
    }
}
