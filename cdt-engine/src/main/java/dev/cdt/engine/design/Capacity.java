package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;

/** What Java's memory can hold. Each limit is under the least that was seen to be needed, so that nothing that fits is refused. */
public final class Capacity {
    /** What an analysis needs for each row, and then for each of its cells, with no search and with one. */
    private static final int BYTES_A_ROW = 300;

    private static final int BYTES_A_CELL = 30;
    private static final int BYTES_A_SEARCHED_CELL = 45;

    /** The lasso's cells are held as a table, as its input and in its own order. */
    private static final int BYTES_A_LASSO_CELL = 3 * Double.BYTES;

    private static final int MOST_ROWS = 1_000_000_000;

    private Capacity() {}

    /** The most rows of so many columns that an analysis can take. */
    static long rows(int columns, boolean searches) {
        return Math.min(
                MOST_ROWS,
                memory() / (BYTES_A_ROW + (long) columns * (searches ? BYTES_A_SEARCHED_CELL : BYTES_A_CELL)));
    }

    static void require(long rows, int covariates, boolean searches) {
        long most = rows(covariates, searches);
        if (rows > most) {
            throw new InputException("The analysis has " + Words.count(rows, "row") + " of "
                    + Words.count(covariates, "covariate") + ", and " + inWords() + " holds at most "
                    + Words.count(most, "such row")
                    + ". Give Java more memory (-Xmx), name fewer --covariates, or use Spark.");
        }
    }

    /** Refuses a lasso whose columns, with one for each category that matters, cannot be held. */
    public static void requireForLasso(int rows, int columns) {
        long most = memory() / BYTES_A_LASSO_CELL / rows;
        if (columns > most) {
            throw new InputException(
                    "With a column for each category that matters, the outcome and propensity models need "
                            + Words.count(columns, "column") + " of " + Words.count(rows, "row") + ", and " + inWords()
                            + " holds at most " + Words.count(most, "such column")
                            + ". Give Java more memory (-Xmx), group the categories, or name fewer --covariates.");
        }
    }

    private static String inWords() {
        return "Java's memory of " + (memory() >> 20) + " MB";
    }

    private static long memory() {
        return Runtime.getRuntime().maxMemory();
    }
}
