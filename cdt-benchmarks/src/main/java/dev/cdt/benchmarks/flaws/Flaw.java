package dev.cdt.benchmarks.flaws;

import java.util.function.Consumer;

/**
 * One way in which a study can be other than it seems.
 *
 * @param spoil gives a sound draft this flaw at a random strength, and sets its flags and its true effect
 */
record Flaw(String name, Consumer<Draft> spoil) {}
