package dev.cdt.testkit;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.TeacherScore;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The scoreboard of {@code cdt fit --teacher stack}: the gain and calibration of every teacher among the tests' dependencies,
 * on rows that it did not learn from. Print it, or assert on its figures.
 */
public final class TeacherScores {
    private static final int ROWS = 700;

    private final Result result;

    private TeacherScores(Result result) {
        this.result = result;
    }

    /**
     * Scores them on a simulated trial in which the effect is a step, with a variance of 100. That is what a perfect teacher
     * gains on average.
     *
     * @throws AssertionError if the teacher with this id is not installed, or could not be fitted
     */
    public static TeacherScores of(String id) {
        return of(id, Map.of());
    }

    /** As {@link #of(String)}, with options by their full names, as in {@code --set}. */
    public static TeacherScores of(String id, Map<String, String> options) {
        Study study = Simulation.of(1, ROWS).study();
        List<Column> columns = new ArrayList<>(study.covariates().columns());
        columns.add(Column.numeric("treatment", study.treatment()));
        columns.add(Column.numeric("outcome", study.outcome()));
        Cdt.Builder analysis = Cdt.builder().outcome("outcome").treatment("treatment");
        options.forEach(analysis::set);
        return of(id, analysis, Table.of(columns));
    }

    /**
     * Scores them on your own rows.
     *
     * @param analysis the columns' roles and any options; its teacher, student, recipe and plugins are replaced
     */
    public static TeacherScores of(String id, Cdt.Builder analysis, Table table) {
        Installed.find(Teacher.class, id);
        Student student = new NoRules();
        Result result = analysis.plugins(Plugins.installed().with(student))
                .teacher("stack")
                .student(student.id())
                .recipe("paper")
                .bootstraps(0)
                .build()
                .fit(table);
        if (result.teachers().stream().noneMatch(score -> score.teacher().equals(id))) {
            throw new AssertionError("Teacher \"" + id + "\" was left out, for want of an option or as a warning says: "
                    + result.warnings());
        }
        return new TeacherScores(result);
    }

    /** Each teacher that was fitted, and then the stack of them if there are several. */
    public List<TeacherScore> all() {
        return result.teachers();
    }

    /**
     * One teacher's figures.
     *
     * @throws AssertionError if it has none
     */
    public TeacherScore get(String id) {
        return all().stream()
                .filter(score -> score.teacher().equals(id))
                .findFirst()
                .orElseThrow(() -> new AssertionError("Teacher \"" + id + "\" was not scored. These were:\n" + this));
    }

    /** A table, with standard errors in brackets. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(
                String.format(Locale.ROOT, "%-16s%22s%18s%8s%n", "Teacher", "Gain (SE)", "Calibration (SE)", "Weight"));
        for (TeacherScore score : all()) {
            text.append(String.format(
                    Locale.ROOT,
                    "%-16s%22s%18s%8.2f%n",
                    score.teacher(),
                    String.format(Locale.ROOT, "%.4g (%.3g)", score.gain(), score.gainStandardError()),
                    String.format(Locale.ROOT, "%.2f (%.2f)", score.calibration(), score.calibrationStandardError()),
                    score.weight()));
        }
        return text.toString();
    }

    /** So that a teacher's author need not depend on a student. */
    private static final class NoRules implements Student {
        @Override
        public String id() {
            return "testkit-no-rules";
        }

        @Override
        public RuleSet fit(Sample sample, Context context) {
            return RuleSet.partition(List.of(Rule.of()));
        }

        @Override
        public Set<Capability> capabilities() {
            return Set.of(Capability.WEIGHTS);
        }
    }
}
