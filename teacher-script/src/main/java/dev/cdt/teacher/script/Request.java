package dev.cdt.teacher.script;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * One fit and the rows to predict, as the bridges read them. Numbers are big-endian, and text is its length and then
 * UTF-8. The file holds the script's path, the seed, whether rows are weighted, and three tables: the training
 * covariates, the other arguments of fit, and the rows to predict.
 */
final class Request {
    private final Path script;
    private final int seed;
    private final Study study;
    private final Table arguments;
    private final Table rows;

    Request(Path script, Study study, Context context, Table rows) {
        this.script = script;
        // R and NumPy both take 31 bits.
        this.seed = (int) (context.seed().bits() >>> 33);
        this.study = study;
        this.arguments = Table.of(
                Column.numeric("treatment", study.treatment()),
                Column.numeric("outcome", study.outcome()),
                Column.numeric("weights", study.weights()),
                Column.numeric(
                        "clusters",
                        Arrays.stream(study.clusters()).asDoubleStream().toArray()),
                Column.numeric("propensities", context.propensities()),
                Column.numeric("expected_outcomes", context.expectedOutcomes()),
                Column.numeric("control_outcomes", context.controlOutcomes()),
                Column.numeric("treated_outcomes", context.treatedOutcomes()));
        this.rows = rows;
    }

    void writeTo(Path file) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            write(script.toAbsolutePath().toString(), out);
            out.writeInt(seed);
            out.writeInt(study.isWeighted() ? 1 : 0);
            write(study.covariates(), out);
            write(arguments, out);
            write(rows, out);
        }
    }

    /** The counts of rows and columns; then each column's name, kind, levels and values. */
    private static void write(Table table, DataOutputStream out) throws IOException {
        out.writeInt(table.rowCount());
        out.writeInt(table.columns().size());
        ByteBuffer values = ByteBuffer.allocate(Double.BYTES * table.rowCount());
        for (Column column : table.columns()) {
            write(column.name(), out);
            write(column.kind().name(), out);
            out.writeInt(column.levels().size());
            for (String level : column.levels()) {
                write(level, out);
            }
            values.asDoubleBuffer().put(column.toArray());
            out.write(values.array());
        }
    }

    private static void write(String text, DataOutputStream out) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }
}
