package dev.cdt.engine.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IndicatorsTest {
    private static final int ROWS = 900;
    private static final SplittableRandom RANDOM = new SplittableRandom(1);

    /** Some values are missing, and some categories are too rare to get a column. */
    private static final Column SITE = Column.categorical(
            "site",
            RANDOM.ints(ROWS, -1, 55).toArray(),
            IntStream.range(0, 55).mapToObj(level -> "s" + level).toList());

    private static final Study STUDY = Study.of(
                    Table.of(SITE),
                    Vectors.of(ROWS, row -> row % 3 == 2 ? 1 : 0),
                    Vectors.of(ROWS, row -> RANDOM.nextGaussian()))
            .withWeights(Vectors.of(ROWS, row -> 0.5 + RANDOM.nextDouble()));

    @Test
    void theSumsGiveWhatEachColumnWould() {
        Indicators indicators = new Indicators(SITE, Indicators.ByArm.of(STUDY));
        double[] outcome = WorkingModel.withinArms(STUDY, STUDY.outcome());
        List<Column> columns = WorkingModel.encode(SITE);
        double[] expected = Vectors.of(columns.size(), k -> {
            double[] values = WorkingModel.withinArms(STUDY, columns.get(k).toArray());
            return Math.pow(Vectors.dot(values, outcome), 2)
                    / Vectors.dot(values, values)
                    / Vectors.dot(outcome, outcome);
        });

        assertThat(indicators.explained(outcome)).hasSize(51).containsExactly(expected, within(1e-12));
        assertThat(indicators.column(50).toArray()).isEqualTo(columns.get(50).toArray());
    }

    @Test
    void aRoughDeviateIsHardlyUnderTheExactOne() {
        Indicators indicators = new Indicators(SITE, Indicators.ByArm.of(STUDY));
        double[] rough = indicators.roughDeviates();
        Sides arms = new Sides(STUDY.treatedRows(), STUDY.controlRows());

        for (int k = 0; k < rough.length; k++) {
            double exact = Math.abs(
                    Contrast.ofMeans(STUDY, indicators.column(k).toArray()).z(arms));
            assertThat(rough[k]).isGreaterThanOrEqualTo(0.8 * exact);
        }
    }
}
