package dev.cdt.report;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.Node;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Stability;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.report.markup.TextTable;
import dev.cdt.report.wording.Advice;
import dev.cdt.report.wording.ArmTables;
import dev.cdt.report.wording.Best;
import dev.cdt.report.wording.Compliance;
import dev.cdt.report.wording.EventTimes;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import dev.cdt.report.wording.Observed;
import dev.cdt.report.wording.Ranking;
import dev.cdt.report.wording.ScoreQuarters;
import dev.cdt.report.wording.Scoreboard;
import dev.cdt.report.wording.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A result as plain text for a person to read. Its wording and layout may change between releases. */
public final class TextReport {
    private static final int WIDTH = 100;
    private static final int FEATURES_SHOWN = 3;

    private final Result result;
    private final Narrative narrative;
    private final Verdict verdict;
    private final Numbers numbers;
    private final StringBuilder text = new StringBuilder();

    private TextReport(Result result) {
        this.result = result;
        this.narrative = new Narrative(result);
        this.verdict = new Verdict(result);
        this.numbers = new Numbers(result);
    }

    /** The {@link #summary}, with the tree's diagnostics and its stability. Warnings that are no caveats are left to the caller. */
    public static String render(Result result) {
        return new TextReport(result).write(true);
    }

    /**
     * The verdict, the subgroups, the overall effect, the leading covariates, the quarters and the teachers' accuracy. The tree's diagnostics and its stability
     * are added only if teachers were compared. Warnings that are no caveats are left to the caller.
     */
    public static String summary(Result result) {
        return new TextReport(result).write(comparesTeachers(result));
    }

    private static boolean comparesTeachers(Result result) {
        return result.stability().stream().anyMatch(each -> !each.teacher().equals(result.teacher()));
    }

    private String write(boolean diagnostics) {
        paragraph(narrative.title());
        narrative.waivers().ifPresent(waivers -> {
            paragraph(waivers);
            text.append('\n');
        });
        paragraph(narrative.rows());
        result.settled().forEach(this::paragraph);
        text.append('\n');
        for (String caveat : result.caveats()) {
            paragraph("Caution: " + caveat);
            text.append('\n');
        }
        paragraph(verdict.lead());
        verdict.sequel().ifPresent(this::paragraph);
        if (result.evidence().isPresent()) {
            effects();
            overall();
            Advice.of(result).ifPresent(this::policy);
            ranking(result.evidence().get());
            ScoreQuarters.of(result).stream()
                    .filter(ScoreQuarters::belongsInSummary)
                    .forEach(this::quarters);
        } else {
            narrative.range().ifPresent(this::paragraph);
            overall();
            effects();
        }
        PlannedText.write(result, text, this::paragraph);
        Scoreboard.of(result).ifPresent(this::scoreboard);
        if (diagnostics) {
            teacher();
        }
        narrative.overlap().forEach(this::overlap);
        if (diagnostics && !result.stability().isEmpty()) {
            text.append("\nStability (SSI, from 0 to 1) of bootstrap trees" + narrative.firstArm() + "\n")
                    .append(stability());
            paragraph(Narrative.STABILITY_CAVEAT);
        }
        text.append('\n');
        paragraph(narrative.method());
        if (diagnostics) {
            narrative.idleTeacher().ifPresent(this::paragraph);
        }
        return text.toString();
    }

    private void effects() {
        if (!narrative.hasSubgroups()) {
            return;
        }
        text.append("\nSubgroups" + verdict.qualifier() + ", with effects ")
                .append(narrative.holdsOut() ? "from the held-out rows\n" : "from all rows, corrected for the search\n")
                .append(result.arms().isEmpty() ? subgroups() : table(new ArmTables(result).subgroups(), 1, 2));
        if (narrative.hasTrainingEstimates()) {
            paragraph(Narrative.TRAINING_ESTIMATES);
        }
        if (!result.isPartition()) {
            paragraph(Narrative.OVERLAPPING_RULES);
        }
        verdict.heldOutComparison().ifPresent(this::paragraph);
        Best.sentence(result).ifPresent(this::paragraph);
        Compliance.of(result).ifPresent(own -> {
            text.append("\n" + Compliance.HEADING + "\n").append(table(own.table(), 0));
            paragraph(Compliance.NOTE);
        });
        EventTimes.of(result).ifPresent(this::events);
        if (result.study().hasBinaryOutcome() && result.arms().isEmpty()) {
            rates();
        }
    }

    private void rates() {
        Observed observed = new Observed(result);
        TextTable table = new TextTable();
        table.add(Stream.concat(Stream.of("#"), observed.ratesHeader().stream()).toList());
        for (Subgroup each : result.subgroups()) {
            table.add(Stream.concat(
                            Stream.of(Integer.toString(each.id())),
                            observed.rates(each.effect(), each.treated(), each.control()).stream())
                    .toList());
        }
        text.append("\n" + observed.ratesHeading() + "\n").append(table);
        Optional.of(observed.ratesNote()).filter(note -> !note.isEmpty()).ifPresent(this::paragraph);
    }

    private void events(EventTimes times) {
        text.append("\nEvents, in "
                        + (narrative.holdsOut()
                                ? "each " + narrative.unit() + "'s held-out rows"
                                : "all of each subgroup's rows")
                        + " and then in the whole study\n")
                .append(result.arms().isEmpty() ? table(times.table()) : table(times.table(), 0, 1));
        paragraph(times.scale());
    }

    private void overall() {
        text.append('\n');
        if (result.arms().isEmpty()) {
            paragraph(narrative.overall());
        } else {
            ArmTables tables = new ArmTables(result);
            paragraph(narrative.overallHeading() + ", in all rows");
            text.append(table(tables.overall(), 0));
            tables.reach().ifPresent(this::paragraph);
            EventTimes.of(result).map(EventTimes::overall).ifPresent(this::paragraph);
        }
        new Observed(result).arms().ifPresent(this::paragraph);
        narrative.assumption().ifPresent(this::paragraph);
    }

