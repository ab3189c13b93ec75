package dev.cdt.teacher.meta;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Sample;
import dev.cdt.api.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import smile.base.cart.CART;
import smile.base.cart.LeafNode;
import smile.base.cart.Loss;
import smile.base.cart.Node;
import smile.base.cart.Split;
import smile.data.DataFrame;
import smile.data.type.DataTypes;
import smile.data.type.StructField;
import smile.data.vector.BaseVector;
import smile.data.vector.DoubleVector;
import smile.math.MathEx;
import smile.regression.RegressionTree;

/**
 * Grows Smile's regression trees on one sample, one at a time and on the calling thread. Smile's own ensembles take no
 * weights or clusters, use every core and cannot be cancelled. Thread-safe.
 */
final class SmileTrees {
    private static final int MOST_DEPTH = 20;
    private static final StructField RESPONSE = new StructField("y", DataTypes.DoubleType);

    private final Workers workers;
    private final Ranks ranks;
    private final double[][] columns;
    private final DataFrame frame;
    private final int[][] order;
    private final double[] target;
    private final double centre;
    private final double scale;

    SmileTrees(Sample sample, Workers workers) {
        this.workers = workers;
        this.ranks = new Ranks(sample.covariates(), workers);
        this.columns = ranks.of(sample.covariates());
        BaseVector<?, ?, ?>[] vectors = new BaseVector<?, ?, ?>[columns.length + 1];
        Arrays.setAll(
                vectors,
                j -> DoubleVector.of("x" + j, j < columns.length ? columns[j] : new double[sample.rowCount()]));
        this.frame = DataFrame.of(vectors);
        this.order = new int[vectors.length][];
        workers.forEach(columns.length, j -> order[j] = CART.order(DataFrame.of(vectors[j]))[0]);
        double[] raw = sample.target();
        double[] weights = sample.weights();
        double total = Arrays.stream(weights).sum();
        this.centre = raw[0]
                + IntStream.range(0, raw.length)
                        .mapToDouble(row -> weights[row] / total * (raw[row] - raw[0]))
                        .sum();
        this.scale = Arrays.stream(raw).map(y -> Math.abs(y - centre)).max().orElseThrow();
        this.target = Arrays.stream(raw)
                .map(y -> scale > 0 ? (y - centre) / scale : 0)
                .toArray();
    }

    /** A copy of the target, less its weighted mean and scaled to lie within 1 of 0. */
    double[] target() {
        return target.clone();
    }

    RowCursor cursor() {
        return new RowCursor(columns);
    }

    /**
     * Grows a tree.
     *
     * @param counts how often each row is in the tree's sample
     * @param tried the number of columns tried at each node
     */
    Node grow(double[] response, int[] counts, int tried, int mostLeaves, int leafSize, Seed seed) {
        // Smile's generator belongs to the thread, and the whole tree is grown on this one.
        MathEx.setSeed(seed.bits() >>> 1);
        Loss loss = new CancellableLoss(Loss.ls(response), workers);
        int rows = Arrays.stream(counts).sum();
        return new SerialTree(frame, loss, Math.max(2, Math.min(mostLeaves, rows)), leafSize, tried, counts, order)
                .root();
    }

    /** The model that predicts a multiple of the trees' sum, back in the target's own unit. */
    Model sum(List<Node> trees, double factor) {
        return new TreeSum(ranks, centre, factor * scale, trees, workers);
    }

    /**
     * Smile searches on the JVM's common pool whenever it may try every column. So the frame ends in a spare column,
     * which this tree never tries.
     */
    private static final class SerialTree extends RegressionTree {
        private static final long serialVersionUID = 1;

        SerialTree(DataFrame x, Loss loss, int mostLeaves, int leafSize, int tried, int[] counts, int[][] order) {
            super(x, loss, RESPONSE, MOST_DEPTH, mostLeaves, leafSize, tried, counts, order);
        }

        @Override
        protected Optional<Split> findBestSplit(LeafNode node, int from, int to, boolean[] unsplittable) {
            unsplittable[unsplittable.length - 1] = true;
            return super.findBestSplit(node, from, to, unsplittable);
        }
    }

    /** The loss is asked for every node's value, which makes it the place to notice cancellation. */
    private record CancellableLoss(Loss loss, Workers workers) implements Loss {
        @Override
        public double output(int[] rows, int[] counts) {
            workers.checkCancelled();
            return loss.output(rows, counts);
        }

        @Override
        public double intercept(double[] y) {
            return loss.intercept(y);
        }

        @Override
        public double[] response() {
            return loss.response();
        }

        @Override
        public double[] residual() {
            return loss.residual();
        }

        /** Smile recognizes least squares by this name. */
        @Override
        public String toString() {
            return loss.toString();
        }
    }
}
