package dev.cdt.engine.run;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which columns play which part. No covariates means every column without another role. */
public record Roles(
        String outcome,
        String treatment,
        @Nullable String treated,
        @Nullable String control,
        List<String> covariates,
        List<String> excluded,
        List<String> categorical,
        @Nullable String cluster,
        @Nullable String strata,
        @Nullable String weight,
        @Nullable String count,
        @Nullable String event,
        @Nullable String eventValue,
        @Nullable String propensity,
        @Nullable String holdout)
        implements Serializable {}
