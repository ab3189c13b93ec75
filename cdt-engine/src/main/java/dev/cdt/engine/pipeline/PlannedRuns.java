package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import com.google.inject.Injector;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.document.PolicyFormat;
import dev.cdt.engine.inference.PlannedEstimation;
import dev.cdt.engine.inference.PlannedEstimation.Planned;
import dev.cdt.engine.policy.StoredPolicy;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Gives the planned subgroups their estimates. Each outcome's come from a run in which the rules are given, so beside a
 * search they are what they would be without one.
 */
public record PlannedRuns(
        Settings settings,
        Rewiring rewiring,
        PlannedEstimation estimation,
        StoredPolicy storedPolicy,
        Journal journal) {
    /** Wires the same stages afresh, for other settings. */
    public interface Rewiring {
        Injector wire(Settings settings);
    }

    @Inject
    public PlannedRuns {}

    /** Of the first outcome. Beside a search they keep its horizon, so that the result has one estimand. */
    Planned estimate(Fits fits) {
        if (settings.plan().isEmpty()) {
            return Planned.NONE;
        }
        if (fits.split().origin() == Origin.GIVEN) {
            return estimation.estimate(fits);
        }
        double horizon = fits.arms().get(0).outcome().horizon();
        return rerun(
                settings.given(settings.roles().outcome(), Double.isNaN(horizon) ? null : horizon),
                "Planned subgroups: ",
                pipeline -> fits.split().cohort());
    }

    /** Each has its own rows, and meets every check. */
    Planned ofOtherOutcomes(Table table, List<Column> unused) {
        return settings.plan().otherOutcomes().stream()
                .map(outcome -> rerun(
                        settings.given(outcome, null),
                        "Outcome " + Words.quoted(outcome) + ": ",
                        pipeline -> pipeline.checked(table, unused)))
                .reduce(Planned.NONE, Planned::and);
    }

    Optional<PolicyFormat.Policy> policy(Fits fits) {
        return storedPolicy.value(fits);
    }

    private Planned rerun(Settings given, String subject, Function<Pipeline, Cohort> rows) {
        Pipeline pipeline = rewiring.wire(given).getInstance(Pipeline.class);
        try {
            Fits fits = pipeline.learning().learn(pipeline.honestSplit().split(rows.apply(pipeline)));
            Planned planned = pipeline.planned().estimate(fits);
            journal.quote(pipeline.journal(), subject);
            return planned;
        } catch (InputException e) {
            throw new InputException(subject + e.getMessage(), e);
        }
    }
}
