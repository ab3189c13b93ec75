package dev.cdt.spark;

import com.google.inject.Inject;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.pipeline.Backend;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.sampling.Assignment;
import dev.cdt.spark.sampling.Sampling;
import dev.cdt.spark.sampling.Survey;
import dev.cdt.spark.sampling.UniqueIds;
import dev.cdt.spark.sums.SparkBackend;
import java.util.List;
import java.util.Optional;

/** Checks every row, and draws the sample. */
record SparkIntake(Settings settings, Jobs jobs, Intake intake, Sampling sampling, Journal journal) {
    @Inject
    SparkIntake {}

    Backend open(Frame frame, int sampleRows) {
        List<String> candidates = intake.candidates(frame.names()).stream()
                .filter(name -> settings.roles().covariates().contains(name)
                        || !frame.id().equals(Optional.of(name)))
                .toList();
        Survey survey = Survey.take(frame, candidates, 1 - settings.holdout(), jobs);
        intake.check(survey.census());
        Assignment assignment = survey.assignment(settings, sampleRows);
        frame.id().ifPresent(id -> UniqueIds.check(frame, id, survey, jobs));
        Sampling.Drawn drawn = sampling.draw(frame, candidates, survey, assignment);
        describe(frame, Words.count(drawn.cohort().study().rowCount(), "row"), sampleRows, assignment);
        return new SparkBackend(jobs, journal, frame, survey, assignment, drawn);
    }

    private void describe(Frame frame, String rows, int limit, Assignment assignment) {
        journal.recordVersion("spark", jobs.spark().version());
        journal.recordOption("spark.sampleRows", Integer.toString(limit));
        frame.id().ifPresent(id -> journal.recordOption("spark.id", id));
        journal.note(
                "spark.sample",
                rows
                        + (assignment.bounded()
                                ? ", as --sample-rows allows; all others are held out, whatever --holdout says"
                                : ""));
        journal.note(
                "spark.diagnostics",
                "the covariates, the design and the evidence were examined in the training sample alone");
        if (settings.propensitiesVary()) {
            journal.warn("Overlap and balance describe the training sample of " + rows + ", not all rows.");
        }
    }
}
