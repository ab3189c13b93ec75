package dev.cdt.engine.pipeline;

import dev.cdt.api.wording.Versions;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Choices;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Recipe;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Writes what it takes to repeat an analysis. */
record ProvenanceSection(Settings settings, Recipe recipe, Journal journal) {
    Format.Provenance of(Split split) {
        Roles roles = settings.roles();
        Map<String, String> versions = new LinkedHashMap<>();
        versions.put("cdt", Versions.of(Result.class));
        versions.put("java", Runtime.version().toString());
        journal.versions().forEach(versions::putIfAbsent);
        Map<String, String> options = new LinkedHashMap<>();
        options.put("teachers", String.join(",", settings.teachers(recipe)));
        options.put(
                "holdout",
                roles.holdout() != null
                        ? "column " + roles.holdout()
                        : Double.toString(
                                split.origin() != Origin.SEARCH && split.origin() != Origin.GIVEN
                                        ? settings.holdout()
                                        : 0));
        options.put("bootstraps", Integer.toString(settings.bootstraps()));
        Optional.ofNullable(settings.propensity()).ifPresent(chance -> options.put("propensity", chance.toString()));
        roles.propensities()
                .forEach((arm, column) -> options.merge(
                        "propensity",
                        "column " + column + (arm.equals(Choices.EVERY_ARM) ? "" : " for " + arm),
                        (a, b) -> a + ", " + b));
        options.putAll(journal.options());
        return new Format.Provenance(
                Long.toString(settings.seed()), versions, options, journal.notes(), settings.source());
    }
}
