package dev.cdt.engine.evidence;

/** A contrast's estimated variance, with its degrees of freedom. */
public record Variance(double value, double degrees) {}
