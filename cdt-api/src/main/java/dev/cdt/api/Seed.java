package dev.cdt.api;

import java.io.Serializable;
import java.util.SplittableRandom;

/**
 * A source of randomness that splits by name or index. Give each random step its own split, and results depend neither
 * on the order of the steps nor on the thread that runs them. Immutable.
 */
public final class Seed implements Serializable {
    private static final long serialVersionUID = 1;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final long value;

    private Seed(long value) {
        this.value = value;
    }

    public static Seed of(long value) {
        return new Seed(mix(value + GOLDEN_RATIO));
    }

    /** The seed of a named step. The same name gives the same seed. */
    public Seed split(String name) {
        long hash = ~value;
        for (int i = 0; i < name.length(); i++) {
            hash = mix(hash + GOLDEN_RATIO * (name.charAt(i) + 1L));
        }
        return new Seed(mix(hash));
    }

    /** The seed of a numbered step, such as a tree or a fold. */
    public Seed split(long index) {
        return new Seed(mix(value ^ mix(GOLDEN_RATIO * (index + 1))));
    }

    /** Sixty-four well-mixed bits, for a library that takes its own seed. */
    public long bits() {
        return value;
    }

    /** A new generator, for one thread. Every call starts the same sequence. */
    public SplittableRandom random() {
        return new SplittableRandom(value);
    }

    /** The SplitMix64 finaliser. */
    private static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }
}
