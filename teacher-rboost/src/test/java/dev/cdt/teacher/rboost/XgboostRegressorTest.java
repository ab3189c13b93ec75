package dev.cdt.teacher.rboost;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Regressor;
import dev.cdt.testsupport.Trial;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class XgboostRegressorTest {
    private final Regressor regressor =
            ServiceLoader.load(Regressor.class).findFirst().orElseThrow();
    private final Trial trial = Trial.simulate(1, 400, 3, 0, x -> x[0] > 0 && x[1] > -0.5 ? 1 : 0);
    private final Table covariates = trial.study().covariates();
    private final Context context = Context.builder()
            .options(Map.of("settings", "3", "finalists", "3", "folds", "3", "rounds", "100"))
            .build();

    @Test
    void predictsProbabilitiesForNewRowsAfterSerialisation() throws Exception {
        Trial fresh = Trial.simulate(2, 400, 3, 0, x -> x[0] > 0 && x[1] > -0.5 ? 1 : 0);
        Model model = regressor.fit(Sample.of(covariates, trial.trueEffect().toArray()), context);
        double[] predicted = copy(model).predict(fresh.study().covariates());

        assertThat(predicted).containsExactly(model.predict(fresh.study().covariates()));
        assertThat(Arrays.stream(predicted)).allMatch(value -> value >= 0 && value <= 1);
        assertThat(fresh.rmse(predicted)).isLessThan(0.2);
        assertThat(model.predict(covariates.select(new int[0]))).isEmpty();
    }

    @Test
    void predictsAConstant() throws Exception {
        double[] target = DoubleStream.generate(() -> 0.1).limit(400).toArray();
        assertThat(copy(regressor.fit(Sample.of(covariates, target), context)).predict(covariates))
                .containsOnly(0.1);
    }

    private static Model copy(Model model) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(model);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            return (Model) in.readObject();
        }
    }
}
