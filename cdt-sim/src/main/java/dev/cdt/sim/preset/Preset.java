package dev.cdt.sim.preset;

import java.io.Serializable;
import java.util.List;

/**
 * A named study: every method on every design.
 *
 * @param metrics those to print and draw; summary.csv has them all
 */
public record Preset(
        String name,
        String description,
        int replicates,
        List<String> designs,
        List<String> methods,
        List<String> metrics)
        implements Serializable {}
