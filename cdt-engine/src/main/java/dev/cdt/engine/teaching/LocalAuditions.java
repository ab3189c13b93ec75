package dev.cdt.engine.teaching;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.engine.nuisance.Predictions;
import java.util.List;
import java.util.function.Supplier;

/** Fits the candidates one after another, each on all the threads. */
public final class LocalAuditions implements Auditions {
    private final Teaching teaching;

    @Inject
    LocalAuditions(Teaching teaching) {
        this.teaching = teaching;
    }

    @Override
    public List<Supplier<double[]>> hold(List<String> ids, Study training, Predictions predictions, Seed seed) {
        return ids.stream()
                .<Supplier<double[]>>map(id -> () -> teaching.effects(id, training, predictions, seed))
                .toList();
    }
}
