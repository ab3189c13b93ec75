package dev.cdt.engine.design;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds each row's level of each planned factor. It reads no outcome. */
public record Factors(Settings settings) implements Serializable {
    private static final int MOST_CATEGORIES = 60;
    private static final int MOST_NUMBERS = 12;

    @Inject
    public Factors {}

    /** The columns that a plan tests, as the user spelt them. It refuses a rule that does not parse. */
    public static List<String> columns(Plan plan) {
        return Stream.concat(
                        ownColumns(plan).stream(),
                        Stream.ofNullable(plan.earlier())
                                .flatMap(earlier -> earlier.result().subgroups().stream())
                                .flatMap(subgroup -> subgroup.rule().conditions().stream())
                                .map(Condition::feature))
                .distinct()
                .toList();
    }

    /** The same, without a stored result's. */
    public static List<String> ownColumns(Plan plan) {
        return plan.factors().stream().flatMap(Factors::columns).toList();
    }

    /** Of the user's own factors, the columns of which each value is a level. */
    public static List<String> undivided(Plan plan) {
        return plan.factors().stream()
                .filter(factor -> factor.form() == Plan.Form.BY)
                .map(factor -> Banding.parse(factor.name()))
                .filter(banding -> banding.cuts().isEmpty())
                .map(Banding::column)
                .toList();
    }

    /** The plan's columns in a cohort's rows. */
    public List<Column> columns(Cohort cohort) {
        return columns(settings.plan()).stream()
                .map(name -> Criterion.find(cohort.input(), name))
                .distinct()
                .map(column -> column.select(cohort.inputRows()))
                .toList();
    }

    /** A stored result's factors, and then the user's in their order. */
    public List<Factor> read(Cohort cohort) {
        return Stream.concat(
                        Stream.ofNullable(settings.plan().earlier())
                                .flatMap(earlier -> new StoredFinding(earlier, settings).factors(cohort).stream()),
                        settings.plan().factors().stream().map(factor -> read(factor, cohort)))
                .toList();
    }

    /** The cohort, with the columns that {@link Factor#rules} test. */
    public Cohort addTo(Cohort cohort) {
        List<Factor> factors = read(cohort);
        Table auxiliary = cohort.study().auxiliary();
        Stream<Column> levels = IntStream.range(0, factors.size())
                .mapToObj(place -> factors.get(place).column(place).select(cohort.inputRows()));
        return cohort.withStudy(cohort.study()
                .withAuxiliary(auxiliary.withColumns(
                        Stream.concat(auxiliary.columns().stream(), levels).toList())));
    }

    private static Stream<String> columns(Plan.Factor factor) {
        return switch (factor.form()) {
            case BY -> Stream.of(Banding.parse(factor.name()).column());
            case RULE -> RuleParser.parse(factor.name()).columns();
            case PLAN -> criteria(factor).stream().flatMap(Criterion::columns);
        };
    }

    private static List<Criterion> criteria(Plan.Factor factor) {
        return factor.levels().stream()
                .map(level -> RuleParser.parse(level.rule()))
                .toList();
    }

    private Factor read(Plan.Factor factor, Cohort cohort) {
        String name = Words.quoted(factor.name());
        return switch (factor.form()) {
            case BY -> naming("--by " + name, () -> by(factor, cohort));
            case RULE -> naming("the rule " + name, () -> againstTheRest(factor, cohort));
            case PLAN -> naming("the factor " + name, () -> divide(factor, criteria(factor), cohort));
        };
    }

    private Factor againstTheRest(Plan.Factor factor, Cohort cohort) {
        String rule = factor.name();
        Criterion criterion = RuleParser.parse(rule);
        List<Plan.Level> sides = List.of(new Plan.Level("Yes", rule), new Plan.Level("No", "not (" + rule + ")"));
        return divide(factor.withLevels(rule, sides, false), List.of(criterion, new Criterion.Not(criterion)), cohort);
    }

    private Factor by(Plan.Factor factor, Cohort cohort) {
        Banding banding = Banding.parse(factor.name());
        Column column = Criterion.find(cohort.input(), banding.column());
        return banding.cuts().isEmpty()
                ? categories(column, cohort)
                : divide(
                        factor.withLevels(column.name(), banding.levels(column), true),
                        IntStream.rangeClosed(0, banding.cuts().size())
                                .mapToObj(banding::criterion)
                                .toList(),
                        cohort);
    }

