package dev.cdt.teacher.meta;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Sample;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.learn.encoding.Encoding;
import java.util.Map;
import java.util.ServiceLoader;

/** Finds this module's plugins as the engine does. */
final class Installed {
    private Installed() {}

    static <T extends Plugin> T plugin(Class<T> kind, String id) {
        return ServiceLoader.load(kind).stream()
                .map(ServiceLoader.Provider::get)
                .filter(plugin -> plugin.id().equals(id))
                .findAny()
                .orElseThrow();
    }

    /** Small ensembles, on encoded columns. */
    static Model regress(String id, Sample sample, Seed seed) {
        Encoding encoding = Encoding.numeric(sample.covariates());
        Context context = Context.builder()
                .seed(seed)
                .options(Map.of("trees", "40", "rate", "0.2"))
                .build();
        Model model =
                plugin(Regressor.class, id).fit(sample.withCovariates(encoding.apply(sample.covariates())), context);
        return covariates -> model.predict(encoding.apply(covariates));
    }
}
