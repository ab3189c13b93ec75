package dev.cdt.engine.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.estimand.Likelihood;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Reference;
import java.util.List;
import org.junit.jupiter.api.Test;

class LikelihoodTest {
    @Test
    void coxsAdjustedRatioHasBothOfRsErrors() {
        Table table = Reference.table("scales.csv");
        Study study = Study.of(
                Table.of(table.column("x1")),
                table.column("z").toArray(),
                table.column("time").toArray());
        Likelihood.Fit fit = new CoxLikelihood(
                        new Times(study, table.column("died").toArray()))
                .fit(Vectors.allRows(400), study, List.of(table.column("x1").toArray()))
                .orElseThrow();

        assertThat(new double[] {fit.coefficient(), Math.sqrt(fit.variance())})
                .containsExactly(Reference.doubles(Reference.json("scales.json").get("adjustedHazard")), within(1e-7));
        assertThat(Math.sqrt(Vectors.dot(fit.influence(), fit.influence())))
                .isCloseTo(
                        Reference.json("scales.json")
                                .get("adjustedHazardRobust")
                                .get(1)
                                .asDouble(),
                        withinPercentage(1e-4));
    }
}
