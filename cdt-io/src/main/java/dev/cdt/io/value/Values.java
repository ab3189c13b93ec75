package dev.cdt.io.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A growing list of doubles, in blocks, so that growth never copies and wastes little. */
final class Values {
    private static final int BLOCK = 1 << 13;

    private final List<double[]> full = new ArrayList<>();
    private double[] last = new double[16];
    private int used;

    void add(double value) {
        if (used == BLOCK) {
            full.add(last);
            last = new double[BLOCK];
            used = 0;
        } else if (used == last.length) {
            last = Arrays.copyOf(last, used * 2);
        }
        last[used++] = value;
    }

    /** Replaces each value, which is an index, by what it points to. */
    void lookUp(double[] table) {
        for (double[] block : full) {
            lookUp(block, BLOCK, table);
        }
        lookUp(last, used, table);
    }

    private static void lookUp(double[] block, int length, double[] table) {
        for (int i = 0; i < length; i++) {
            block[i] = table[(int) block[i]];
        }
    }

    /** All the values. The list gives up its memory, and is empty afterwards. */
    double[] drain() {
        double[] all = new double[full.size() * BLOCK + used];
        for (int i = 0; i < full.size(); i++) {
            System.arraycopy(full.get(i), 0, all, i * BLOCK, BLOCK);
        }
        System.arraycopy(last, 0, all, full.size() * BLOCK, used);
        full.clear();
        used = 0;
        return all;
    }
}
