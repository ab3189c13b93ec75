package dev.cdt.report.wording;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Targeting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a result's policy does and is worth, in sentences and in tables whose first line is their header. */
public final class Advice {
    public static final String CURVES =
            "AUTOC and Qini measure how well a ranking puts those who benefit most first: 0 is no"
                    + " better than at random. AUTOC weighs the very top most.";

    private final Result result;
    private final Policy policy;
    private final Numbers numbers;

    private Advice(Result result, Policy policy) {
        this.result = result;
        this.policy = policy;
        this.numbers = new Numbers(result.overall(), policy.outcomeValue().orElse(1));
    }

    /** Empty without a policy. */
    public static Optional<Advice> of(Result result) {
        return result.policy().map(policy -> new Advice(result, policy));
    }

    /** Whether targeting beats one action for everyone. Only an interval clear of 0 says so. */
    public String lead() {
        Effect gain = policy.gain();
        String single = policy.singleShare() < 1
                ? "giving " + action(policy.single()) + " to a random " + Numbers.percent(policy.singleShare(), 0)
                : "giving everyone " + action(policy.single());
        String figure = "against " + single + ", the policy gains " + figure(gain) + " for each person.";
        String lead;
        if (policy.singleShare() == 1
                && result.subgroups().stream().allMatch(each -> each.action().equals(Optional.of(policy.single())))) {
            lead = "Targeting is no better than one action for everyone: the best policy found is " + single + ".";
        } else if (gain.lower() > 0) {
            lead = "Targeting beats one action for everyone: " + figure;
        } else if (gain.upper() < 0) {
            lead = "Targeting these subgroups is worse than one action for everyone: " + figure;
        } else {
            lead = "Targeting is no better than one action for everyone, as far as the " + fresh() + " rows can tell: "
                    + figure;
        }
        return result.caveats().isEmpty() ? lead : "Taken at face value, t" + lead.substring(1);
    }

    /** What the policy is worth and spends, and the cost at which treating would break even. */
    public String value() {
        boolean free = policy.costs().values().stream().allMatch("0"::equals);
        String costs = policy.costs().entrySet().stream()
                .map(cost -> (policy.paid().contains(cost.getKey())
                                ? "what was paid in "
                                : cost.getValue().startsWith("column ") ? "the cost in " : "a cost of ")
                        + cost.getValue()
                        + (policy.costs().size() > 1 ? " for " + cost.getKey() : ""))
                .collect(Collectors.joining(", "));
        return "The policy treats " + Numbers.percent(policy.treatedShare(), 0)
                + " of the " + fresh() + " people. Against treating no one it is worth " + figure(policy.value())
                + " for each person, " + unit()
                + (free ? ", with treatment taken as free." : ", net of " + costs + ".")
                + spending() + breakEven();
    }

    /** What a reader must know of cuts that the policy added; empty if there are none. */
    public Optional<String> addedCuts() {
        return policy.addedCuts().map(cuts -> {
            boolean varies = policy.costs().values().stream().anyMatch(cost -> cost.startsWith("column "));
            String purpose = policy.budget().isPresent()
                    ? (varies ? "to follow the cost or fit the budget" : "to fit the budget")
                    : varies ? "to follow the cost" : "where the best action changes";
            return "The policy " + (cuts.effectSubgroups() > 1 ? "cuts them further" : "still divides people") + " by "
                    + Verdict.list(cuts.features()) + ", " + purpose
                    + ". Such a cut is not tested, and is no evidence that the effect differs.";
        });
    }

    public List<List<String>> actions() {
        List<Integer> parts = policy.addedCuts().map(Policy.AddedCuts::parts).orElse(List.of());
        List<List<String>> lines = new ArrayList<>(List.of(List.of("#", "Who", "Action")));
        result.subgroups()
                .forEach(each -> lines.add(List.of(
                        Integer.toString(each.id()),
                        each.description() + (parts.contains(each.id()) ? " (cut for the policy)" : ""),
                        action(each.action().orElseThrow()))));
        return lines;
    }

