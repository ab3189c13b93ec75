package dev.cdt.teacher.meta;

import static dev.cdt.teacher.meta.MetaLearner.regress;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A model for each arm. */
record Arms(Model control, Model treated) {
    /** Regresses a target on the covariates within each arm. */
    static Arms fit(Study study, double[] target, Seed seed, Context context) {
        double[] treatment = study.treatment();
        Sample sample = study.sample(target);
        List<Model> models = context.workers().map(2, arm -> {
            int[] rows = IntStream.range(0, treatment.length)
                    .filter(row -> treatment[row] == arm)
                    .toArray();
            return regress(sample.select(rows), seed.split(arm), context);
        });
        return new Arms(models.get(0), models.get(1));
    }

    /** The treated model's predictions minus the control model's. */
    double[] difference(Table covariates) {
        double[] untreated = control.predict(covariates);
        double[] difference = treated.predict(covariates).clone();
        Arrays.setAll(difference, row -> difference[row] - untreated[row]);
        return difference;
    }
}
