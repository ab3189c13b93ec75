package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an analysis asks of whoever reads and splits its rows. */
public final class Reading {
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
        return 1 - settings.holdout();
    }

    public Seed splitSeed() {
        return settings.seed("split");
    }

    /** The columns that have a role other than covariate. */
    public List<String> roleColumns() {
        return roleColumns;
    }

    /** Whether a column has a role, or is left as a covariate. */
    public boolean uses(String column) {
        return roleColumns.contains(column) || intake.offers(column);
    }

    /** Whether any setting names a column. */
    public boolean names(String column) {
        return Stream.of(roleColumns, roles.covariates(), roles.excluded(), roles.categorical())
                .anyMatch(listed -> listed.contains(column));
    }

    /** Whether the user declared that a column's numbers are codes. */
    public boolean isCategorical(String column) {
        return roles.categorical().contains(column);
    }

    /** Whether a column's role needs numbers, whatever was declared. */
    public boolean needsNumbers(String column) {
        return column.equals(roles.outcome())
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
        return new Counter(roles, Arms.of(values, roles.treated(), roles.control()));
    }
}
