package dev.cdt.report.page;

import dev.cdt.engine.result.Result;
import dev.cdt.report.markup.Document;
import dev.cdt.report.markup.Section;
import dev.cdt.report.markup.Tag;
import dev.cdt.report.wording.Advice;
import dev.cdt.report.wording.ArmTables;
import dev.cdt.report.wording.Compliance;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Observed;
import dev.cdt.report.wording.Verdict;
import java.util.List;
import java.util.stream.Stream;

/** The HTML document: the finding, then the evidence for it, then the checks, then how to repeat it. */
public final class Page {
    private Page() {}

    public static String render(Result result) {
        Narrative narrative = new Narrative(result);
        Tag body = new Tag("body")
                .add(new Tag("header")
                        .add(Tag.of("p", "Causal distillation tree").with("class", "kind"))
                        .add(Tag.of("h1", narrative.title()))
                        .addAll(narrative
                                .waivers()
                                .map(text -> Tag.of("p", text).with("class", "caveat"))
                                .stream()
                                .toList())
                        .add(Tag.of("p", narrative.rows()).with("class", "note")))
                .addAll(Stream.of(
                                List.of(finding(result, narrative)),
                                narrative.isGiven() ? List.<Section>of() : found(result),
                                PlannedSection.of(result),
                                compliance(result, narrative),
                                SurvivalSection.of(result),
                                warnings(result),
                                EvidenceSections.of(result),
                                DiagnosticSections.of(result),
                                ColumnSection.of(result),
                                List.of(ProvenanceSection.of(result)))
                        .flatMap(List::stream)
                        .map(Section::toTag)
                        .toList());
        return Document.render(narrative.title(), "", body);
    }

    private static List<Section> found(Result result) {
        return Stream.of(
                        DecisionSections.policy(result),
                        result.arms().isEmpty() ? EffectSections.of(result) : DecisionSections.arms(result))
                .flatMap(List::stream)
                .toList();
    }

    private static List<Section> compliance(Result result, Narrative narrative) {
        return Compliance.of(result)
                .filter(own -> !narrative.isGiven())
                .map(own -> new Section("compliance", Compliance.HEADING)
                        .table(1, own.table())
                        .note(Compliance.NOTE))
                .stream()
                .toList();
    }

    private static Section finding(Result result, Narrative narrative) {
        Verdict verdict = new Verdict(result);
        Section section = new Section("finding", "Finding");
        result.caveats()
                .forEach(caveat -> section.add(Tag.of("p", "Caution: " + caveat).with("class", "caveat")));
        section.add(Tag.of("p", verdict.lead()).with("class", "lead"));
        verdict.sequel().ifPresent(section::paragraph);
        narrative.range().ifPresent(section::paragraph);
        section.paragraph(narrative.overall());
        new ArmTables(result).reach().ifPresent(section::paragraph);
        new Observed(result).arms().ifPresent(section::paragraph);
        Advice.of(result)
                .ifPresent(advice -> section.add(Tag.of("p", advice.lead()).with("class", "lead")));
        result.settled().forEach(section::paragraph);
        narrative.assumption().ifPresent(section::paragraph);
        int warnings = lesser(result).size();
        if (warnings > 0) {
            section.add(Tag.of("p", "Read this with ")
                    .add(Tag.of("a", warnings == 1 ? "the warning" : "the " + warnings + " warnings")
                            .with("href", "#warnings"))
                    .prose(" below."));
        }
        return section;
    }

    private static List<String> lesser(Result result) {
        return result.warnings().stream()
                .filter(warning -> !result.caveats().contains(warning))
                .toList();
    }

    private static List<Section> warnings(Result result) {
        List<Tag> items =
                lesser(result).stream().map(warning -> Tag.of("li", warning)).toList();
        return items.isEmpty()
                ? List.of()
                : List.of(new Section("warnings", "Warnings").add(new Tag("ul").addAll(items)));
    }
}
