package dev.cdt.engine.diagnostics;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.intake.ArmCounts;
import dev.cdt.engine.intake.Covariate;
import dev.cdt.engine.intake.RuleWording;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scoring.Propensities;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.tree.RankedTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks that the arms overlap where propensities vary. It reads covariates and treatments, never outcomes. */
public record DesignCheck(Settings settings, Workers workers, Journal journal) {
    private static final double LARGE_IMBALANCE = 0.25;
    private static final int ENOUGH_ROWS = 20_000;

    @Inject
    public DesignCheck {}

    /** Present if propensities vary. */
    public Optional<Comparability> check(Study study, Propensities propensities) {
        if (!propensities.vary()) {
            return Optional.empty();
        }
        Comparability comparability = Comparability.of(study, propensities, settings.target());
        double chance = 3
                * Math.sqrt(1 / comparability.treated().effectiveRows()
                        + 1 / comparability.control().effectiveRows());
        List<String> unbalanced = comparability.balance().stream()
                .filter(difference -> Math.abs(difference.after()) > Math.max(LARGE_IMBALANCE, chance))
                .map(difference -> Words.quoted(difference.feature()))
                .toList();
        if (!unbalanced.isEmpty()) {
            journal.warn("Even after weighting, the arms differ by over " + LARGE_IMBALANCE + " standard deviations in "
                    + Words.list(unbalanced)
                    + ", so the estimates lean on the outcome model. Check the overlap, or supply"
                    + " better propensities with --propensity.");
        }
        if (settings.observational()) {
            checkRegions(study, propensities.values());
        }
        return Optional.of(comparability);
    }

    private void checkRegions(Study study, double[] propensities) {
        int[] rows = Vectors.sampleRows(study.rowCount(), ENOUGH_ROWS, settings.seed("design rows"));
        Study sample = study.select(rows);
        RankedTable ranked = RankedTable.of(sample.covariates(), workers);
        List<String> untreated = describe(
                study, 1, new EmptyRegions(sample, 1, Vectors.select(propensities, rows), ranked, workers).find());
        List<String> treated = describe(
                study,
                0,
                new EmptyRegions(sample, 0, Vectors.of(rows.length, i -> 1 - propensities[rows[i]]), ranked, workers)
                        .find());
        if (untreated.isEmpty() && treated.isEmpty()) {
            return;
        }
        String message = "The arms do not overlap everywhere. "
                + Stream.concat(untreated.stream(), treated.stream()).collect(Collectors.joining(" "));
        if (settings.target() == Target.OVERLAP || (settings.target() == Target.TREATED && treated.isEmpty())) {
            journal.warn(message + " Under --target " + settings.target()
                    + " such rows count for little, and the effects say nothing of them.");
        } else {
            journal.caveat(message
                    + " The effect there is the models' guess, and the intervals do not allow for that. Use --target "
                    + (treated.isEmpty() ? "treated or " : "") + "overlap, or leave those rows out.");
        }
    }

    /** Only regions in which the arm is absent, or under a tenth as common as in all rows and under 2%. */
    private static List<String> describe(Study study, int arm, List<Rule> regions) {
        Function<int[], ArmCounts> counter = ArmCounts.counter(study);
        ToLongFunction<int[]> inArm = rows ->
                arm == 1 ? counter.apply(rows).treated() : counter.apply(rows).control();
        double rare = Math.min(0.02, inArm.applyAsLong(Vectors.allRows(study.rowCount())) / 10.0 / study.rowCount());
        List<String> sentences = new ArrayList<>();
        for (Rule region : regions) {
            int[] rows = region.rows(study.covariates());
            long present = inArm.applyAsLong(rows);
            if (present <= rare * rows.length) {
                RuleWording wording = new RuleWording(region.conditions().stream()
                        .map(each -> Covariate.of(study.covariates().column(each.feature())))
                        .toList());
                sentences.add("Of the " + Words.count(rows.length, "row") + " where " + wording.describe(region) + ", "
                        + (present == 0 ? "none is " : present == 1 ? "only 1 is " : "only " + present + " are ")
                        + (arm == 1 ? "treated." : "in the control arm."));
            }
        }
        return sentences;
    }
}
