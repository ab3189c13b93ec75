package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.HonestSplit;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rank.Levels;
import java.util.List;
import java.util.function.Supplier;

/** Takes in a backend's sample: the checks see it, and the counts of all rows. */
record SampleIntake(
        Supplier<Backend> backend,
        Settings settings,
        Intake intake,
        Checks checks,
        HonestSplit split,
        Journal journal) {
    private static final String SAMPLE = "the training sample";
    private static final ArmCounts NONE = new ArmCounts(0, 0, 0, 0);

    @Inject
    SampleIntake {}

    RowSource open() {
        Backend.Sample sample = backend.get().sample();
        Census census = sample.all().census();
        intake.check(census);
        Table table = sample.table();
        if (table.rowCount() == 0) {
            requireEnough(NONE, sample);
        }
        Counter.Used used = sample.all().screen(table, row -> SAMPLE);
        boolean searches = settings.plan().searches();
        if (searches || table.rowCount() < census.used()) {
            requireEnough(ArmCounts.of(census.design(used.screened)), sample);
        }
        if (searches && table.rowCount() == census.used()) {
            split.checkHoldout(NONE, 0);
        }
        Cohort read = intake.cohort(sample.candidates(), used.screened, census, SAMPLE);
        Cohort checked = checks.run(
                table.withColumns(table.columns().stream()
                        .filter(column ->
                                !sample.unused().contains(column.name()) && !Reading.LABELS.contains(column.name()))
                        .toList()),
                sample.unused().stream().map(table::column).toList(),
                read.isSample() ? Strata.alone(read) : read);
        Cohort cohort = read.isSample() ? read.withColumns(checked.columns()) : checked;
        describe(Words.count(cohort.study().rowCount(), "row"), sample);
        Cohort complete = withAllLevels(cohort, sample);
        return new RemoteRows(
                backend.get(), searches ? Split.of(complete, row -> false) : split.split(complete), settings, journal);
    }

    private void requireEnough(ArmCounts counts, Backend.Sample sample) {
        try {
            split.checkTraining(counts);
        } catch (InputException e) {
            if (!sample.bounded()) {
                throw e;
            }
            throw new InputException(
                    e.getMessage() + " Here --sample-rows set the size of the sample, which takes"
                            + " clusters whole: raise that first.",
                    e);
        }
    }

    /** As on one machine, the training rows know of the categories that only held-out rows have. */
    private static Cohort withAllLevels(Cohort cohort, Backend.Sample sample) {
        Table covariates = cohort.study().covariates();
        List<Column> recoded = covariates.columns().stream()
                .map(column -> column.isCategorical()
                        ? Levels.recode(column, sample.levels().getOrDefault(column.name(), column.levels()))
                        : column)
                .toList();
        return cohort.withStudy(cohort.study().withCovariates(covariates.withColumns(recoded)));
    }

    private void describe(String rows, Backend.Sample sample) {
        journal.recordVersion("spark", backend.get().version());
        backend.get().options().forEach(journal::recordOption);
        journal.note(
                "spark.sample",
                sample.bounded() && settings.plan().searches()
                        ? rows + ", as --sample-rows allows; all others are held out, whatever --holdout says"
                        : rows);
        journal.note(
                "spark.diagnostics",
                "the checks, the table of columns and the evidence are of the training sample alone");
        if ((settings.propensitiesVary() || !settings.roles().strata().isEmpty())
                && sample.table().rowCount() < sample.all().usedRows()) {
            journal.warn("Overlap and balance describe the training sample of " + rows + ", not all rows.");
        }
    }
}
