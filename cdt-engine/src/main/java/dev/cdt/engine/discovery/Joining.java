package dev.cdt.engine.discovery;

import com.google.common.primitives.Ints;
import com.google.inject.Inject;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.JointStudent;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.SplitTree;
import dev.cdt.learn.rules.Thresholds;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Makes one set of subgroups for all the arms, from training rows alone. The recipe has run on each arm against the
 * control. If it checks its rules and found none in any arm there are none here, so this adds no false finding.
 */
public record Joining(Settings settings, Distillation distillation, Options options) {

    /**
     * What the recipe found.
     *
     * @param rules for each arm but the control
     * @param checked whether it checked them against the scores
     */
    public record Found(Scores training, List<RuleSet> rules, boolean checked) {}

    @Inject
    public Joining {}

    public RuleSet join(Fits fits) {
        return fits.arms().size() == 1 || !fits.split().origin().searches()
                ? fits.arms().get(0).learned().rules()
                : join(fits.found());
    }

    public RuleSet join(Found found) {
        List<RuleSet> rules = found.rules();
        Scores training = found.training();
        if (rules.size() == 1) {
            return rules.get(0);
        }
        if (!rules.stream().allMatch(RuleSet::isPartition)) {
            return union(found);
        }
        List<double[]> effects = IntStream.range(1, training.armCount())
                .mapToObj(training::effects)
                .toList();
        return jointly(found, (student, sample, context) -> student.fitJointly(sample, effects, context))
                .filter(RuleSets::hasSubgroups)
                .orElseGet(() -> finish(grafted(found, effects), training));
    }

    /**
     * The tree of a {@link JointStudent}; empty for any other. After a check it has only the covariates that passed, and
     * its splits are checked in turn.
     */
    public Optional<RuleSet> jointly(Found found, Distillation.Joint fit) {
        Scores training = found.training();
        Study study = training.study();
        Set<String> passed = found.rules().stream()
                .flatMap(rules -> rules.rules().stream())
                .flatMap(rule -> rule.conditions().stream())
                .map(Condition::feature)
                .collect(Collectors.toSet());
        if (!(distillation.student(study).plugin() instanceof JointStudent) || (found.checked() && passed.isEmpty())) {
            return Optional.empty();
        }
        Study searched = study.withCovariates(Table.of(study.covariates().columns().stream()
                .filter(column -> !found.checked() || passed.contains(column.name()))
                .toList()));
        SplitTree tree = SplitTree.of(distillation.distil(searched, fit, settings.seed("joint student")));
        if (found.checked()) {

            tree = new Pruning(pairs(training.withStudy(searched)), level(), options.get(EngineOptions.MIN_ROWS), true)
                    .prune(tree);
        }
        return Optional.of(finish(tree, training));
    }

    /** For each arm, what counts its rows and the control's in each leaf of a tree. */
    public static List<Function<SplitTree, List<ArmCounts>>> counters(Scores rows) {
        return IntStream.range(1, rows.armCount())
                .mapToObj(arm -> rows.pair(0, arm).study())
                .<Function<SplitTree, List<ArmCounts>>>map(pair ->
                        tree -> tree.route(pair.covariates(), Vectors.allRows(pair.rowCount())).stream()
                                .map(ArmCounts.counter(pair))
                                .toList())
                .toList();
    }

    /** Every two arms that can be compared. */
    private static List<Scores> pairs(Scores rows) {
        return IntStream.range(1, rows.armCount())
                .boxed()
                .flatMap(second -> IntStream.range(0, second).mapToObj(first -> rows.pair(first, second)))
                .filter(pair -> ArmCounts.of(pair.study()).allowsEstimate())
                .toList();
    }

    /** The tree that explains most stays whole. Each other arm's splits go under those leaves in which that arm bears them out. */
    private SplitTree grafted(Found found, List<double[]> effects) {
        Table covariates = found.training().study().covariates();
        double[] weights = found.training().study().weights();
        double[] explained = Vectors.of(
                effects.size(),
                k -> Vectors.variance(
                        RuleEffects.fit(found.rules().get(k), covariates, effects.get(k), weights)
                                .predict(covariates),
                        weights));
        int most = found.checked() ? options.get(EngineOptions.MAX_SUBGROUPS) : Integer.MAX_VALUE;
        SplitTree tree = SplitTree.LEAF;
        for (int k : IntStream.range(0, effects.size())
                .boxed()
                .sorted(Comparator.comparingDouble(each -> -explained[each]))
                .toList()) {
            SplitTree own = SplitTree.of(found.rules().get(k));
            tree = tree.isLeaf()
                    ? own
                    : new Pruning(
                                    List.of(found.training().pair(0, k + 1)),
                                    level(),
                                    options.get(EngineOptions.MIN_ROWS),
                                    false)
                            .graft(tree, own, most);
        }
        return tree;
    }

    /** Every arm's overlapping rules, the arms taking turns. A rule needs a control row to be described by. */
    private RuleSet union(Found found) {
        Study study = found.training().study();
        Table controls = study.covariates().select(study.controlRows());
        int longest = found.rules().stream()
                .mapToInt(rules -> rules.rules().size())
                .max()
                .orElse(0);
        Set<List<Integer>> seen = new HashSet<>();
        List<Rule> rules = IntStream.range(0, longest)
                .mapToObj(place -> found.rules().stream()
                        .flatMap(own -> own.rules().stream().skip(place).limit(1)))
                .flatMap(Function.identity())
                .filter(rule -> !rule.conditions().isEmpty() && rule.rows(controls).length > 0)
                // Two arms can find one rule, and word it differently.
                .filter(rule -> seen.add(Ints.asList(rule.rows(study.covariates()))))
                .limit(found.checked() ? options.get(EngineOptions.MAX_SUBGROUPS) : Integer.MAX_VALUE)
                .toList();
        return RuleSets.overlapping(rules);
    }

    /** With short thresholds, and training rows of some arm in each subgroup. */
    private static RuleSet finish(SplitTree tree, Scores training) {
        return Thresholds.shorten(
                SmallSubgroups.forSomeArm(tree.toRules(), counters(training), unused -> {}),
                training.study().covariates());
    }

    private double level() {
        return options.get(EngineOptions.LEVEL);
    }
}
