package dev.cdt.engine.run;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Which columns play which part.
 *
 * @param treatment the column of the arms: with an instrument, what was assigned
 * @param taken with an instrument, the column of what was taken
 * @param covariates none means every column without another role
 * @param strata crossed with each other
 * @param propensities the column of each arm's chances, or with two arms the one under {@link Choices#EVERY_ARM}
 */
public record Roles(
        String outcome,
        String treatment,
        @Nullable String taken,
        @Nullable String treated,
        @Nullable String control,
        List<String> covariates,
        List<String> excluded,
        List<String> categorical,
        @Nullable String cluster,
        List<String> strata,
        @Nullable String weight,
        @Nullable String count,
        @Nullable String event,
        @Nullable String eventValue,
        Map<String, String> propensities,
        @Nullable String holdout)
        implements Serializable {
    Roles withOutcome(String other) {
        return new Roles(
                other,
                treatment,
                taken,
                treated,
                control,
                covariates,
                excluded,
                categorical,
                cluster,
                strata,
                weight,
                count,
                event,
                eventValue,
                propensities,
                holdout);
    }

    /** The strata as --strata names them. */
    public Optional<String> strataName() {
        return strata.isEmpty() ? Optional.empty() : Optional.of(String.join(",", strata));
    }
}
