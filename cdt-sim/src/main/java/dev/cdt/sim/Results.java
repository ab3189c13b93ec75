package dev.cdt.sim;

import dev.cdt.api.InputException;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.report.markup.TextTable;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.ledger.Entry;
import dev.cdt.sim.ledger.Fingerprint;
import dev.cdt.sim.ledger.Ledger;
import dev.cdt.sim.method.Method;
import dev.cdt.sim.metric.Scorecard;
import dev.cdt.sim.page.StudyPage;
import dev.cdt.sim.preset.Preset;
import dev.cdt.sim.splits.Digest;
import dev.cdt.sim.summary.Summary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The folder of a study, held by one run at a time. Feed it rows from anywhere, in any order; each is written at once,
 * so a run that is killed loses only the tasks under way. Thread-safe.
 *
 * <pre>{@code
 * try (Results results = Results.open(folder, plan, plugins)) {
 *     results.pending().forEach(task -> results.append(task.run(plugins)));
 *     System.out.print(results.summarise());
 * }
 * }</pre>
 */
public final class Results implements AutoCloseable {
    private final Plan plan;
    private final Ledger ledger;

    private Results(Plan plan, Ledger ledger) {
        this.plan = plan;
        this.ledger = ledger;
    }

    /**
     * Makes the folder, or takes up what it holds. The plan may have other replicates, another narrowing, or more
     * designs and methods than before.
     *
     * @throws InputException if a method cannot run with these plugins, another run holds the folder, or its results
     *     were made with other settings
     */
    public static Results open(Path folder, Plan plan, Plugins plugins) {
        for (String method : plan.replicates() > 0 ? plan.methods() : List.<String>of()) {
            Cdt.Builder analysis = Cdt.builder();
            plan.options().forEach(analysis::set);
            Method.parse(method).unseeded().check(analysis, plugins);
        }
        List<Design> designs = plan.whole().designs().stream()
                .map(design -> Design.parse(design, plan.data().orElse(null)))
                .toList();
        designs.forEach(Design::check);
        if (plan.data().isPresent() && designs.stream().noneMatch(Design::needsFile)) {
            throw new InputException(
                    "No design draws from --data. Add one such as file:effect=[age>60], or drop --data.");
        }
        Map<String, String> settings = Fingerprint.of(plugins);
        settings.put("preset", plan.whole().name());
        settings.put("seed", Long.toString(plan.seed()));
        settings.put("--set", new TreeMap<>(plan.options()).toString());
        Fingerprint.addScripts(settings, plan.options());
        plan.methods()
                .forEach(method ->
                        Fingerprint.addScripts(settings, Method.parse(method).settings()));
        plan.data().ifPresent(table -> settings.put("data", Digest.sha256(table)));
        Results results = new Results(plan, Ledger.open(folder, settings, Scorecard.COLUMNS, Scorecard.KEY.size()));
        for (Entry entry : results.ledger.entries()) {
            if (!results.belongs(entry)) {
                results.close();
                throw new InputException(
                        folder + " holds results of " + entry.text("method") + " on " + entry.text("design")
                                + ", which this study does not have. Resume with the same --design and --method, or choose another --out.");
            }
        }
        return results;
    }

    /** The plan's tasks that have no row yet, in the plan's order. A failure is a row, and is not tried again. */
    public List<Task> pending() {
        return plan.tasks().stream().filter(task -> !ledger.has(task.key())).toList();
    }

    /**
     * Writes a row to results.csv.
     *
     * @return false, with nothing written, if its task already has a row
     * @throws IllegalArgumentException if the row is from another study
     */
    public boolean append(Row row) {
        if (!belongs(new Entry(row.cells())) || !row.options().equals(plan.options())) {
            throw new IllegalArgumentException("This row is from another study: " + row);
        }
        return ledger.append(row.cells());
    }

    /** Writes summary.csv and figures.html from every row in the folder, and returns the main figures as text. */
    public String summarise() {
        Preset study = plan.whole();
        List<Entry> entries = ledger.entries();
        Summary summary = Summary.of(
                study.designs(), study.methods(), entries, plan.data().orElse(null));
        ledger.publish("summary.csv", summary.csv());
        String settings = (plan.data().isEmpty()
                        ? "All data are simulated."
                        : "Treatments and outcomes are simulated, on covariates from a file.")
                + " Preset " + study.name() + ", seed " + plan.seed()
                + (plan.options().isEmpty() ? "" : ", options " + new TreeMap<>(plan.options())) + ".";
        List<String> failures = Summary.failures(entries);
        ledger.publish("figures.html", StudyPage.render(study, summary, settings, failures));
        // PAGE
        return TextTable.plain(summary.table(study.metrics()))
                + "\nMeans over simulated replicates, with standard errors in brackets.\n"
                + String.join("\n", failures).indent(0);
    }

    /** Lets another run have the folder. */
    @Override
    public void close() {
        ledger.close();
    }

    private boolean belongs(Entry entry) {
        return plan.whole().designs().contains(entry.text("design"))
                && plan.whole().methods().contains(entry.text("method"))
                && entry.text("seed").equals(Long.toString(plan.seed()));
    }
}
