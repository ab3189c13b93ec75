package dev.cdt.engine;

import com.google.common.collect.Lists;
import com.google.inject.Injector;
import com.google.inject.Module;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.SourcedTable;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Resources;
import dev.cdt.api.wording.Copies;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.design.Factors;
import dev.cdt.engine.design.PlanTable;
import dev.cdt.engine.pipeline.Pipeline;
import dev.cdt.engine.pipeline.UnitCheck;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Choices;
import dev.cdt.engine.run.Defaults;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.SettingsCheck;
import dev.cdt.engine.stage.NewRows;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Selector;
import dev.cdt.engine.stage.Splitter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A configured analysis. Immutable and thread-safe; the same data, options and seed give the same result at any thread
 * count.
 *
 * <pre>{@code
 * Result result = Cdt.builder().teacher("grf").seed(7).build().fit(covariates, treatment, outcome);
 * result.subgroups().forEach(System.out::println);
 * }</pre>
 */
public final class Cdt {
    private final Draft draft;
    private final Wiring wiring;
    private final Settings settings;
    private final Plugins plugins;

    private Cdt(Builder builder) {
        draft = builder.draft.clone();
        wiring = builder.wiring.clone();
        plugins = Objects.requireNonNullElseGet(wiring.plugins, Plugins::installed);
        wiring.plugins = plugins;
        settings = PlanCheck.completed(draft).settings();
    }

    /** Starts from the defaults of {@code cdt fit}. Each method mirrors the flag of its name. */
    public static Builder builder() {
        return new Builder(new Draft(), new Wiring());
    }

    /** A builder that starts as a copy of this analysis. */
    public Builder toBuilder() {
        return new Builder(draft.clone(), wiring.clone());
    }

    /** The stages of one new run. */
    Injector wire() {
        return wiring.wire(settings);
    }

    /** The engine's own options, by the group that {@link Builder#set} names them with: {@code validation.level}. */
    public static Map<String, List<Option<?>>> engineOptions() {
        return EngineOptions.GROUPS;
    }

    /** The columns besides the covariates that {@link #fit(Table)} reads, including those named in plugins' options. */
    public List<String> roleColumns() {
        return List.copyOf(settings.roleColumns(plugins).keySet());
    }

    /**
     * Analyses a table that has the outcome, the treatment and the covariates as columns.
     *
     * @throws InputException if the data or options cannot be analysed
     * @throws PluginException if a plugin fails or breaks its contract
     * @throws CancellationException if cancelled, or if this thread is interrupted
     */
    public Result fit(Table table) {
        return fit(table, List.of());
    }

    private Result fit(Table table, List<Column> unused) {
        SettingsCheck.checkUse(settings);
        try (Resources own = new Resources()) {
            Resources held = Objects.requireNonNullElse(wiring.resources, own);
            Injector stages =
                    wiring.wire(settings, binder -> binder.bind(Resources.class).toInstance(held));
            return stages.getInstance(Pipeline.class).run(table, unused, Optional.ofNullable(draft.newRows));
        }
    }

    /**
     * Analyses a table that a reader loaded, as {@link #fit(Table)} does. The result keeps the reader's warnings and its
     * source, and with that the markers of missing values that labelling new rows needs.
     */
    public Result fit(SourcedTable loaded) {
        Builder builder = toBuilder();
        builder.draft.inputWarnings = loaded.warnings();
        loaded.source().forEach(builder::source);
        // These add nothing that needs checking again.
        return new Cdt(builder).fit(loaded.table(), loaded.unusedColumns());
    }

    /**
     * Analyses arrays, as {@link #fit(Table)} does. NaN is missing.
     *
     * @param covariates one array for each row; the columns are named x1, x2, ...
     * @param treatment 1 for treated, 0 for control
     */
    public Result fit(double[][] covariates, double[] treatment, double[] outcome) {
        List<Column> columns = new ArrayList<>(Table.ofRows(covariates).columns());
        columns.add(Column.numeric(settings.roles().treatment(), treatment));
        columns.add(Column.numeric(settings.roles().outcome(), outcome));
        return fit(Table.of(columns));
    }

    /** The columns that the planned subgroups test, as they were spelt. The table needs them, though they need not be covariates. */
    public List<String> plannedColumns() {
        return Factors.columns(settings.plan());
    }

    /**
     * Estimates the planned subgroups in all rows, with no search: see {@link Result#planned()}. It fails as {@link
     * #fit(Table)} does.
     */
    public Result estimate(Table table) {
        return withoutSearch().fit(table);
    }

