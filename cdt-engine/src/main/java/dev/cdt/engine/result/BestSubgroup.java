package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** The subgroup whose estimate is clearly the best, corrected for having been picked as such (Andrews, Kitagawa and McCloskey 2024). */
public final class BestSubgroup {
    private final Format.Best fields;

    BestSubgroup(Format.Best fields) {
        this.fields = fields;
    }

    /** Its id. */
    public int subgroup() {
        return fields.subgroup();
    }

    /** Whether the highest effect counts as best, rather than the lowest. */
    public boolean isHighBest() {
        return fields.direction().equals("high");
    }

    /** The estimate to lead with: its interval stays short even if the lead only just suffices. */
    public Interval hybrid() {
        return new Interval(fields.hybrid());
    }

    /** The median-unbiased estimate. Its interval covers whichever subgroup wins, but is enormous if the lead only just
     * suffices; the estimate is NaN if it lies outside the hybrid interval. */
    public Interval conditional() {
        return new Interval(fields.conditional());
    }
}
