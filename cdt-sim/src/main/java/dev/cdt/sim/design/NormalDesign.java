package dev.cdt.sim.design;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Option;
import dev.cdt.engine.Cdt;
import dev.cdt.sim.notation.Spec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Trials on standard normal covariates x1, x2, and so on. */
final class NormalDesign implements Design {
    static final Option<Double> PVE =
            Option.number("pve", 0.6, 0.01, 1, "Share of the individual effects' variance that tau(x) explains");
    static final Option<Integer> ROWS = Option.integer("n", 500, 50, 10_000_000, "Rows");
    static final Option<Integer> COVARIATES = Option.integer("p", 10, 5, 10_000, "Covariates");
    static final Option<String> BASELINE = Option.choice(
            "baseline",
            "linear",
            List.of("linear", "none", "nonlinear", "ridges", "three-way"),
            "The covariates' own effect on the outcome");
    static final Option<Double> RHO = Option.number("rho", 0, -0.99, 0.99, "Correlation of x1 and x3");
    static final Option<Double> TREATED = Option.number("treated", 0.5, 0.01, 0.99, "Probability of treatment");
    static final Option<String> NOISE =
            Option.choice("noise", "normal", List.of("normal", "lognormal"), "The noise's distribution");
    static final Option<String> OUTCOME =
            Option.choice("outcome", "continuous", List.of("continuous", "binary"), "The kind of outcome");
    static final Option<Double> RISK =
            Option.number("risk", 1, 0.001, 1, "What a binary outcome's risks are multiplied by");
    static final Option<Integer> CLUSTERS =
            Option.integer("clusters", 0, 0, 10_000_000, "Clusters that are randomised whole; 0 for none");
    static final Option<Double> CONFOUNDING =
            Option.number("confounding", 0, 0, 10, "How strongly x1, x3 and x4 sway the treatment");
    private static final List<Option<?>> OPTIONS =
            List.of(PVE, ROWS, COVARIATES, BASELINE, RHO, TREATED, NOISE, OUTCOME, RISK, CLUSTERS, CONFOUNDING);

    private final Spec spec;
    private final Shape shape;

    NormalDesign(Spec spec, Shape shape) {
        this.spec = spec;
        this.shape = shape;
        refuseBadSettings();
    }

    /** Defaults are left out, except the PVE. */
    @Override
    public String name() {
        Map<String, String> shown = new LinkedHashMap<>();
        for (Option<?> option : OPTIONS) {
            Object value = spec.get(option);
            if (option.equals(PVE) ? hasPve() : !value.equals(option.defaultValue())) {
                shown.put(option.name(), text(value));
            }
        }
        return new Spec(shape.id(), shown).toString();
    }

    static double valueOf(String setting, Spec spec) {
        Option<?> option = OPTIONS.stream()
                .filter(candidate -> candidate.name().equals(setting))
                .findFirst()
                .orElseThrow();
        return ((Number) spec.get(option)).doubleValue();
    }

    @Override
    public Map<String, List<Double>> thresholds() {
        return shape.thresholds();
    }

    @Override
    public Set<String> moderators() {
        return thresholds().keySet();
    }

    @Override
    public List<String> covariates() {
        return IntStream.rangeClosed(1, get(COVARIATES)).mapToObj(j -> "x" + j).toList();
    }

    @Override
    public Table draw(Seed seed) {
        return new Generator(this, seed).table();
    }

    @Override
    public Cdt.Builder analysis() {
        Cdt.Builder builder = Cdt.builder().observational(get(CONFOUNDING) > 0);
        return get(CLUSTERS) > 0 ? builder.cluster("cluster") : builder;
    }

    @Override
    public double[] effects(Table table) {
        Column x1 = table.column("x1");
        Column x2 = table.column("x2");
        return IntStream.range(0, table.rowCount())
                .mapToDouble(row -> effect(x1.get(row), x2.get(row)))
                .toArray();
    }

    @Override
    public double effect(Rule rule) {
        return Population.mean(shape, this::effect, rule, get(RHO));
    }

    /** For a binary outcome the shape is shrunk to a risk difference, so that every risk lies between 0 and 1. */
    double effect(double x1, double x2) {
        return isBinary() ? get(RISK) * (0.02 + 0.1 * (shape.effect(x1, x2) - shape.lowest())) : shape.effect(x1, x2);
    }

    /** The standard deviation of an individual's effect around tau(x). */
    double effectNoise() {
        if (shape == Shape.CONSTANT) {
            return 1;
        }
        double mean = effect(Rule.of());
        double variance =
                Population.mean(shape, (x1, x2) -> (effect(x1, x2) - mean) * (effect(x1, x2) - mean), Rule.of(), 0);
        return Math.sqrt(variance * (1 - get(PVE)) / get(PVE));
    }

    boolean isBinary() {
        return get(OUTCOME).equals("binary");
    }

    <T> T get(Option<T> option) {
        return spec.get(option);
    }

    private boolean hasPve() {
        return shape != Shape.CONSTANT && !isBinary();
    }

    private void refuseBadSettings() {
        spec.requireOnly("design setting", OPTIONS);
        refuseIf(
                !hasPve() && spec.settings().containsKey(PVE.name()),
                "sets pve, which a constant effect or a binary outcome does not have. Drop it.");
        refuseIf(
                isBinary() && !get(NOISE).equals("normal"), "sets the noise of a binary outcome. Drop one of the two.");
        refuseIf(
                get(CLUSTERS) > 0 && get(CONFOUNDING) > 0,
                "randomises clusters, so it cannot be confounded. Drop one of the two.");
        refuseIf(!isBinary() && get(RISK) != 1, "sets the risk of an outcome that is not binary. Add outcome=binary.");
        refuseIf(get(CLUSTERS) > get(ROWS), "has more clusters than rows. Lower clusters, or raise n.");
    }

    private void refuseIf(boolean unsound, String why) {
        if (unsound) {
            throw new InputException("Design \"" + spec + "\" " + why);
        }
    }

    static String text(Object value) {
        return value instanceof Double number ? Column.Kind.NUMERIC.format(number) : value.toString();
    }
}