    /** As {@link #estimate(Table)}, of a table that a reader loaded. */
    public Result estimate(SourcedTable loaded) {
        return withoutSearch().fit(loaded);
    }

    /** The same analysis, whose {@link #fit} is this one's {@link #estimate}. */
    public Cdt withoutSearch() {
        Builder builder = toBuilder();
        builder.draft.searches = false;
        return new Cdt(builder);
    }

    /** Collects the settings of an analysis. Not thread-safe. */
    public static final class Builder {
        private final Draft draft;
        private final Wiring wiring;

        private Builder(Draft draft, Wiring wiring) {
            this.draft = draft;
            this.wiring = wiring;
        }

        /** The outcome column, "outcome" by default: numbers, or true/false or yes/no. */
        public Builder outcome(String column) {
            draft.outcome = column;
            return this;
        }

        /** Several outcomes, for {@link Cdt#estimate(Table)}. The result's overall effect, and {@link #highIsBest}, are the first one's. */
        public Builder outcomes(String first, String... others) {
            draft.otherOutcomes = List.of(others);
            return outcome(first);
        }

        /** Adds a planned factor for each of these: a column's categories, or its bands, as in "age:45,65" or "age:&lt;=45". */
        public Builder by(String... columns) {
            return planned(Stream.of(columns).map(text -> new Plan.Factor(Plan.Form.BY, text)));
        }

        /** Adds a planned subgroup for each of these, such as "age >= 65 and sex = F", against the rest. */
        public Builder rule(String... rules) {
            return planned(Stream.of(rules).map(text -> new Plan.Factor(Plan.Form.RULE, text)));
        }

        /**
         * Adds planned factors from a table with a row for each level. Its columns are "factor" and "rule", and if wanted
         * "label", "prespecified" and "ordered".
         *
         * @throws InputException if a row cannot be read
         */
        public Builder plan(Table levels) {
            return planned(PlanTable.read(levels).stream());
        }

        /**
         * A stored result whose subgroups and policy {@link Cdt#estimate(Table)} is to test on new rows.
         *
         * @param labeller finds the rows' subgroups: {@code Labeller.of(stored)::label}
         */
        public Builder rules(Result stored, UnaryOperator<Table> labeller) {
            draft.earlier = new Plan.Earlier(stored, labeller);
            return this;
        }

        private Builder planned(Stream<Plan.Factor> more) {
            draft.factors = Stream.concat(draft.factors.stream(), more).toList();
            return this;
        }

        /** Makes the outcome a time. This column is 1, true or yes where it is an event's, and 0, false or no where it is censored. */
        public Builder event(String column) {
            draft.event = column;
            return this;
        }

        /** The event column's value that means the event, for any other coding. Its one other value means censored. */
        public Builder eventValue(String value) {
            draft.eventValue = value;
            return this;
        }

        /** The time up to which arms are compared; by default, a round one at which a tenth of each is still at risk. */
        public Builder horizon(double time) {
            draft.horizon = time;
            return this;
        }

        /** For times to an event: "rmst", the default, compares restricted mean times, and "survival" the shares that pass the horizon. */
        public Builder estimand(String kind) {
            draft.estimand = kind;
            return this;
        }

        /** How the arms are compared: "difference", the default, a "ratio" of means, an "odds" ratio or a "hazard" ratio. */
        public Builder scale(String name) {
            draft.scale = name;
            return this;
        }

        /** The column of what was assigned. The {@link #treatment} is then what was taken, and effects are on those who comply. */
        public Builder instrument(String column) {
            draft.instrument = column;
            return this;
        }

        /** The treatment column, "treatment" by default. */
        public Builder treatment(String column) {
            draft.treatment = column;
            return this;
        }

        /** The treatment column's value in the treated arm, where that is not plain from the values. */
        public Builder treated(String value) {
            draft.treated = value;
            return this;
        }

        /** The treatment column's value in the control arm. Rows of other arms are left out, and counted. */
        public Builder control(String value) {
            draft.control = value;
            return this;
        }

        /**
         * Several arms, each against the {@link #control}, under one tree: their values in the treatment column, or "all".
         * Rows of other arms are left out, and counted.
         */
        public Builder arms(String... values) {
            draft.arms = List.of(values);
            return this;
        }

        /** Whether to give each subgroup an action and value that, and with two arms to draw the targeting curve. */
        public Builder policy(boolean value) {
            draft.policy = value;
            return this;
        }