    private Factor categories(Column column, Cohort cohort) {
        requireBaseline(column);
        Roles roles = settings.roles();
        boolean ordered = !column.isCategorical()
                && !roles.categorical().contains(column.name())
                && !roles.strata().contains(column.name());
        Optional<List<String>> listed = cohort.census().values(column.name());
        List<String> present = listed.orElseGet(() -> Levels.present(column.select(cohort.inputRows())));
        if (present.size() > (ordered ? MOST_NUMBERS : MOST_CATEGORIES)) {
            throw new InputException(
                    "Column " + Words.quoted(column.name()) + " has " + Words.count(present.size(), "value")
                            + ", which is too many subgroups. "
                            + (ordered
                                    ? "Give cuts, as in --by " + column.name() + ":"
                                            + present.get(present.size() / 2)
                                            + ", or list it in --categorical if they are codes."
                                    : "Group them with --plan."));
        }
        // Durations that were listed are in the order of their words.
        boolean ranked = ordered && (listed.isEmpty() || column.kind() != Column.Kind.DURATION);
        List<Factor.Level> levels = IntStream.range(0, present.size())
                .mapToObj(k -> new Factor.Level(
                        present.get(k), column.name() + " = " + present.get(k), ranked ? k : Double.NaN))
                .toList();
        Column coded = Levels.recode(column, present);
        int[] levelOfRow = new int[column.size()];
        Arrays.setAll(
                levelOfRow,
                row -> column.isMissing(row) ? levels.size() : coded.isMissing(row) ? -1 : (int) coded.get(row));
        return withMissing(new Factor(column.name(), true, levels, levelOfRow), List.of(column), cohort);
    }

    private Factor divide(Plan.Factor factor, List<Criterion> criteria, Cohort cohort) {
        Table table = cohort.input();
        List<Column> columns = criteria.stream()
                .flatMap(Criterion::columns)
                .map(name -> Criterion.find(table, name))
                .distinct()
                .toList();
        columns.forEach(this::requireBaseline);
        List<IntToDoubleFunction> tests =
                criteria.stream().map(criterion -> criterion.on(table)).toList();
        int[] levelOfRow = new int[table.rowCount()];
        Arrays.fill(levelOfRow, -1);
        for (int row : cohort.inputRows()) {
            double[] answers = Vectors.of(tests.size(), k -> tests.get(k).applyAsDouble(row));
            int[] met = Vectors.rowsWhere(answers.length, k -> answers[k] == 1);
            if (met.length > 1) {
                throw new InputException("Its levels overlap: " + cohort.place(row) + " meets both "
                        + Words.quoted(factor.levels().get(met[0]).rule()) + " and "
                        + Words.quoted(factor.levels().get(met[1]).rule())
                        + ". Change one of them, or make it a factor of its own.");
            }
            levelOfRow[row] = met.length == 1 ? met[0] : Arrays.stream(answers).sum() > 0 ? tests.size() : -1;
        }
        List<Factor.Level> levels = IntStream.range(0, criteria.size())
                .mapToObj(k -> new Factor.Level(
                        factor.levels().get(k).label(),
                        factor.levels().get(k).rule(),
                        factor.ordered() && !criteria.get(k).isOfMissing() ? k : Double.NaN))
                .toList();
        return withMissing(new Factor(factor.name(), factor.prespecified(), levels, levelOfRow), columns, cohort);
    }

    /** Adds the last level. It names the columns whose missing values put a used row there, or might in rows that are not in memory. */
    private static Factor withMissing(Factor factor, List<Column> columns, Cohort cohort) {
        int last = factor.levels().size();
        int[] rows = IntStream.of(cohort.inputRows())
                .filter(row -> factor.levelOfRow()[row] == last)
                .toArray();
        String names = columns.stream()
                .filter(column -> cohort.isSample() || column.select(rows).hasMissing())
                .map(Column::name)
                .collect(Collectors.joining(" or "));
        List<Factor.Level> levels = new ArrayList<>(factor.levels());
        levels.add(Factor.Level.leftOver("Missing", names + " is missing"));
        return new Factor(factor.name(), factor.prespecified(), levels, factor.levelOfRow());
    }

    private void requireBaseline(Column column) {
        Roles roles = settings.roles();
        String name = column.name();
        if (Stream.of(roles.outcome(), roles.event(), roles.treatment(), roles.taken())
                        .anyMatch(name::equals)
                || settings.plan().otherOutcomes().contains(name)) {
            throw new InputException("Column " + Words.quoted(name) + " is "
                    + (name.equals(roles.treatment()) || name.equals(roles.taken()) ? "the treatment" : "an outcome")
                    + ", so it cannot define a subgroup. Use columns that were known before the treatment.");
        }
    }

    private static Factor naming(String place, Supplier<Factor> reading) {
        try {
            return reading.get();
        } catch (InputException e) {
            throw new InputException("In " + place + ": " + e.getMessage(), e);
        }
    }
}
