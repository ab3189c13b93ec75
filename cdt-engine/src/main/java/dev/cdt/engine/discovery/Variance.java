package dev.cdt.engine.discovery;

/** A contrast's estimated variance, with its degrees of freedom. */
record Variance(double value, double degrees) {}