        /** What treating one person costs, in the outcome's unit, in every arm that has no cost of its own. */
        public Builder cost(double amount) {
            return cost(Choices.EVERY_ARM, amount);
        }

        /** The column with each row's cost, in every arm that has none of its own. */
        public Builder cost(String column) {
            return cost(Choices.EVERY_ARM, column);
        }

        /** What one arm costs beyond the control. Once any arm has a cost, all need one. */
        public Builder cost(String arm, double amount) {
            draft.costs = Draft.with(draft.costs, arm, new Choices.Cost(amount + 0.0, null));
            return this;
        }

        /** The column with each row's cost in one arm. */
        public Builder cost(String arm, String column) {
            draft.costs = Draft.with(draft.costs, arm, new Choices.Cost(0, column));
            return this;
        }

        /**
         * The most that a policy may spend, as a share of what it would cost to give everyone the dearest arm. Where all
         * cost the same, or nothing, that is the share of people treated.
         */
        public Builder budget(double share) {
            draft.budget = share;
            return this;
        }

        /** What one unit of the outcome is worth, in the costs' money. Without it, costs are in the outcome's unit. */
        public Builder value(double worth) {
            draft.value = worth;
            return this;
        }

        /** Waives the checks with these names, which a stop gives. The result records that. */
        public Builder accept(String... checks) {
            draft.accepted = Stream.of(checks).distinct().sorted().toList();
            return this;
        }

        /** The covariates; by default, every column without another role. */
        public Builder covariates(String... columns) {
            draft.covariates = List.of(columns);
            return this;
        }

        /** Columns that are not covariates. */
        public Builder exclude(String... columns) {
            draft.excluded = List.of(columns);
            return this;
        }

        /** Numeric columns whose values are codes for categories. */
        public Builder categorical(String... columns) {
            draft.categorical = List.of(columns);
            return this;
        }

        /** The column that groups dependent rows. Splits, folds, resamples and standard errors all respect it. */
        public Builder cluster(String column) {
            draft.cluster = column;
            return this;
        }

        /**
         * The column within whose groups the treatment was randomised: sites, blocks or pairs. A stratum that lacks an arm
         * is left out, and counted.
         */
        public Builder strata(String column) {
            draft.strata = List.of(column);
            return this;
        }

        /** Several such columns, crossed: each combination of their values is a stratum. */
        public Builder strata(String first, String... others) {
            draft.strata = List.copyOf(Lists.asList(first, others));
            return this;
        }

        /** The column of sampling weights. Rows of weight 0 are left out, and counted. */
        public Builder weight(String column) {
            draft.weight = column;
            return this;
        }

        /** The column that says for how many identical rows each line stands. All counts in the result are of those rows. */
        public Builder count(String column) {
            draft.count = column;
            return this;
        }

        /** Whose average effect to estimate in observational data: "all", the default, "treated" or "overlap". */
        public Builder target(String people) {
            draft.target = people;
            return this;
        }

        /** Whether treatment was not randomised, so that propensities must be estimated unless they are supplied. */
        public Builder observational(boolean value) {
            draft.observational = value;
            return this;
        }

        /** The column with each row's probability of treatment. */
        public Builder propensity(String column) {
            draft.propensities = Map.of(Choices.EVERY_ARM, column);
            draft.propensity = null;
            return this;
        }

        /** With several {@link #arms}, the column with each row's probability of one of them. Each but the control needs one. */
        public Builder propensity(String arm, String column) {
            draft.propensities = Draft.with(draft.propensities, arm, column);
            draft.propensity = null;
            return this;
        }

        /** Everyone's probability of treatment. In a trial it is by default the share that was treated. */
        public Builder propensity(double probability) {
            draft.propensity = probability;
            draft.propensities = Map.of();
            return this;
        }

        /** The share of rows held out for estimation, 0.3 by default. */
        public Builder holdout(double share) {
            draft.holdout = share;
            draft.holdoutColumn = null;
            return this;
        }

        /** The column that is 1 in held-out rows and 0 in training rows, in place of a random split. */
        public Builder holdoutColumn(String column) {
            draft.holdoutColumn = column;
            return this;
        }

        /** "validated", the default, "whole", "paper", or one that a module binds. Any other setting overrides the recipe's preset. */
        public Builder recipe(String name) {
            draft.recipe = name;
            return this;
        }

