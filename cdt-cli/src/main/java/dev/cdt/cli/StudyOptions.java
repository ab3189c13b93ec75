package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.engine.Cdt;
import dev.cdt.io.LoadedTable;
import dev.cdt.io.TableReader;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which column plays which part, and how the study was designed. */
final class StudyOptions {
    @Option(
            names = "--outcome",
            required = true,
            paramLabel = "COL",
            description = "The outcome: numbers, true/false or yes/no.")
    String outcome = "";

    @Option(
            names = "--outcome-order",
            split = ",",
            paramLabel = "VALUE",
            description = "A text outcome's values from lowest to highest, to be scored 1, 2, 3, ...")
    List<String> outcomeOrder = new ArrayList<>();

    @Option(
            names = "--event",
            paramLabel = "COL",
            description = "The outcome is a time, and this is 1 for an event, 0 if censored.")
    @Nullable
    String event;

    @Option(
            names = "--event-value",
            paramLabel = "VALUE",
            description = "The value that means the event, in other codings: 0 for CNSR.")
    @Nullable
    String eventValue;

    @Option(
            names = "--horizon",
            paramLabel = "T",
            description = "Compare the arms up to this time. Default: a round one that a tenth of each reach.")
    @Nullable
    Double horizon;

    @Option(
            names = "--estimand",
            paramLabel = "KIND",
            description = "rmst (the default): mean time up to the horizon; survival: the share that passes it.")
    @Nullable
    String estimand;

    @Option(
            names = "--treatment",
            required = true,
            paramLabel = "COL",
            description = "The arm: 0/1, true/false, yes/no or names.")
    String treatment = "";

    @Option(names = "--treated", paramLabel = "VALUE", description = "The treated arm, where that is not plain.")
    @Nullable
    String treated;

    @Option(
            names = "--control",
            paramLabel = "VALUE",
            description = "The control arm. Rows of other arms are left out, and counted.")
    @Nullable
    String control;

    @Option(
            names = "--covariates",
            split = ",",
            converter = Unquoted.class,
            paramLabel = "COL",
            description = "Columns measured before treatment. Default: every other column.")
    List<String> covariates = new ArrayList<>();

    @Option(
            names = "--exclude",
            split = ",",
            converter = Unquoted.class,
            paramLabel = "COL",
            description = "Columns to leave out, such as any measured after treatment.")
    List<String> exclude = new ArrayList<>();

    @Option(
            names = "--categorical",
            split = ",",
            converter = Unquoted.class,
            paramLabel = "COL",
            description = "Numeric codes to treat as categories.")
    List<String> categorical = new ArrayList<>();

    @Option(names = "--observational", description = "Treatment was not randomised: adjust for confounding.")
    boolean observational;

    @Option(
            names = "--propensity",
            paramLabel = "COL|P",
            description = "The probability of treatment: a column, or one number. With --arms, ARM=COL for each arm.")
    List<String> propensities = new ArrayList<>();

    @Option(
            names = "--scale",
            paramLabel = "difference|ratio|odds|hazard",
            description = "How the arms are compared, in the search and in every estimate. Default: difference.")
    @Nullable
    String scale;

    @Option(
            names = "--instrument",
            paramLabel = "COL",
            description = "What was assigned. --treatment is then what was taken, and effects are on those who comply.")
    @Nullable
    String instrument;

    @Option(names = "--cluster", paramLabel = "COL", description = "Groups of dependent rows, such as clinics.")
    @Nullable
    String cluster;

    @Option(
            names = "--strata",
            split = ",",
            converter = Unquoted.class,
            paramLabel = "COL",
            description = "Groups within which treatment was randomised: sites, blocks or pairs. Several are crossed.")
    List<String> strata = new ArrayList<>();

    @Option(names = "--weight", paramLabel = "COL", description = "Sampling weights.")
    @Nullable
    String weight;

    @Option(names = "--count", paramLabel = "COL", description = "How many identical rows each line stands for.")
    @Nullable
    String count;

    @Option(
            names = "--target",
            paramLabel = "WHO",
            description = "With --observational, whose average effect: all (the default), treated or overlap.")
    @Nullable
    String target;

    @Option(
            names = "--accept",
            split = ",",
            paramLabel = "CHECK",
            description = "Waive a check that stopped the analysis. The result and the report record that.")
    List<String> accept = new ArrayList<>();

    /** Those after the first, for a command that takes several. */
    List<String> otherOutcomes = List.of();

