package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Factors;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.design.StrataCounts;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an analysis asks of whoever reads and splits its rows. */
public final class Reading {
    /** The columns in which a backend gives each row's subgroup and action under a stored result. No file can have such names. */
    public static final List<String> LABELS = List.of("\0subgroup", "\0action");

    private final Settings settings;
    private final Roles roles;
    private final Intake intake;
    private final List<String> roleColumns;

    @Inject
    Reading(Settings settings, Intake intake, Plugins plugins) {
        this.settings = settings;
        this.roles = settings.roles();
        this.intake = intake;
        this.roleColumns = List.copyOf(settings.roleColumns(plugins).keySet());
    }

    public String outcome() {
        return roles.outcome();
    }

    public String treatment() {
        return roles.treatment();
    }

    public @Nullable String cluster() {
        return roles.cluster();
    }

    public @Nullable String holdoutColumn() {
        return roles.holdout();
    }

    public double trainingShare() {
        return settings.plan().searches() ? 1 - settings.holdout() : 1;
    }

    public Seed splitSeed() {
        return settings.seed("split");
    }

    /** The columns that have a role other than covariate. */
    public List<String> roleColumns() {
        return roleColumns;
    }

    /** Whether a column has a role, is left as a covariate, or is tested by the plan. */
    public boolean uses(String column) {
        return roleColumns.contains(column)
                || intake.offers(column)
                || !planned(List.of(column)).isEmpty();
    }

    /** Those of the data's columns that the plan tests. */
    public List<String> planned(List<String> columns) {
        return among(columns, Factors.columns(settings.plan()));
    }

    /** Those of them that the user's own factors test. */
    public List<String> ruled(List<String> columns) {
        return among(columns, Factors.ownColumns(settings.plan()));
    }

    /** Those of them of which each value is a planned subgroup. */
    public List<String> undivided(List<String> columns) {
        return among(columns, Factors.undivided(settings.plan()));
    }

    private static List<String> among(List<String> columns, List<String> wanted) {
        return wanted.stream()
                .flatMap(name -> Arms.find(columns, name).stream())
                .distinct()
                .toList();
    }

    /** The result that is to be tested, if any. */
    public Optional<Result> stored() {
        return Optional.ofNullable(settings.plan().earlier()).map(Plan.Earlier::result);
    }

    /** The checks that the user waived. */
    public List<String> accepted() {
        return settings.accepted();
    }

    /** Whether any setting names a column. */
    public boolean names(String column) {
        return Stream.of(roleColumns, roles.covariates(), roles.excluded(), roles.categorical())
                .anyMatch(listed -> listed.contains(column));
    }

    /** Whether a column's numbers are codes, as the user declared or as strata are. */
    public boolean isCategorical(String column) {
        return roles.categorical().contains(column) || roles.strata().contains(column);
    }

    /** Whether a column's role needs numbers, whatever was declared. */
    public boolean needsNumbers(String column) {
        return column.equals(roles.outcome())
                || settings.plan().otherOutcomes().contains(column)
                || settings.choices().costColumns().contains(column)
                || column.equals(roles.weight())
                || roles.propensities().containsValue(column);
    }

    /** Those of the data's columns that may become covariates. The rows' id is one only if it is listed. */
    public List<String> candidates(List<String> columns, @Nullable String id) {
        return intake.candidates(columns).stream()
                .filter(name -> !name.equals(id) || roles.covariates().contains(name))
                .toList();
    }

    /** Finds the arms among all the different values of the treatment. */
    public Counter counter(List<String> treatments) {
        Column values = Column.categorical(roles.treatment(), Vectors.allRows(treatments.size()), treatments);
        Arms arms = intake.arms(values);
        return new Counter(
                roles,
                List.copyOf(settings.choices().costColumns()),
                arms,
                roles.strataName().map(name -> new StrataCounts(roles, arms)));
    }
}
