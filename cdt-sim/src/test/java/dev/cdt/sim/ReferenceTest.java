package dev.cdt.sim;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Table;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.sim.ledger.Entry;
import dev.cdt.testsupport.Reference;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paper's recipe against the same study run with the R packages. Preset "reference" is the full comparison. */
class ReferenceTest {
    private static final int REPLICATES = 6;
    private static final int REFERENCE_REPLICATES = 100;

    @Test
    void agreesWithinThreeCombinedStandardErrors(@TempDir Path folder) {
        Plan plan =
                Plan.preset("reference").onlyMethods(List.of("*merge=false*")).withReplicates(REPLICATES);
        Runner.with(Plugins.installed()).run(plan, folder);
        Table reference = Reference.table("simulation-forest.csv");

        // A few replicates of one cell are far from normal, and often all equal. So each metric is compared as a sum
        // over
        // the cells, with the reference's spread standing in for ours.
        for (String metric : List.of("f1", "tp", "fp", "subgroups", "effect_rmse")) {
            double gap = 0;
            double variance = 0;
            for (int row = 0; row < reference.rowCount(); row++) {
                String shape = reference.column("design").text(row);
                if (!shape.equals("constant") || !metric.equals("f1")) {
                    String design = shape.equals("constant")
                            ? shape
                            : shape + ":pve=" + reference.column("pve").text(row);
                    Entry ours = Summaries.line(folder, design, metric);
                    assertThat(ours.number("n")).isEqualTo(REPLICATES);
                    gap += ours.number("estimate") - reference.column(metric).get(row);
                    variance += Math.pow(reference.column(metric + "_se").get(row), 2)
                            * (1 + (double) REFERENCE_REPLICATES / REPLICATES);
                }
            }
            assertThat(Math.abs(gap)).as(metric).isLessThan(3 * Math.sqrt(variance));
        }
    }
}
