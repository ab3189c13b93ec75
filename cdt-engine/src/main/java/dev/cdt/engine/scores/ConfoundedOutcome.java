package dev.cdt.engine.scores;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.learn.bart.AdditiveTrees;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * An outcome model for observational data: lines and a curve, plus trees for each arm. The trees see two columns besides the
 * covariates: the first stage's prediction, and an index of the propensity, along which any error would be bias.
 *
 * @param first the arm that the stages count as arm 1. It is the first row's, so that the arms' labels change nothing
 */
record ConfoundedOutcome(
        Encoding encoding, LinesAndCurve level, double effect, LinesAndCurve propensity, AdditiveTrees trees, int first)
        implements OutcomeModel.Fitted {
    static Table withIndices(Table encoded, double[] level, double[] propensity) {
        List<Column> columns = new ArrayList<>();
        encoded.columns().forEach(column -> columns.add(Column.numeric("x" + columns.size(), column.toArray())));
        columns.add(Column.numeric("level", level));
        columns.add(Column.numeric("propensity", propensity));
        return Table.of(columns);
    }

    @Override
    public double[][] predict(Table covariates) {
        Table encoded = encoding.apply(covariates);
        double[] lines = level.at(encoded);
        double[][] rest = trees.predict(withIndices(encoded, lines, propensity.at(encoded)));
        double[][] arms = new double[2][];
        arms[1 - first] = Vectors.plus(lines, rest[0]);
        arms[first] = Vectors.of(lines.length, row -> lines[row] + effect + rest[1][row]);
        return arms;
    }
}
