package dev.cdt.io.source;

import java.util.List;

/** Counts the blank rows between data rows, so that skipping them is not silent. Those at either end go unsaid. */
public final class BlankRows {
    private boolean started;
    private long pending;
    private long between;

    public void blank(long rows) {
        pending += rows;
    }

    public void data() {
        between += started ? pending : 0;
        pending = 0;
        started = true;
    }

    /** Call at the end of the file. */
    public void report(String file, List<String> warnings) {
        if (between > 0) {
            warnings.add(file + " has " + between + (between == 1 ? " blank row" : " blank rows")
                    + " among its data. Blank rows are skipped, and not counted in row numbers.");
        }
        between = 0;
    }
}
