package dev.cdt.spark.sampling;

import dev.cdt.engine.run.Run;
import java.util.List;
import java.util.stream.Stream;

/** The columns that a pass reads. */
public final class Columns {
    private Columns() {}

    public static List<String> rolesAnd(List<String> covariates, Run run) {
        return Stream.concat(run.settings().roleColumns(run.plugins()).keySet().stream(), covariates.stream())
                .toList();
    }
}
