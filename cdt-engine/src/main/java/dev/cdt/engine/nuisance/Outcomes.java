package dev.cdt.engine.nuisance;

/** Each row's predicted outcome in each arm. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Outcomes(double[] control, double[] treated) {}
