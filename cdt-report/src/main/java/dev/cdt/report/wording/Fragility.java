package dev.cdt.report.wording;

import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Sensitivity;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Yardstick;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says how strong a hidden confounder must be to explain observational effects away. */
public final class Fragility {
    /**
     * One effect's sensitivity.
     *
     * @param yardstick that of its arm
     */
    public record Entry(OptionalInt subgroup, String label, Sensitivity sensitivity, Optional<Yardstick> yardstick) {}

    private final List<Entry> overall = new ArrayList<>();
    private final List<Entry> subgroups = new ArrayList<>();

    public Fragility(Result result) {
        List<Subgroup> groups = new Narrative(result).hasSubgroups() ? result.subgroups() : List.of();
        if (result.arms().size() <= 1) {
            add("", result.sensitivity(), groups, Subgroup::sensitivity);
            return;
        }
        for (int k = 0; k < result.arms().size(); k++) {
            int index = k;
            Arm arm = result.arms().get(k);
            add(
                    ", arm " + arm.name(),
                    arm.sensitivity(),
                    groups,
                    group -> group.arms().get(index).sensitivity());
        }
    }

    private void add(
            String arm,
            Optional<Sensitivity> ofAll,
            List<Subgroup> groups,
            Function<Subgroup, Optional<Sensitivity>> ofGroup) {
        Optional<Yardstick> yardstick = ofAll.flatMap(Sensitivity::yardstick);
        ofAll.ifPresent(own -> overall.add(new Entry(OptionalInt.empty(), "Overall" + arm, own, yardstick)));
        groups.forEach(group -> ofGroup.apply(group)
                .ifPresent(own -> subgroups.add(
                        new Entry(OptionalInt.of(group.id()), group.description() + arm, own, yardstick))));
    }

    /** The overall effects, and then the subgroups'. */
    public List<Entry> entries() {
        return Stream.concat(overall.stream(), subgroups.stream()).toList();
    }

    /** It follows a colon, and names what was given: the treatment, or an assignment. Empty for a trial, and for a result that was stored without the figures. */
    Optional<String> sentence(String given) {
        if (overall.isEmpty()) {
            return Optional.empty();
        }
        String effect = overall.size() == 1 ? "the overall effect" : "an arm's overall effect";
        boolean clear = overall.stream().anyMatch(entry -> entry.sensitivity().intervalRobustness() > 0);
        return Optional.of((clear
                        ? "to explain " + effect + " away, a hidden confounder would have to account for "
                        : "chance alone could explain " + effect
                                + ", and so could a hidden confounder that accounted for ")
                + range(overall) + " of what the covariates leave unexplained in both outcome and " + given
                + overall.stream()
                        .flatMap(entry -> entry.yardstick().stream())
                        .max(Comparator.comparingDouble(Yardstick::strength))
                        .map(strongest -> ", against " + share(strongest.strength())
                                + " for the strongest measured covariate, " + strongest.feature())
                        .orElse("")
                + "."
                + (subgroups.isEmpty() ? "" : " For a subgroup's effect it would take " + range(subgroups) + "."));
    }

    /** A share in percent, with a decimal where it is small. */
    public static String share(double share) {
        return Numbers.percent(share, share < 0.0995 || share > 0.99 ? 1 : 0);
    }

    private static String range(List<Entry> entries) {
        DoubleSummaryStatistics range = entries.stream()
                .mapToDouble(entry -> entry.sensitivity().robustness())
                .summaryStatistics();
        return Stream.of(range.getMin(), range.getMax())
                .map(Fragility::share)
                .distinct()
                .collect(Collectors.joining(" to "));
    }
}
