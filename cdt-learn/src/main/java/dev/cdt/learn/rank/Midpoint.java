package dev.cdt.learn.rank;

/** Where to cut between two neighbouring values. */
public final class Midpoint {
    private Midpoint() {}

    /** A value above {@code low} and at most {@code high}: halfway, unless rounding leaves no room. */
    public static double of(double low, double high) {
        double middle = low / 2 + high / 2;
        return middle > low ? middle : high;
    }
}
