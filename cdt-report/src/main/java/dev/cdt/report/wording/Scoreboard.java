package dev.cdt.report.wording;

import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.TeacherScore;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How accurate each teacher was, in a table whose first line is its header. */
public final class Scoreboard {
    private static final String HOW_TO_READ =
            "Gain is the variance in the effect that a teacher explains, where 0 is no better than one effect for everyone;"
                    + " calibration is 1 if its predictions are as far apart as the effects, and 0 if they are unrelated.";

    private record Board(Optional<String> arm, String used, List<TeacherScore> scores) {}

    private final Result result;
    private final List<Board> boards;

    private Scoreboard(Result result) {
        this.result = result;
        boards = result.arms().size() > 1
                ? result.arms().stream()
                        .map(arm -> new Board(Optional.of(arm.name()), arm.teacher(), arm.teachers()))
                        .toList()
                : List.of(new Board(Optional.empty(), result.teacher(), result.teachers()));
    }

    /** Empty for a result that was stored without one. */
    public static Optional<Scoreboard> of(Result result) {
        return result.teachers().isEmpty() ? Optional.empty() : Optional.of(new Scoreboard(result));
    }

    public String heading() {
        return "Accuracy of the teachers, on " + (new Narrative(result).holdsOut() ? "training " : "")
                + "rows that they did not learn from";
    }

    public String note() {
        boolean rest = boards.stream()
                .anyMatch(board -> board.scores().stream()
                                .mapToDouble(TeacherScore::weight)
                                .sum()
                        < 0.99);
        return HOW_TO_READ
                + (rest ? " The rest of the weight goes to one effect for everyone." : "")
                + new Measure(result).predictions().map(text -> " " + text).orElse("");
    }

    public int wordColumns() {
        return boards.size() > 1 ? 2 : 1;
    }

    public List<List<String>> table() {
        boolean stacked = boards.stream()
                .anyMatch(board -> !members(board.used(), board.scores()).isEmpty());
        List<String> header = new ArrayList<>(boards.size() > 1 ? List.of("Arm") : List.of());
        header.addAll(List.of("Teacher", "Gain (SE)", "Calibration (SE)"));
        header.addAll(stacked ? List.of("Weight") : List.of());
        Numbers gains = Numbers.toShow(boards.stream()
                .flatMap(board -> board.scores().stream())
                .mapToDouble(TeacherScore::gainStandardError)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN));
        List<List<String>> lines = new ArrayList<>(List.of(header));
        for (Board board : boards) {
            for (TeacherScore each : board.scores()) {
                boolean used = board.scores().size() > 1 && each.teacher().equals(board.used());
                List<String> cells = new ArrayList<>(board.arm().stream().toList());
                cells.add(each.teacher() + (used ? " (used)" : ""));
                cells.add(withError(gains.effect(each.gain()), gains.effect(each.gainStandardError())));
                cells.add(withError(
                        Numbers.fixed(each.calibration(), 2), Numbers.fixed(each.calibrationStandardError(), 2)));
                cells.addAll(stacked ? List.of(each.weight() > 0 ? Numbers.percent(each.weight(), 0) : "") : List.of());
                lines.add(cells);
            }
        }
        return lines;
    }

    /** The teachers of the stack that was used; none if one teacher was. */
    static List<String> members(String used, List<TeacherScore> scores) {
        return scores.stream()
                .filter(each -> each.weight() > 0 && !each.teacher().equals(used))
                .map(TeacherScore::teacher)
                .toList();
    }

    private static String withError(String estimate, String error) {
        return estimate.equals(Numbers.UNKNOWN) ? estimate : estimate + " (" + error + ")";
    }
}
