package dev.cdt.student.rulefit;

import dev.cdt.api.Seed;
import java.util.BitSet;
import java.util.SplittableRandom;

/** Simple random samples. */
final class Draw {
    private Draw() {}

    /** Exactly {@code count} of the numbers below {@code bound}, by Floyd's algorithm. */
    static BitSet withoutReplacement(int count, int bound, Seed seed) {
        SplittableRandom random = seed.random();
        BitSet drawn = new BitSet(bound);
        for (int last = bound - count; last < bound; last++) {
            int pick = random.nextInt(last + 1);
            drawn.set(drawn.get(pick) ? last : pick);
        }
        return drawn;
    }
}
