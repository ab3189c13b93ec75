package dev.cdt.sim.baseline;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Regressor;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Virtual twins (Foster, Taylor and Ruberg 2011): a random forest of the outcome on x, z, xz and x(1 - z) predicts each
 * row under both arms, and CART is grown on the differences. A row's own arm is predicted by trees that did not see it.
 * A regressor does not tell which rows each tree drew, so the forest is grown in five parts that each leave out a fold.
 */
final class VirtualTwins extends Baseline {
    static final String ID = "virtual-twins";

    private static final String FOREST = "smile-forest";
    private static final int PARTS = 5;
    private static final Option<Integer> TREES = Option.integer("trees", 500, PARTS, 100_000, "Trees in the forest");

    private final Plugins plugins;

    VirtualTwins(Plugins plugins) {
        super(ID, IN_SAMPLE, TREES);
        this.plugins = plugins;
    }

    @Override
    public Optional<String> whyUnavailable() {
        return plugins.ids(Regressor.class).contains(FOREST)
                ? Optional.empty()
                : Optional.of("It needs the regressor " + FOREST + ". Install teacher-meta and Smile.");
    }

    @Override
    Model fitOnce(Study study, Context context) {
        double[] z = study.treatment();
        Table actual = expand(study.covariates(), z);
        Table twins =
                expand(study.covariates(), Arrays.stream(z).map(arm -> 1 - arm).toArray());
        Sample sample = study.sample(study.outcome()).withCovariates(actual);
        Folds folds = study.folds(PARTS, context.seed().split("folds"));
        double[] ownLessTwin = new double[z.length];
        for (int fold = 0; fold < folds.count(); fold++) {
            Model part = grow(sample.select(folds.outside(fold)), context, fold);
            double[] own = part.predict(actual);
            double[] twin = part.predict(twins);
            for (int row = 0; row < z.length; row++) {
                ownLessTwin[row] += (folds.foldOf(row) == fold ? own[row] : 0) - twin[row] / folds.count();
            }
        }
        Arrays.setAll(ownLessTwin, row -> z[row] == 1 ? ownLessTwin[row] : -ownLessTwin[row]);
        return trainingOnly(ownLessTwin);
    }

    /** As ranger's defaults: the square root of the columns is tried at a node, and five rows are not split. */
    private Model grow(Sample sample, Context context, int part) {
        int columns = sample.covariates().columns().size();
        double share = (Math.floor(Math.sqrt(columns)) - 0.5) / columns;
        Map<String, String> options = Map.of(
                "trees",
                Integer.toString(context.get(TREES) / PARTS),
                "columns",
                Double.toString(share),
                "leafSize",
                "3");
        return plugins.get(Regressor.class, FOREST)
                .fit(
                        sample,
                        Context.builder()
                                .options(options)
                                .seed(context.seed().split(part))
                                .workers(context.workers())
                                .build());
    }

    private static Table expand(Table covariates, double[] z) {
        List<double[]> columns = new ArrayList<>(List.of(z));
        for (Column column : covariates.columns()) {
            columns.add(column.toArray());
            columns.add(Vectors.of(z.length, row -> column.get(row) * z[row]));
            columns.add(Vectors.of(z.length, row -> column.get(row) * (1 - z[row])));
        }
        return Table.of(IntStream.range(0, columns.size())
                .mapToObj(j -> Column.numeric("v" + j, columns.get(j)))
                .toList());
    }
}
