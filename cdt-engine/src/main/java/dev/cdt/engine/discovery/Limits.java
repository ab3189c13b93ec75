package dev.cdt.engine.discovery;

/** The user's bounds on what may be reported. */
record Limits(double level, int maxSubgroups, int minRows) {}
