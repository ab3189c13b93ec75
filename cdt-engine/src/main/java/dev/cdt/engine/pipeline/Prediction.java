package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Candidate;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Blend;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.NewRows;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** The table behind predictions.csv. It is made once the result is written, so it can change nothing there. */
public record Prediction(Settings settings, Recipe recipe, Plugins plugins, Teachers teachers) {
    /** Tells these messages from those on the study's own rows. */
    private static final String SUBJECT = "New rows: ";

    /**
     * New rows that have passed the checks.
     *
     * @param inputs the columns of teachers that read their predictions from the data
     */
    record Checked(NewRows.Columns columns, List<Observed> covariates, List<Observed> inputs, List<String> warnings) {
        int count() {
            return covariates.get(0).column().size();
        }
    }

    @Inject
    public Prediction {}

    Checked read(NewRows rows, Split split) {
        try {
            return check(rows, split);
        } catch (InputException e) {
            throw new InputException(SUBJECT + e.getMessage(), e);
        }
    }

    /** Which covariates the teacher and the rules will use is not yet known, so all are needed. */
    private Checked check(NewRows rows, Split split) {
        Study study = split.study();
        List<Column> covariates = study.covariates().columns();
        List<Column> inputs = inputNames().map(study.auxiliary()::column).toList();
        NewRows.Columns columns = rows.read(
                Table.of(Stream.concat(covariates.stream(), inputs.stream()).toList()));
        List<NewValues> values = Stream.concat(
                        covariates.stream()
                                .map(column -> expecting(
                                        column,
                                        column.hasMissing(),
                                        split.training().covariates())),
                        inputs.stream()
                                .map(column -> expecting(
                                        column, false, split.training().auxiliary())))
                .toList();
        List<Observed> read = values.stream().map(own -> own.read(columns)).toList();
        if (read.get(0).column().size() == 0) {
            throw new InputException("There are none. Give at least one, or drop --predict.");
        }
        List<String> warnings = new ArrayList<>(columns.warnings());
        warnings.addAll(UnitCheck.settle(
                values.stream().flatMap(own -> own.doubt().stream()).toList(),
                settings.accepted().contains(UnitCheck.NAME)));
        values.forEach(own -> own.report(warnings));
        if (!settings.isPlainDifference()) {
            warnings.add(
                    "Under --scale and --instrument, teacher_effect is a score that ranks the rows, and is 0 where the effect is the common one.");
        }
        return new Checked(
                columns, read.subList(0, covariates.size()), read.subList(covariates.size(), read.size()), warnings);
    }

    private NewValues expecting(Column study, boolean mayBeMissing, Table training) {
        return new NewValues(
                study.name(),
                study.levels(),
                mayBeMissing,
                false,
                new UnitCheck(training.column(study.name()), settings.source()));
    }

    private Stream<String> inputNames() {
        return settings.teachers(recipe).stream()
                .filter(name -> !settings.choosesTeachers())
                .flatMap(name -> Candidate.named(name, plugins).teachers().stream())
                .filter(teachers::isPredictedElsewhere)
                .flatMap(id -> plugins.get(Teacher.class, id).options().stream()
                        .filter(Option::namesColumn)
                        .flatMap(option ->
                                Stream.ofNullable(settings.optionsOf(id).get(option.name()))))
                .map(String::strip)
                .distinct();
    }

    Result addTo(Result result, Fits fits, Checked rows) {
        List<String> warnings = new ArrayList<>(rows.warnings());
        List<Column> columns =
                new ArrayList<>(List.of(Column.numeric("row", Vectors.of(rows.count(), row -> row + 1))));
        for (int k = 0; k < fits.arms().size(); k++) {
            String name = "teacher_effect"
                    + (result.arms().isEmpty() ? "" : "_" + result.arms().get(k).name());
            columns.add(Column.numeric(name, effects(fits.arms().get(k), rows, name, warnings)));
        }
        Assigner assigner = new Assigner(result);
        List<Observed> tested = Conditions.features(result).stream()
                .map(feature -> new NewValues(result, feature).read(rows.columns()))
                .toList();
        assigner.assign(tested, rows.count()).stream()
                .filter(Column::isCategorical)
                .forEach(columns::add);
        if (assigner.unlabelled() > 0) {
            warnings.add("The subgroup is empty in " + Words.count(assigner.unlabelled(), "row")
                    + ", where the rules turn on a value that the analysis never had."
                    + (result.policy().isPresent() ? " The action there is the control." : ""));
        }
        return result.withPredictions(
                Table.of(columns),
                warnings.stream().map(warning -> SUBJECT + warning).toList());
    }

    private double[] effects(ArmFit fit, Checked rows, String name, List<String> warnings) {
        double[] effects = Vectors.of(rows.count(), row -> Double.NaN);
        Blend blend = fit.learned().choice().blend();
        if (blend.ids().isEmpty()) {
            warnings.add("The " + name + " is empty, since the analysis fitted no teacher.");
            return effects;
        }
        BitSet unknown = new BitSet();
        blend.ids().stream()
                .flatMap(id -> (teachers.isPredictedElsewhere(id) ? rows.inputs() : rows.covariates()).stream())
                .forEach(column -> unknown.or(column.unknown()));
        int[] known = Vectors.rowsWhere(effects.length, row -> !unknown.get(row));
        if (!unknown.isEmpty()) {
            warnings.add("The " + name + " is empty in " + unknown.cardinality() + " of "
                    + Words.count(effects.length, "row")
                    + ", for a category that the analysis never saw, or a missing value where it had none.");
        }
        if (known.length == 0) {
            return effects;
        }
        Table covariates = Table.of(columns(rows.covariates()));
        Table inputs = covariates.withColumns(columns(rows.inputs()));
        try {
            Vectors.scatter(
                    teachers.predict(
                            blend,
                            fit.training(),
                            covariates.select(known),
                            inputs.select(known),
                            settings.seed("teacher")),
                    known,
                    effects);
        } catch (InputException | PluginException e) {
            warnings.add("The " + name + " is empty, since the teacher could not predict. "
                    + JavaNames.remove(String.valueOf(e.getMessage())));
        }
        return effects;
    }

    private static List<Column> columns(List<Observed> observed) {
        return observed.stream().map(Observed::column).toList();
    }
}
