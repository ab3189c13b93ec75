package dev.cdt.engine;

import com.google.common.primitives.Doubles;
import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Factors;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Choices;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Settings;
import java.util.Objects;

/** Refuses a plan that no data could make right, and takes from a stored result what its test must share with it. */
final class PlanCheck {
    private PlanCheck() {}

    /** Before any data is needed. */
    static void check(Settings settings) {
        Plan plan = settings.plan();
        Factors.columns(plan);
        require(
                plan.otherOutcomes().isEmpty() || settings.roles().event() == null,
                "Each time to an event needs its own --event, so give one --outcome at a time.");
        if (plan.earlier() != null) {
            Result stored = plan.earlier().result();
            require(
                    !stored.origin().equals("given"),
                    "--rules needs a result of cdt fit. This one is of cdt estimate, which finds no rules.");
            require(
                    stored.policy().isPresent()
                            || !stored.subgroups().get(0).rule().conditions().isEmpty(),
                    "The result that --rules names found no subgroups and has no policy, so there is nothing to test. Name subgroups with --by or --rule.");
            require(
                    stored.estimand().target().equals(settings.target().toString()),
                    "The stored effects have the target "
                            + Words.quoted(stored.estimand().target())
                            + ", so new ones can be compared with them only under --target "
                            + stored.estimand().target() + ".");
            require(
                    stored.estimand().scale().equals(settings.scale().toString()),
                    "The stored effects are on the scale "
                            + Words.quoted(stored.estimand().scale()) + ", and new ones must be too. Drop --scale.");
            require(
                    stored.estimand().instrument().isPresent()
                            == (settings.roles().taken() != null),
                    "Only one of the stored result and this analysis has an instrument, so their effects cannot be compared. Give the same --treatment and --instrument as before.");
            require(
                    settings.roles().event() == null
                            || stored.survival().isEmpty()
                            || (stored.estimand().kind().equals(settings.estimand())
                                    && Objects.equals(stored.estimand().horizon(), settings.horizon())),
                    "The stored effects are on "
                            + stored.estimand().describe(stored.study().outcome())
                            + ", and new ones must be too. Drop --horizon and --estimand.");
        }
    }

    /** A copy with the stored result's scale, horizon and estimand, unless they were set, and with its policy's terms. */
    static Draft completed(Draft given) {
        Draft draft = given.clone();
        if (draft.earlier == null) {
            return draft;
        }
        Result stored = draft.earlier.result();
        draft.scale = Objects.requireNonNullElse(draft.scale, stored.estimand().scale());
        if (stored.survival().isPresent() && draft.event != null) {
            draft.horizon =
                    Objects.requireNonNullElse(draft.horizon, stored.estimand().horizon());
            draft.estimand =
                    Objects.requireNonNullElse(draft.estimand, stored.estimand().kind());
        }
        stored.policy().ifPresent(policy -> {
            require(
                    !draft.directed || draft.highIsBest == policy.isHighBest(),
                    "The stored policy was chosen under the other --best. Drop that flag.");
            draft.policy = true;
            draft.directed = true;
            draft.highIsBest = policy.isHighBest();
            if (draft.value == null && policy.outcomeValue().isPresent()) {
                draft.value = policy.outcomeValue().getAsDouble();
            }
            if (draft.costs.isEmpty()) {
                policy.costs().forEach((arm, cost) -> draft.costs = Draft.with(draft.costs, arm, cost(cost)));
            }
        });
        return draft;
    }

    private static Choices.Cost cost(String stated) {
        Double amount = Doubles.tryParse(stated);
        return amount == null
                ? new Choices.Cost(0, stated.replaceFirst("^column ", ""))
                : new Choices.Cost(amount, null);
    }

    private static void require(boolean sound, String message) {
        if (!sound) {
            throw new InputException(message);
        }
    }
}
