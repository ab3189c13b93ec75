package dev.cdt.sim.preset;

import java.io.Serializable;
import java.util.List;

/**
 * A named study: every method on every design.
 *
 * @param metrics those to print and draw; summary.csv has them all
 * @param recipe for methods that name none, so that one which is added compares with the rest; empty for the default
 */
public record Preset(
        String name,
        String description,
        int replicates,
        List<String> designs,
        List<String> methods,
        List<String> metrics,
        String recipe)
        implements Serializable {
    public Preset(
            String name,
            String description,
            int replicates,
            List<String> designs,
            List<String> methods,
            List<String> metrics) {
        this(name, description, replicates, designs, methods, metrics, "");
    }

    public Preset with(List<String> otherDesigns, List<String> otherMethods) {
        return new Preset(name, description, replicates, otherDesigns, otherMethods, metrics, recipe);
    }
}
