package dev.cdt.engine.validation;

final class Tune {
    static double d(String n, double v) {
        return Double.parseDouble(System.getProperty(n, "" + v));
    }

    static final double PRIOR = d("prior", 0.15);
    static final int PROPOSALS = (int) d("proposals", 4);
    static final int PARENTS = (int) d("parents", 2);
    static final double DIRECT = d("direct", 0.6);
    static final double PLACE = d("place", 1);

    private Tune() {}
}