    private void policy(Advice advice) {
        text.append('\n');
        paragraph(advice.lead());
        text.append(table(advice.actions(), 1, 2));
        paragraph(advice.value());
        result.targeting().ifPresent(targeting -> {
            text.append("\nTargeting, in the held-out rows\n").append(table(advice.curves(targeting), 0));
            advice.sacrifice(targeting).ifPresent(this::paragraph);
        });
    }

    private static TextTable table(List<List<String>> lines, Integer... leftAligned) {
        TextTable table = new TextTable(leftAligned);
        lines.forEach(table::add);
        return table;
    }

    private void ranking(Evidence evidence) {
        List<Moderator> leading = Ranking.leading(evidence);
        TextTable table = new TextTable(0);
        table.add(List.of(Ranking.heading(evidence, leading), "p"));
        leading.forEach(each -> table.add(List.of(each.feature(), Numbers.p(each.p()))));
        text.append("\nCovariates, by the evidence that the effect differs with them\n")
                .append(table);
        paragraph(Ranking.CAVEAT);
    }

    private void quarters(ScoreQuarters score) {
        text.append('\n');
        paragraph(score.heading() + " (exploratory)");
        text.append(table(score.table(), 0, score.wordColumns() - 1));
        paragraph(score.note());
    }

    private void scoreboard(Scoreboard board) {
        text.append("\n" + board.heading() + "\n").append(table(board.table(), 0, board.wordColumns() - 1));
        paragraph(board.note());
    }

    private void teacher() {
        if (!narrative.hasSubgroups()) {
            return;
        }
        if (result.isPartition()) {
            text.append("\nTree, with the teacher's predictions in " + narrative.taughtRows() + narrative.firstArm()
                            + "\n")
                    .append(tree());
        }
        paragraph(narrative.studentFit());
    }

    private TextTable subgroups() {

        List<String> header =
                new ArrayList<>(List.of("#", "Who", "Treated", "Control", new Measure(result).heading(), "95% CI"));
        header.addAll(narrative.hasTrainingEstimates() ? List.of("Training") : List.of());
        header.addAll(result.isPartition() ? List.of() : List.of("Versus others", "Holm p"));
        TextTable table = new TextTable(1);
        table.add(header);
        for (Subgroup subgroup : result.subgroups()) {
            Effect effect = subgroup.effect();
            List<String> cells = new ArrayList<>(List.of(
                    Integer.toString(subgroup.id()),
                    subgroup.description(),
                    Numbers.count(subgroup.treated()),
                    Numbers.count(subgroup.control()),
                    numbers.effect(effect.estimate()),
                    numbers.interval(effect)));
            if (narrative.hasTrainingEstimates()) {
                cells.add(numbers.effect(effect.trainingEstimate()));
            }
            if (!result.isPartition()) {
                cells.add(
                        numbers.effect(subgroup.contrast().map(Effect::estimate).orElse(Double.NaN)));
                cells.add(Numbers.p(subgroup.contrastP()));
            }
            table.add(cells);
        }
        return table;
    }

    private TextTable tree() {
        TextTable table = new TextTable(0);
        table.add(List.of("", "Subgroup", "Treated", "Control", "Mean", "SD"));
        addNode(table, result.tree().get(0), "", "");
        return table;
    }

    private void addNode(TextTable table, Node node, String branch, String indent) {
        table.add(List.of(
                branch + node.label(),
                node.subgroup().isPresent() ? Integer.toString(node.subgroup().getAsInt()) : "",
                Numbers.count(node.trainTreated()),
                Numbers.count(node.trainControl()),
                Numbers.ofPredictions(result).effect(node.teacherEffects().mean()),
                Numbers.ofPredictions(result).effect(node.teacherEffects().standardDeviation())));
        List<Node> children = result.tree().stream()
                .filter(child -> child.parent().orElse(0) == node.id())
                .toList();
        for (int i = 0; i < children.size(); i++) {
            boolean last = i == children.size() - 1;
            addNode(table, children.get(i), indent + (last ? "`- " : "|- "), indent + (last ? "   " : "|  "));
        }
    }

    private void overlap(String summary) {
        text.append('\n');
        paragraph(summary);
    }

    private TextTable stability() {
        boolean several = comparesTeachers(result);
        TextTable table = new TextTable(0, 3);
        table.add(List.of("Teacher", "Depth", "SSI", "Split on most often"));
        for (Stability stability : result.stability()) {
            String chosen = several && stability.teacher().equals(result.teacher()) ? " (chosen)" : "";
            table.add(List.of(
                    stability.depth() == 1 ? stability.teacher() + chosen : "",
                    Integer.toString(stability.depth()),
                    Numbers.fixed(stability.ssi(), 2),
                    result.featureFrequencies().stream()
                            .filter(use ->
                                    use.teacher().equals(stability.teacher()) && use.depth() == stability.depth())
                            .limit(FEATURES_SHOWN)
                            .map(use -> use.feature() + " " + Numbers.percent(use.frequency(), 0))
                            .collect(Collectors.joining(", "))));
        }
        return table;
    }

    private void paragraph(String words) {
        String rest = TextTable.printable(words);
        while (rest.length() > WIDTH && rest.lastIndexOf(' ', WIDTH) > 0) {
            int end = rest.lastIndexOf(' ', WIDTH);
            text.append(rest, 0, end).append('\n');
            rest = rest.substring(end + 1);
        }
        text.append(rest).append('\n');
    }
}
