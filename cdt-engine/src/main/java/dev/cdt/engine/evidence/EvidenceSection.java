package dev.cdt.engine.evidence;

import com.google.common.collect.Streams;
import dev.cdt.engine.design.RuleWording;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.estimand.Reported;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes the evidence of all arms as one verdict. Each arm's p-values already allow for the others. */
public final class EvidenceSection {
    private EvidenceSection() {}

    /**
     * A covariate is shown by the arm in which it is strongest.
     *
     * @param names of the arms, if the result lists them
     */
    public static Format.Evidence of(
            List<Evidence> byArm,
            List<String> names,
            int rows,
            RuleWording wording,
            Function<Reported, Format.Effect> effect) {
        Map<String, Double> sources = new LinkedHashMap<>();
        byArm.forEach(own -> own.sources().forEach((source, p) -> sources.merge(source, p, Math::min)));
        List<Format.Moderator> all = new ArrayList<>();
        for (int place = 0; place < byArm.get(0).moderators().size(); place++) {
            for (int k = 0; k < byArm.size(); k++) {
                Evidence.Moderator own = byArm.get(k).moderators().get(place);
                all.add(new Format.Moderator(
                        own.feature(),
                        own.p(),
                        names.stream().skip(k).findFirst(),
                        own.bands().stream()
                                .map(band -> new Format.Group(
                                        describe(own, band, wording),
                                        band.counts().treated(),
                                        band.counts().control(),
                                        effect.apply(band.effect())))
                                .toList()));
            }
        }
        all.sort(Comparator.comparingDouble(Format.Moderator::p));
        Map<String, Format.Moderator> strongest = new LinkedHashMap<>();
        all.forEach(each -> strongest.putIfAbsent(each.feature(), each));
        return new Format.Evidence(
                byArm.stream().mapToDouble(Evidence::p).min().orElseThrow(),
                byArm.get(0).level(),
                rows,
                byArm.stream().mapToDouble(Evidence::detectable).max().orElseThrow(),
                sources.entrySet().stream()
                        .map(source -> new Format.Source(source.getKey(), source.getValue()))
                        .toList(),
                byArm.stream()
                        .flatMap(own -> own.teachers().stream())
                        .distinct()
                        .toList(),
                List.copyOf(strongest.values()));
    }

    /** One arm's quarters. */
    public static Format.Bands bands(Evidence evidence, Function<Reported, Format.Effect> effect) {
        return new Format.Bands(
                quarters(evidence.byRisk(), effect),
                quarters(evidence.byTeacher(), effect),
                evidence.byRisk().traits(),
                evidence.byTeacher().traits());
    }

    private static List<Format.Group> quarters(Evidence.Quartered score, Function<Reported, Format.Effect> effect) {
        return Streams.zip(
                        Stream.of("lowest", "second", "third", "highest"),
                        score.quarters().stream(),
                        (name, band) -> new Format.Group(
                                name + " quarter",
                                band.counts().treated(),
                                band.counts().control(),
                                effect.apply(band.effect())))
                .toList();
    }

    private static String describe(Evidence.Moderator moderator, Evidence.Band band, RuleWording wording) {
        return band.unnamed()
                ? moderator.feature() + " in " + (moderator.bands().indexOf(band) == 0 ? "any" : "any other")
                        + " category"
                : wording.describe(band.rule());
    }
}
