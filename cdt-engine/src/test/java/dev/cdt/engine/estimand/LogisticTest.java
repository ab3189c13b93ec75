package dev.cdt.engine.estimand;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Reference;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LogisticTest {
    private static final Table TABLE = Reference.table("scales.csv");

    private static Optional<Likelihood.Fit> fit(double[] outcome) {
        return new Logistic()
                .fit(
                        Vectors.allRows(400),
                        Study.of(Table.of(TABLE.column("x1")), TABLE.column("z").toArray(), outcome),
                        List.of(TABLE.column("x1").toArray()));
    }

    @Test
    void theAdjustedRatioIsThatOfR() {
        Likelihood.Fit fit = fit(TABLE.column("cured").toArray()).orElseThrow();
        assertThat(new double[] {fit.coefficient(), Math.sqrt(fit.variance())})
                .containsExactly(Reference.doubles(Reference.json("scales.json").get("adjustedOdds")), within(1e-6));
    }

    @Test
    void anArmWithoutEventsGivesNone() {
        assertThat(fit(Vectors.product(
                        TABLE.column("cured").toArray(), TABLE.column("z").toArray())))
                .isEmpty();
    }
}