    public List<List<String>> curves(Targeting targeting) {
        List<List<String>> lines = new ArrayList<>(List.of(List.of("Ranked by", "AUTOC", "95% CI", "Qini", "95% CI")));
        targeting.teacher().ifPresent(curve -> lines.add(line("The teacher", curve)));
        lines.add(line("The tree", targeting.tree()));
        targeting.difference().ifPresent(curve -> lines.add(line("Teacher less tree", curve)));
        return lines;
    }

    /** What the simple rules give up. */
    public Optional<String> sacrifice(Targeting targeting) {
        return targeting.difference().map(Targeting.Curve::autoc).map(autoc -> {
            if (autoc.lower() > 0) {
                return "By AUTOC the teacher ranks people better than the tree, so the simple rules give something up.";
            }
            return autoc.upper() < 0
                    ? "By AUTOC the tree ranks people better than the teacher, so the simple rules give nothing up."
                    : "By AUTOC the held-out rows cannot tell the tree's ranking from the teacher's.";
        });
    }

    private String fresh() {
        return new Narrative(result).isGiven() ? "new" : "held-out";
    }

    private String unit() {
        String change = policy.isHighBest() ? "rise" : "fall";
        if (policy.outcomeValue().isEmpty()) {
            return "as a " + change + " in " + new Measure(result).quantity();
        }
        String outcome = new Narrative(result).outcome();
        return "at a value of "
                + Column.Kind.NUMERIC.format(policy.outcomeValue().getAsDouble()) + " for "
                + (result.study().hasBinaryOutcome()
                        ? "each case of " + outcome + (policy.isHighBest() ? " gained" : " avoided")
                        : "a " + change + " of 1 in " + outcome);
    }

    private String spending() {
        return policy.budget().isEmpty()
                ? ""
                : (policy.paid().isEmpty() ? " It spends " : " It is expected to spend ")
                        + Numbers.percent(policy.spent(), 0)
                        + " of what treating everyone would cost, "
                        + (policy.spent() > policy.budget().getAsDouble() + 1e-9 ? "over" : "within") + " a budget of "
                        + Numbers.percent(policy.budget().getAsDouble(), 0) + ".";
    }

    /** For everyone it is the overall effect, from all rows. */
    private String breakEven() {
        List<String> sentences = new ArrayList<>();
        if (result.subgroups().stream().map(Subgroup::action).distinct().count() > 1) {
            policy.breakEven().ifPresent(own -> sentences.add(breakEven("Treating those whom it picks", own, 1)));
        }
        double worth = (policy.isHighBest() ? 1 : -1) * policy.outcomeValue().orElse(1);
        if (result.arms().isEmpty()) {
            sentences.add(breakEven("Treating everyone", result.overall(), worth));
        }
        result.arms().forEach(arm -> sentences.add(breakEven("Giving everyone " + arm.name(), arm.overall(), worth)));
        return " " + String.join(" ", sentences);
    }

    private String breakEven(String subject, Effect benefit, double worth) {
        double estimate = worth * benefit.estimate();
        String figure = numbers.withInterval(
                estimate,
                Math.min(worth * benefit.lower(), worth * benefit.upper()),
                Math.max(worth * benefit.lower(), worth * benefit.upper()));
        return subject
                + (estimate > 0
                        ? " breaks even at a cost of " + figure + " per person treated."
                        : " shows no gain even if it is free: " + figure + " per person treated.");
    }

    /** An arm such as 1 means nothing without its column. */
    private String action(String arm) {
        return result.study().treatment() + " = " + arm
                + (arm.equals(result.study().control()) ? " (the control)" : "");
    }

    private String figure(Effect effect) {
        return numbers.withInterval(effect);
    }

    private List<String> line(String name, Targeting.Curve curve) {
        return List.of(
                name,
                numbers.effect(curve.autoc().estimate()),
                numbers.interval(curve.autoc().lower(), curve.autoc().upper()),
                numbers.effect(curve.qini().estimate()),
                numbers.interval(curve.qini().lower(), curve.qini().upper()));
    }
}
