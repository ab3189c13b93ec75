package dev.cdt.engine.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.Provider;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class BandsTest {
    @Test
    void eachQuarterAndTheMissingGetTheMeanOfTheirOwnScores() {
        SplittableRandom random = new SplittableRandom(1);
        Column x = Column.numeric("x", Vectors.of(450, row -> row < 400 ? Math.exp(row / 100.0) : Double.NaN));
        Table table = Table.of(
                x,
                Column.numeric("z", Vectors.of(450, row -> row % 2)),
                Column.numeric("y", Vectors.of(450, row -> row % 2 * row / 100.0 + random.nextGaussian())));
        List<Provider<Intake>> wired = new ArrayList<>();
        Cdt.builder()
                .outcome("y")
                .treatment("z")
                .override(binder -> wired.add(binder.getProvider(Intake.class)))
                .build();
        Intake intake = wired.get(0).get();
        Split split = Split.of(intake.prepare(table), row -> false);
        Study study = split.study();
        Scores scores = EvidenceParts.unadjusted(study);
        var bands = new Bands(scores, new Outcome.Amount(split), Estimand.DIFFERENCE, Vectors.allRows(450))
                .across(new Factor(x));
        assertThat(bands).hasSize(5);
        for (int band = 0; band < 5; band++) {
            int[] rows =
                    IntStream.range(100 * band, Math.min(450, 100 * band + 100)).toArray();
            double[] own = Vectors.select(scores.effects(), rows);
            Estimate estimate = bands.get(band).effect().estimate();
            assertThat(bands.get(band).rule().rows(table)).isEqualTo(rows);
            assertThat(estimate.effect()).isCloseTo(StatUtils.mean(own), within(1e-9));
            assertThat(estimate.standardError())
                    .isCloseTo(Math.sqrt(StatUtils.variance(own) / own.length), within(1e-9));
        }
    }
}
