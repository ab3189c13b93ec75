package dev.cdt.engine.run;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Regressor;
import dev.cdt.learn.encoding.Encoding;
import java.io.Serializable;
import java.util.Optional;

/** A plugin's model on the user's own columns. It is serializable if the plugin's model is. */
public record EncodedModel(String name, Encoding encoding, Model model) implements Model, Serializable {
    static Model regress(PluginCall<Regressor> call, Sample sample, Seed seed) {
        call.require(Capability.WEIGHTS, sample.isWeighted(), "--weight");
        Encoding encoding = call.encoding(sample.covariates());
        Sample encoded = sample.withCovariates(encoding.apply(sample.covariates()));
        return new EncodedModel(
                call.name(),
                encoding,
                call.guard(() -> call.plugin().fit(encoded, call.context(seed).build())));
    }

    @Override
    public double[] predict(Table covariates) {
        Table encoded = encoding.apply(covariates);
        return PluginCall.predictions(name, covariates.rowCount(), () -> model.predict(encoded));
    }

    @Override
    public Optional<double[]> trainingPredictions() {
        return PluginCall.guard(name, model::trainingPredictions);
    }
}
