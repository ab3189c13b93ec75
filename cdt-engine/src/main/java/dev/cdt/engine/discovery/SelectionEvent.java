package dev.cdt.engine.discovery;

import java.util.function.DoublePredicate;

/** One choice that the search made from the outcomes, which can be made again as if they had been different. */
@FunctionalInterface
interface SelectionEvent {
    /** Whether it still leads to the finished tree when the outcomes move by some multiple of a direction. */
    DoublePredicate along(double[] direction, FinalTree finished);
}
