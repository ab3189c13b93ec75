package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The covariates that vary in the training rows, and their scales. */
record Covariates(List<String> names, List<Scale> scales) implements Serializable {
    static Covariates of(Study study, Workers workers) {
        double[] weights = study.weights();
        List<String> names = new ArrayList<>();
        List<Scale> scales = new ArrayList<>();
        for (Column column : study.covariates().columns()) {
            workers.checkCancelled();
            Scale scale = Scale.ofCovariate(column.toArray(), weights);
            if (scale.unit() > 0) {
                names.add(column.name());
                scales.add(scale);
            }
        }
        return new Covariates(List.copyOf(names), List.copyOf(scales));
    }

    /** The scaled values, one array a column. */
    double[][] apply(Table table) {
        double[][] columns = new double[names.size()][];
        for (int j = 0; j < columns.length; j++) {
            columns[j] = scales.get(j).apply(table.column(names.get(j)).toArray());
        }
        return columns;
    }
}