        /**
         * The teacher. The default is "quick-stack", of a forest and a ridge regression; under recipe "paper" it is "grf". "stack"
         * weights all that are affordable. Of several, the most stable of the accurate ones is chosen; "auto" means the paper's four.
         */
        public Builder teacher(String... ids) {
            draft.teachers = List.of(ids);
            return this;
        }

        /**
         * Teachers written in Python or R, which are trusted code. They replace the teachers so far, unless "script" or "stack" is
         * among those. Several compete as script_1, script_2 and so on, and "script" stands for them all.
         */
        public Builder script(Path... files) {
            String id = Defaults.SCRIPT_TEACHER;
            Map<String, String> options = new TreeMap<>(draft.options);
            options.keySet().removeIf(key -> key.matches(id + "(_\\d+)?\\.file"));
            options.putAll(Copies.options(id, "file", List.of(files)));
            draft.options = options;
            return Stream.ofNullable(draft.teachers)
                            .flatMap(List::stream)
                            .map(Copies::original)
                            .anyMatch(List.of(id, Defaults.STACK)::contains)
                    ? this
                    : teacher(id);
        }

        /** New rows for {@link Result#predictions()}. They need every covariate, with the study's kinds and spelling. */
        public Builder predict(Table rows) {
            return predict(NewRows.of(rows));
        }

        /** The same, for rows that a reader gives the study's kinds and spelling. */
        public Builder predict(NewRows rows) {
            draft.newRows = rows;
            return this;
        }

        /** The student, "cart" by default. */
        public Builder student(String id) {
            draft.student = id;
            return this;
        }

        /** The estimator. The default is "aipw"; under recipe "paper" it is "dim", or "wls" if propensities vary. */
        public Builder estimator(String id) {
            draft.estimator = id;
            return this;
        }

        /** The pairs of bootstrap samples for stability, 100 by default; 0 skips it. */
        public Builder bootstraps(int pairs) {
            draft.bootstraps = pairs;
            return this;
        }

        /** Whether the best subgroup is the one with the highest effect, as by default, or the lowest. */
        public Builder highIsBest(boolean value) {
            draft.highIsBest = value;
            draft.directed = true;
            return this;
        }

        /** Sets an option of a plugin or of the engine, such as {@code set("grf.trees", "4000")}. */
        public Builder set(String option, String value) {
            draft.options = Draft.with(draft.options, option, value);
            return this;
        }

        /** The seed, 1 by default. */
        public Builder seed(long value) {
            draft.seed = value;
            return this;
        }

        /** The most threads to use; by default, one for each core. */
        public Builder threads(int count) {
            wiring.threads = count;
            return this;
        }

        /** The plugins to choose from; by default, {@link Plugins#installed()}. */
        public Builder plugins(Plugins available) {
            wiring.plugins = available;
            return this;
        }

        /**
         * Keeps what plugins hold, such as a script's interpreter, from one local fit to the next, until the caller closes
         * it. By default each fit releases its own.
         */
        public Builder resources(Resources shared) {
            wiring.resources = shared;
            return this;
        }

        /** Decides which rows are held out, in place of a random split. */
        public Builder splitter(Splitter splitter) {
            wiring.replace(Splitter.class, splitter);
            return this;
        }

        /** Chooses among the teachers, in place of the most stable at the most depths. */
        public Builder selector(Selector selector) {
            wiring.replace(Selector.class, selector);
            return this;
        }

        /** Adds a Guice module that replaces stages, such as the {@link OutcomeModel}, or adds a {@link Recipe}. */
        public Builder override(Module module) {
            wiring.overrides =
                    Stream.concat(wiring.overrides.stream(), Stream.of(module)).toList();
            return this;
        }

        public Builder progress(ProgressListener value) {
            wiring.listener = value;
            return this;
        }

        /** Stops a fit once this says so. It is polled often, from any thread. */
        public Builder cancelWhen(BooleanSupplier condition) {
            wiring.cancelled = condition;
            return this;
        }

        /** Records where the data came from, in the result's provenance. */
        public Builder source(String name, String value) {
            draft.source = Draft.with(draft.source, name, value);
            return this;
        }

        /**
         * Checks the settings, before any data is needed.
         *
         * @throws InputException for an unknown plugin or option, or a value out of range
         */
        public Cdt build() {
            Cdt cdt = new Cdt(this);
            SettingsCheck.check(cdt.settings, cdt.plugins, EngineModule.recipe(cdt.wire(), draft.recipe));
            PlanCheck.check(cdt.settings);
            Checks.requireKnown(draft.accepted, UnitCheck.NAME);
            return cdt;
        }
    }
}
