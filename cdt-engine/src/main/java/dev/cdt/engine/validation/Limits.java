package dev.cdt.engine.validation;

/** The user's bounds on what may be reported. */
record Limits(double level, int maxSubgroups, int minRows) {}