    void addTo(Cdt.Builder builder, boolean severalArms) {
        builder.outcomes(outcome, otherOutcomes.toArray(String[]::new))
                .accept(accept.toArray(String[]::new))
                .treatment(treatment)
                .covariates(covariates.toArray(String[]::new))
                .observational(observational);
        Optional.ofNullable(event).ifPresent(builder::event);
        Optional.ofNullable(eventValue).ifPresent(builder::eventValue);
        Optional.ofNullable(horizon).ifPresent(builder::horizon);
        Optional.ofNullable(estimand).ifPresent(builder::estimand);
        Optional.ofNullable(treated).ifPresent(builder::treated);
        Optional.ofNullable(control).ifPresent(builder::control);
        Optional.ofNullable(cluster).ifPresent(builder::cluster);
        if (!strata.isEmpty()) {
            builder.strata(strata.get(0), strata.stream().skip(1).toArray(String[]::new));
        }
        Optional.ofNullable(weight).ifPresent(builder::weight);
        Optional.ofNullable(count).ifPresent(builder::count);
        Optional.ofNullable(target).ifPresent(builder::target);
        Optional.ofNullable(scale).ifPresent(builder::scale);
        Optional.ofNullable(instrument).ifPresent(builder::instrument);
        if (!propensities.isEmpty()) {
            setPropensities(builder, severalArms);
        }
        if (!covariates.isEmpty() && !exclude.isEmpty()) {
            throw new InputException(
                    "--covariates and --exclude cannot be combined. List the columns to use, or those to leave out.");
        }
    }

    /** Whether an excluded column is read all the same, so that the engine must be told that it is no covariate. */
    boolean isKept(String column, Cdt analysis) {
        return strata.contains(column) || analysis.plannedColumns().stream().anyMatch(column::equalsIgnoreCase);
    }

    /** Empty if none was given. A value with a comma comes in double quotes, which picocli leaves on. */
    List<String> outcomeOrder() {
        return outcomeOrder.stream()
                .map(level -> new Unquoted().convert(level.strip()))
                .toList();
    }

    /** For a table that was read without {@link #read}. */
    void addColumnsTo(Cdt.Builder builder) {
        builder.exclude(exclude.toArray(String[]::new)).categorical(categorical.toArray(String[]::new));
    }

    /** The reader takes over --exclude and --categorical, so that it need not make sense of those columns' cells. */
    LoadedTable read(String file, TableReader base, Cdt analysis, Console console) {
        List<String> roles = analysis.roleColumns();
        TableReader reader = base.categorical(Stream.concat(
                                Stream.concat(categorical.stream(), strata.stream()),
                                Stream.of(cluster, armsAreSpelt() ? treatment : null)
                                        .filter(Objects::nonNull))
                        .distinct()
                        .toList())
                .codes(roles.stream()
                        .filter(column -> !column.equals(treatment) && !column.equals(event))
                        .toList())
                .exclude(exclude.stream()
                        .filter(column -> !roles.contains(column) && !isKept(column, analysis))
                        .toList());
        if (!outcomeOrder.isEmpty()) {
            reader = reader.outcomeOrder(outcome, outcomeOrder());
        }
        if (!covariates.isEmpty()) {
            reader = reader.only(Stream.of(roles, covariates, analysis.plannedColumns())
                    .flatMap(List::stream)
                    .distinct()
                    .toList());
        }
        return file.equals("-") ? reader.read(console.in(), "standard input") : reader.read(Path.of(file));
    }

    /** Whether an arm is named as a number with more to it, such as 10% or $5. The arms then keep the file's spelling. */
    private boolean armsAreSpelt() {
        return Stream.of(treated, control)
                .anyMatch(arm -> arm != null && arm.matches(".*\\d.*") && !arm.matches("[-+\\d.eE ]+"));
    }

    /** Without --arms, a lone value with an equals sign is a column's name, such as P(z=1). */
    private void setPropensities(Cdt.Builder builder, boolean severalArms) {
        List<String> items = propensities.stream()
                .flatMap(item ->
                        item.matches("[^=,]+=[^=,]+(,[^=,]+=[^=,]+)+") ? Stream.of(item.split(",")) : Stream.of(item))
                .toList();
        String given = items.get(0);
        if (items.size() > 1 || (severalArms && given.contains("="))) {
            Set<String> named = new HashSet<>();
            for (String item : items) {
                int equals = item.lastIndexOf('=');
                String arm = item.substring(0, Math.max(0, equals)).strip();
                if (arm.isEmpty() || !named.add(arm)) {
                    throw new InputException(
                            "--propensity takes one column or number, or with --arms one column for each arm but the control, as in A=p_a,B=p_b.");
                }
                builder.propensity(arm, item.substring(equals + 1).strip());
            }
            return;
        }
        try {
            builder.propensity(new BigDecimal(given).doubleValue());
        } catch (NumberFormatException notANumber) {
            builder.propensity(given);
        }
    }
}
