package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Estimator;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.PluginHost;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.Recipe;
import java.util.List;

/** Finds the estimator, and refuses one that cannot take the design. */
public record Estimators(Settings settings, Recipe recipe, PluginHost host) {
    @Inject
    public Estimators {}

    String id() {
        return settings.estimator(recipe);
    }

    public PluginCall<Estimator> forRows(Study study) {
        PluginCall<Estimator> call = host.call(Estimator.class, id());
        call.require(Capability.WEIGHTS, settings.roles().weight() != null, "--weight");
        call.require(Capability.WEIGHTS, study.isStratified() && !call.can(Capability.CONFOUNDING), "--strata");
        call.require(Capability.CLUSTERS, study.isClustered(), study.isStratified() ? "--strata" : "--cluster");
        call.require(Capability.CONFOUNDING, settings.target() != Target.ALL, "--target");
        call.require(Capability.WEIGHTS, settings.target() != Target.ALL, "--target");
        call.require(
                Capability.WEIGHTS,
                settings.propensitiesVary() && !settings.choices().arms().isEmpty(),
                "--arms");
        if (settings.propensitiesVary() && !call.can(Capability.CONFOUNDING)) {
            List<String> able = host.plugins().ids(Estimator.class).stream()
                    .filter(id -> host.plugins()
                            .get(Estimator.class, id)
                            .capabilities()
                            .contains(Capability.CONFOUNDING))
                    .toList();
            throw new InputException(
                    call.name() + " ignores the propensities, which vary, so its estimates would be confounded."
                            + " Drop --estimator, or use --estimator " + String.join(" or ", able) + ".");
        }
        return call;
    }
}
