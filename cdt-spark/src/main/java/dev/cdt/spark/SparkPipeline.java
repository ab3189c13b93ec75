package dev.cdt.spark;

import com.google.inject.Inject;
import dev.cdt.api.data.Study;
import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.diagnostics.DesignCheck;
import dev.cdt.engine.document.Census;
import dev.cdt.engine.document.Learned;
import dev.cdt.engine.document.ResultDocument;
import dev.cdt.engine.intake.Arms;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.intake.Intake;
import dev.cdt.engine.nuisance.Propensities;
import dev.cdt.engine.nuisance.PropensitySource;
import dev.cdt.engine.pipeline.Discovery;
import dev.cdt.engine.pipeline.Findings;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.split.ArmCounts;
import dev.cdt.engine.split.Split;
import dev.cdt.engine.wording.Words;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.sampling.Assignment;
import dev.cdt.spark.sampling.Sampling;
import dev.cdt.spark.sampling.Survey;
import dev.cdt.spark.sampling.UniqueIds;
import dev.cdt.spark.sums.SummedEstimation;
import java.util.List;
import java.util.Optional;

/** One analysis of a Dataset. The stages are the engine's own; only the rows' way to them differs. */
final class SparkPipeline {
    private final Run run;
    private final Jobs jobs;
    private final Intake intake;
    private final Sampling sampling;
    private final PropensitySource propensitySource;
    private final DesignCheck designCheck;
    private final Discovery discovery;
    private final SummedEstimation estimation;

    @Inject
    SparkPipeline(
            Run run,
            Jobs jobs,
            Intake intake,
            Sampling sampling,
            PropensitySource propensitySource,
            DesignCheck designCheck,
            Discovery discovery,
            SummedEstimation estimation) {
        this.run = run;
        this.jobs = jobs;
        this.intake = intake;
        this.sampling = sampling;
        this.propensitySource = propensitySource;
        this.designCheck = designCheck;
        this.discovery = discovery;
        this.estimation = estimation;
    }

    Result run(Frame frame, int sampleRows) {
        List<String> candidates = candidates(frame);
        Survey survey = survey(frame, candidates);
        Assignment assignment = survey.assignment(run.settings(), sampleRows);
        frame.id().ifPresent(id -> UniqueIds.check(frame, id, survey, run, jobs));
        Sampling.Drawn sample = sampling.draw(frame, candidates, survey, assignment);
        Study training = sample.training();
        Split alone =
                new Split(training, training.select(new int[0]), Vectors.allRows(training.rowCount()), new int[0]);
        Propensities propensities = propensitySource.find(standIn(sample, survey), alone);
        Optional<Comparability> comparability = designCheck.check(training, alone, propensities);
        Findings findings = discovery.discover(training, propensities.training());
        SummedEstimation.HeldOut heldOut = estimation.estimate(
                frame, new SummedEstimation.Training(survey, assignment, sample, propensities, findings));
        describeSample(frame, training.rowCount(), sampleRows, assignment, comparability.isPresent());
        Learned learned = new Learned(
                training, findings.choice(), findings.teacherEffects(), findings.hasSubgroups(), heldOut.rules());
        return new ResultDocument(run, census(survey, training, heldOut), learned, heldOut.estimates(), comparability)
                .toResult();
    }

    private List<String> candidates(Frame frame) {
        List<String> listed = run.settings().roles().covariates();
        return intake.candidates(frame.names()).stream()
                .filter(name -> listed.contains(name) || !frame.id().equals(Optional.of(name)))
                .toList();
    }

    private Survey survey(Frame frame, List<String> candidates) {
        Survey survey = Survey.take(frame, candidates, run, jobs);
        survey.leftOut().warnings(run.settings().roles()).forEach(run::warn);
        Arms.requireEnough(survey.treated(), survey.control(), survey.read());
        if (survey.hasConstantOutcome()) {
            intake.warnOfConstantOutcome();
        }
        return survey;
    }

    /**
     * The sample in place of all used rows. A trial's propensity and the clipping bounds follow the treated share, so
     * the sample's arms are weighted to have the shares that they have in all rows.
     */
    private static Cohort standIn(Sampling.Drawn sample, Survey survey) {
        Study training = sample.training();
        double[] treatment = training.treatment();
        ArmCounts counts = ArmCounts.of(training);
        double treated = survey.treatedShare() / counts.treated();
        double control = (1 - survey.treatedShare()) / counts.control();
        return new Cohort(
                training.withWeights(Vectors.of(treatment.length, row -> treatment[row] == 1 ? treated : control)),
                Vectors.allRows(treatment.length),
                survey.read(),
                survey.leftOut(),
                survey.arms(),
                sample.propensities(),
                Optional.empty());
    }

    private void describeSample(Frame frame, int rows, int limit, Assignment assignment, boolean hasOverlap) {
        Journal journal = run.journal();
        journal.recordVersion("spark", jobs.spark().version());
        journal.recordOption("spark.sampleRows", Integer.toString(limit));
        frame.id().ifPresent(id -> journal.recordOption("spark.id", id));
        journal.note(
                "spark.sample",
                Words.count(rows, "row")
                        + (assignment.bounded()
                                ? ", as --sample-rows allows; all others are held out, whatever --holdout says"
                                : ""));
        journal.note("spark.diagnostics", "covariates and the design were checked in the training sample alone");
        if (hasOverlap) {
            run.warn("Overlap and balance describe the training sample of " + Words.count(rows, "row")
                    + ", not all rows.");
        }
    }

    private static Census census(Survey survey, Study training, SummedEstimation.HeldOut heldOut) {
        return new Census(
                survey.read(),
                survey.leftOut(),
                ArmCounts.of(training),
                heldOut.counts(),
                survey.arms(),
                survey.hasBinaryOutcome(),
                training.covariates().columns().stream()
                        .map(column -> new Census.Covariate(
                                column.name(),
                                column.kind(),
                                column.hasMissing() || heldOut.withMissing().contains(column.name()),
                                Census.isIndicator(column)
                                        && !heldOut.notIndicators().contains(column.name())))
                        .toList());
    }
}
