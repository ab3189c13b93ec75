package dev.cdt.teacher.meta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Regressor;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Trial;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import smile.base.cart.Loss;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.data.vector.DoubleVector;
import smile.math.MathEx;
import smile.regression.GradientTreeBoost;
import smile.regression.RandomForest;

class SmileRegressorTest {
    private final Sample sample = simulate(1, 0.5);
    private final Table table = sample.covariates();

    @Test
    void theyAreAsAccurateAsSmilesOwnEnsembles() {
        Sample fresh = simulate(2, 0);
        Formula formula = Formula.lhs("y");
        double[] forest = RandomForest.fit(formula, frame(sample), 200, 2, 20, 500, 5, 1, LongStream.range(2, 202))
                .predict(frame(fresh));
        MathEx.setSeed(2);
        double[] boost = GradientTreeBoost.fit(formula, frame(sample), Loss.ls(), 200, 20, 6, 5, 0.05, 0.7)
                .predict(frame(fresh));
        Map.of("smile-forest", forest, "smile-boost", boost).forEach((id, theirs) -> {
            double[] ours = Installed.plugin(Regressor.class, id)
                    .fit(sample, Context.builder().build())
                    .predict(fresh.covariates());
            assertThat(Figures.rmse(ours, fresh.target())).isLessThan(1.1 * Figures.rmse(theirs, fresh.target()));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"smile-forest", "smile-boost"})
    void simultaneousFitsRepeatALoneOne(String id) {
        double[] alone = fit(id, sample, Workers.of(1)).predict(table);
        Workers workers = Workers.of(4);
        assertThat(workers.map(3, index -> fit(id, sample, workers).predict(table)))
                .allSatisfy(predictions -> assertThat(predictions).isEqualTo(alone));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smile-forest", "smile-boost"})
    void unitsChangeNothing(String id) {
        double unit = 0x1p-60;
        Table tiny = Table.of(table.columns().stream()
                .map(column -> Column.numeric(column.name(), times(unit, column.toArray())))
                .toList());
        assertThat(fit(id, Sample.of(tiny, times(unit, sample.target())), Workers.of(1))
                        .predict(tiny))
                .isEqualTo(times(unit, fit(id, sample, Workers.of(1)).predict(table)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smile-forest", "smile-boost"})
    void predictionsAreWeightedMeans(String id) {
        double[] x = IntStream.range(0, 1_000).mapToDouble(row -> row % 2).toArray();
        double[] y = IntStream.range(0, 1_000)
                .mapToDouble(row -> row % 4 == 1 ? 1 : 0)
                .toArray();
        Sample weighted = Sample.of(Table.of(Column.numeric("x", x)), y)
                .withWeights(
                        Arrays.stream(y).map(value -> 1e-6 * (1 + 3 * value)).toArray());
        assertThat(fit(id, weighted, Workers.of(1)).predict(Table.of(Column.numeric("x", 0, 1))))
                .containsExactly(new double[] {0, 0.8}, within(0.06));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smile-forest", "smile-boost"})
    void withoutColumnsTheyPredictTheMean(String id) {
        Table none = table.withColumns(List.of());
        assertThat(fit(id, sample.withCovariates(none), Workers.of(1)).predict(none)[0])
                .isCloseTo(Figures.mean(sample.target()), within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smile-forest", "smile-boost"})
    void modelsSurviveSerialization(String id) throws IOException, ClassNotFoundException {
        Model model = fit(id, sample, Workers.of(1));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(model);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            assertThat(((Model) in.readObject()).predict(table)).isEqualTo(model.predict(table));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"smile-forest", "smile-boost"})
    void theyCanBeCancelled(String id) {
        AtomicInteger polls = new AtomicInteger();
        assertThatThrownBy(() -> fit(id, sample, Workers.of(1, () -> polls.incrementAndGet() > 40)))
                .isInstanceOf(CancellationException.class);
    }

    @Test
    void clustersAreDrawnWhole() {
        Sample clustered =
                sample.withClusters(IntStream.range(0, 400).map(row -> row / 4).toArray());
        int[] counts = new Resampler(
                        clustered,
                        IntStream.range(0, 400).toArray(),
                        Context.builder().build())
                .bootstrap(Seed.of(1));
        assertThat(Arrays.stream(counts).sum()).isEqualTo(400);
        assertThat(counts)
                .contains(0, 2)
                .isEqualTo(
                        IntStream.range(0, 400).map(row -> counts[row / 4 * 4]).toArray());
    }

    private static Model fit(String id, Sample sample, Workers workers) {
        Context context = Context.builder()
                .workers(workers)
                .options(Map.of("trees", "30", "rate", "0.2"))
                .build();
        return Installed.plugin(Regressor.class, id).fit(sample, context);
    }

    private static Sample simulate(long seed, double noise) {
        Study study = Trial.simulate(seed, 400, 6, 0, x -> 0).study();
        SplittableRandom random = new SplittableRandom(seed);
        Table x = study.covariates();
        return study.sample(IntStream.range(0, 400)
                .mapToDouble(row ->
                        Math.abs(x.column("x1").get(row)) + x.column("x2").get(row) + noise * random.nextGaussian())
                .toArray());
    }

    private static double[] times(double factor, double[] values) {
        return Arrays.stream(values).map(value -> factor * value).toArray();
    }

    private static DataFrame frame(Sample sample) {
        DataFrame frame = DataFrame.of(DoubleVector.of("y", sample.target()));
        for (Column column : sample.covariates().columns()) {
            frame = frame.merge(DoubleVector.of(column.name(), column.toArray()));
        }
        return frame;
    }
}
