package dev.cdt.sim;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Resources;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.sim.ledger.Entry;
import dev.cdt.sim.method.Fit;
import dev.cdt.sim.method.Method;
import dev.cdt.sim.notation.Names;
import dev.cdt.sim.splits.Shuffler;
import dev.cdt.sim.splits.SplitFrequencies;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A check on real data: how often each feature defines a subgroup over many random splits, beside how often it does with
 * the treatment shuffled afresh for each split. Immutable. {@link Runner} runs it.
 */
public final class RepeatedSplits {
    /** The name in the results of the analysis as it was configured. */
    private static final String AS_CONFIGURED = "analysis";

    private static final int MOST_SPLITS = 100_000;

    private final Table table;
    private final Supplier<Cdt.Builder> analysis;
    private final List<String> methods;
    private final int splits;

    record Job(String method, String treatment, int split) {
        List<String> key() {
            return List.of(method, treatment, Integer.toString(split));
        }
    }

    private RepeatedSplits(Table table, Supplier<Cdt.Builder> analysis, List<String> methods, int splits) {
        this.table = table;
        this.analysis = analysis;
        this.methods = methods;
        this.splits = splits;
    }

    /**
     * The check of one analysis over 100 splits.
     *
     * @param analysis gives a new builder with the same settings on every call, from any thread. Its seed seeds the
     *     splits; its plugins and threads are replaced by the runner's.
     */
    public static RepeatedSplits of(Table table, Supplier<Cdt.Builder> analysis) {
        return new RepeatedSplits(table, analysis, List.of(), 100);
    }

    /**
     * The paper's case study, on a copy of ACTG 175 with the columns of the R package speff2trial: recipe "paper" chooses
     * between grf and rboost on a 50/50 split, and then they, recipe "validated" and the paper's rivals are checked. The
     * outcome is {@code cens}, so a negative effect is a benefit.
     */
    public static RepeatedSplits actg175(Table table, long seed) {
        String[] covariates = "age wtkg hemo homo drugs karnof race gender symptom preanti strat cd80".split(" ", -1);
        Supplier<Cdt.Builder> analysis = () -> Cdt.builder()
                .outcome("cens")
                .treatment("arms")
                .treated("2")
                .control("0")
                .covariates(covariates)
                .recipe("paper")
                .teacher("grf", "rboost")
                .holdout(0.5)
                .highIsBest(false)
                .seed(seed);
        return of(table, analysis)
                .withMethods(List.of(
                        "grf:recipe=paper",
                        "rboost:recipe=paper",
                        "quick-stack",
                        "causal-tree",
                        "virtual-twins",
                        "ols",
                        "lasso-interacted"));
    }

    /**
     * This check with these methods as well, written as for {@link Plan}. Once there are any, they are repeated in place
     * of the analysis, which still gives them the columns' roles, the share held out and its options.
     */
    public RepeatedSplits withMethods(List<String> more) {
        return new RepeatedSplits(
                table,
                analysis,
                Stream.concat(
                                methods.stream(),
                                more.stream().map(text -> Method.parse(text).name()))
                        .distinct()
                        .toList(),
                splits);
    }

    /** See {@link Plan#onlyMethods}. */
    public RepeatedSplits onlyMethods(List<String> patterns) {
        return new RepeatedSplits(
                table, analysis, Names.matching("method in this check like", methods, patterns), splits);
    }

    /** This check with splits 1 to {@code count}. With 0 it repeats nothing, and a folder is only summarised. */
    public RepeatedSplits withSplits(int count) {
        if (count < 0 || count > MOST_SPLITS) {
            throw new InputException("--splits is " + count + ". Give a number from 0 to " + MOST_SPLITS + ".");
        }
        return new RepeatedSplits(table, analysis, methods, count);
    }

    Table table() {
        return table;
    }

    /** The analysis as configured, once, having made sure that it and the methods can be repeated. */
    Result first(Plugins plugins, int threads, BooleanSupplier cancelled, ProgressListener listener) {
        methods.forEach(method -> Method.parse(method).check(analysis.get(), plugins));
        Result result = analysis.get()
                .plugins(plugins)
                .threads(threads)
                .cancelWhen(cancelled)
                .progress(listener)
                .build()
                .fit(table);
        if (holdout(result).startsWith("column")) {
            throw new InputException(
                    "--holdout-column fixes the split, and this check draws many. Use --holdout instead.");
        }
        if (result.teacher().equals("column")) {
            throw new InputException(
                    "A column of predictions was made on one split, and this check draws many. Choose another teacher.");
        }
        return result;
    }

    List<Job> jobs() {
        List<String> repeated = methods.isEmpty() ? List.of(AS_CONFIGURED) : methods;
        return IntStream.rangeClosed(1, splits)
                .boxed()
                .flatMap(split -> repeated.stream()
                        .flatMap(method -> SplitFrequencies.TREATMENTS.stream()
                                .map(treatment -> new Job(method, treatment, split))))
                .toList();
    }

    Map<String, String> run(
            Job job, Result first, Shuffler shuffler, Plugins plugins, BooleanSupplier cancelled, Resources resources) {
        Seed seed = Seed.of(first.provenance().seed()).split("repeated splits").split(job.split());
        Table data = job.treatment().equals(SplitFrequencies.REAL) ? table : shuffler.shuffle(seed.split("shuffle"));
        Cdt.Builder builder =
                analysis.get().seed(seed.bits()).cancelWhen(cancelled).resources(resources);
        Map<String, String> cells = Entry.attempt(() -> SplitFrequencies.cells(
                methods.isEmpty()
                        ? Fit.of(builder.plugins(plugins).threads(1).build().fit(data))
                        : Method.parse(job.method()).fit(builder, plugins, data, Double.parseDouble(holdout(first)))));
        cells.putAll(
                Map.of("method", job.method(), "treatment", job.treatment(), "split", Integer.toString(job.split())));
        return cells;
    }

    private static String holdout(Result result) {
        return Objects.requireNonNull(result.provenance().options().get("holdout"));
    }
}
