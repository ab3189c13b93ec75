package dev.cdt.benchmarks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.forest.HonestForest;
import dev.cdt.learn.linear.Lasso;
import dev.cdt.learn.linear.LassoPath;
import dev.cdt.learn.tree.RankedTable;
import dev.cdt.learn.tree.TreeGrower;
import dev.cdt.learn.tree.TreeLimits;
import dev.cdt.learn.tree.TreeNode;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hot loops, on one thread, at 10 columns and 5,000 rows unless the system property {@code rows} says otherwise. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
public class Kernels {
    private final Context context = Context.builder().build();
    private final Study study = AdditiveTrial.simulate(Integer.getInteger("rows", 5000), 10, 1);
    private final Sample sample = study.sample(study.outcome());
    private final TreeGrower grower = new TreeGrower(rankColumns(), context.workers());

    @Benchmark
    public final RankedTable rankColumns() {
        return RankedTable.of(study.covariates(), context.workers());
    }

    @Benchmark
    public TreeNode stabilityTree() {
        return grower.grow(study.outcome(), study.weights(), TreeLimits.of(4, 2, 1));
    }

    @Benchmark
    public double[] hundredRegressionTrees() {
        return HonestForest.regression(sample).withTrees(100).outOfBag(context);
    }

    @Benchmark
    public double[] hundredCausalTrees() {
        double[] centred =
                Arrays.stream(study.treatment()).map(arm -> arm - 0.5).toArray();
        return HonestForest.causal(sample, centred).withTrees(100).outOfBag(context);
    }

    @Benchmark
    public LassoPath crossValidatedLasso() {
        double[][] columns =
                study.covariates().columns().stream().map(Column::toArray).toArray(double[][]::new);
        return Lasso.gaussian()
                .crossValidate(columns, study.outcome(), study.folds(10, context.seed()), context.workers());
    }
}
