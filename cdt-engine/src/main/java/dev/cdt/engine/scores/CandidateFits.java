package dev.cdt.engine.scores;

import dev.cdt.api.Seed;
import dev.cdt.engine.stage.Scores;
import java.util.List;
import java.util.function.Supplier;

/** Fits each candidate teacher. A cluster computer binds its own, to fit them side by side. */
@FunctionalInterface
public interface CandidateFits {
    /** For each id, in order, what gives its fit or throws what that threw. */
    List<Supplier<TeacherFit>> hold(List<String> ids, Scores training, Seed seed);
}
