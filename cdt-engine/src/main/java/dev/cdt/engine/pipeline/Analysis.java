package dev.cdt.engine.pipeline;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.document.PolicyFormat;
import dev.cdt.engine.evidence.Evidence;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.PlannedEstimation.Planned;
import dev.cdt.engine.policy.Policies;
import java.util.List;
import java.util.Optional;

/**
 * Everything that was found, ready to be written down.
 *
 * @param found the subgroups of the effects, before any was merged or recut
 * @param estimates each arm's, all under the same rules
 * @param evidence each arm's; none if no subgroups were looked for
 * @param covariates as all used rows have them
 * @param storedPolicy a stored result's, as these rows value it
 */
public record Analysis(
        Fits fits,
        RuleSet found,
        List<Estimates> estimates,
        List<Evidence> evidence,
        Optional<Policies.Decision> decision,
        List<Covariate> covariates,
        Planned planned,
        Optional<PolicyFormat.Policy> storedPolicy) {
    /** The rules that are reported. */
    RuleSet rules() {
        return estimates.get(0).rules();
    }

    /** From the control on. */
    List<String> armNames() {
        return fits.split().cohort().census().arms().names();
    }
}
