package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import com.google.inject.Injector;
import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.HonestSplit;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.discovery.Learning;
import dev.cdt.engine.document.PolicyFormat;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.inference.Estimates;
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
    Planned estimate(Fits fits, List<Estimates> estimates, Summing summing) {
        if (settings.plan().isEmpty()) {
            return Planned.NONE;
        }
        if (fits.split().origin() == Origin.GIVEN) {
            return estimation.estimate(fits, estimates, summing);
        }
        double horizon = fits.arms().get(0).outcome().horizon();
        return rerun(
                settings.given(settings.roles().outcome(), Double.isNaN(horizon) ? null : horizon),
                "Planned subgroups: ",
                stages -> estimate(
                        stages,
                        stages.getInstance(HonestSplit.class).split(fits.split().cohort()),
                        summing));
    }

    /** Each has its own rows, which its own stages find, and meets every check. */
    Planned ofOtherOutcomes(Function<Injector, RowSource> rows) {
        return settings.plan().otherOutcomes().stream()
                .map(outcome ->
                        rerun(settings.given(outcome, null), "Outcome " + Words.quoted(outcome) + ": ", stages -> {
                            RowSource own = rows.apply(stages);
                            return estimate(stages, own.sample(), own);
                        }))
                .reduce(Planned.NONE, Planned::and);
    }

    Optional<PolicyFormat.Policy> policy(Fits fits, Summing summing) {
        return storedPolicy.value(fits, summing);
    }

    private static Planned estimate(Injector stages, Split split, Summing summing) {
        return stages.getInstance(PlannedEstimation.class)
                .estimate(stages.getInstance(Learning.class).learn(split), summing);
    }

    private Planned rerun(Settings given, String subject, Function<Injector, Planned> run) {
        Injector stages = rewiring.wire(given);
        try {
            Planned planned = run.apply(stages);
            journal.quote(stages.getInstance(Journal.class), subject);
            return planned;
        } catch (InputException e) {
            throw new InputException(subject + e.getMessage(), e);
        }
    }
}
