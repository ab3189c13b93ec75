package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Copies;
import dev.cdt.engine.Cdt;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose and tune the method. One that is not given leaves the engine's default alone. */
final class MethodOptions {
    @Option(
            names = "--recipe",
            paramLabel = "validated|whole|paper",
            description =
                    "validated (default) reports only subgroups that the data bear out, and estimates them on held-out rows; whole uses every row for both, and corrects for that; paper follows Huang, Tang and Kenney."
                            + " Any other flag overrides its preset.")
    @Nullable
    String recipe;

    @Option(
            names = "--teacher",
            split = ",",
            paramLabel = "ID",
            description =
                    "Default: quick-stack, of grf and rridge. stack weights all that are affordable. Of several, the most stable of the accurate ones is chosen; auto tries grf, bcf, rboost and rspline.")
    List<String> teachers = new ArrayList<>();

    @Option(
            names = "--script",
            paramLabel = "FILE",
            description =
                    "A teacher in Python or R, which is trusted code; its id is script. Repeat it, and they compete.")
    List<Path> scripts = new ArrayList<>();

    @Option(names = "--student", paramLabel = "ID", description = "cart (default), optimal or rulefit.")
    @Nullable
    String student;

    @Option(
            names = "--estimator",
            paramLabel = "dim|lin|wls|aipw",
            description = "Default: aipw, or dim under --recipe paper.")
    @Nullable
    String estimator;

    @Option(names = "--holdout", paramLabel = "SHARE", description = "Rows held out to estimate effects. Default: 0.3.")
    @Nullable
    Double holdout;

    @Option(names = "--holdout-column", paramLabel = "COL", description = "Your own split: 1 means held out.")
    @Nullable
    String holdoutColumn;

    @Option(
            names = "--bootstraps",
            paramLabel = "N",
            description = "Pairs of resamples for stability. Default: 100; 0 skips it.")
    @Nullable
    Integer bootstraps;

    @Option(
            names = "--best",
            paramLabel = "high|low",
            description =
                    "Whether a high or a low outcome is better. Default: high, but a plot then says no arm is favoured.")
    @Nullable
    String best;

    @Option(
            names = "--set",
            paramLabel = "ID.NAME=VALUE",
            description = "An option, such as grf.trees=4000. See cdt plugins.")
    Map<String, String> options = new LinkedHashMap<>();

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1, so that a rerun repeats.")
    @Nullable
    Long seed;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Default: one for each core. Results do not depend on it.")
    @Nullable
    Integer threads;

    void addTo(Cdt.Builder builder) {
        if (holdout != null && holdoutColumn != null) {
            throw new InputException("--holdout and --holdout-column cannot be combined. Give one of them.");
        }
        if (best != null && !best.equals("high") && !best.equals("low")) {
            throw new InputException("--best is \"" + best + "\". Give high or low.");
        }
        Optional.ofNullable(best).map("high"::equals).ifPresent(builder::highIsBest);
        if (!teachers.isEmpty()) {
            builder.teacher(teachers.stream().map(String::strip).toArray(String[]::new));
        }
        if (!scripts.isEmpty()) {
            if (!teachers.isEmpty()
                    && teachers.stream()
                            .map(id -> Copies.original(id.strip()))
                            .noneMatch(List.of("script", "stack")::contains)) {
                throw new InputException(
                        "--teacher leaves out the teacher that --script gives. List it, as in --teacher grf,script, or drop one of the flags.");
            }
            builder.script(scripts.toArray(Path[]::new));
        }
        Optional.ofNullable(recipe).ifPresent(builder::recipe);
        Optional.ofNullable(student).ifPresent(builder::student);
        Optional.ofNullable(estimator).ifPresent(builder::estimator);
        Optional.ofNullable(holdout).ifPresent(builder::holdout);
        Optional.ofNullable(holdoutColumn).ifPresent(builder::holdoutColumn);
        Optional.ofNullable(bootstraps).ifPresent(builder::bootstraps);
        Optional.ofNullable(seed).ifPresent(builder::seed);
        Optional.ofNullable(threads).ifPresent(builder::threads);
        options.forEach(builder::set);
    }
}
