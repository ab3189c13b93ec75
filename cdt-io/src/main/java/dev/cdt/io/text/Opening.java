package dev.cdt.io.text;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Text whose opening can be read many times, to learn its dialect, before the whole is read once. */
final class Opening {
    /** Room for a few rows of the widest table. */
    private static final int MOST_KEPT = 8 << 20;

    private final Reader rest;
    private final StringBuilder kept = new StringBuilder();
    private @Nullable RuntimeException failure;

    Opening(Reader text) {
        this.rest = text;
    }

    /** The text from its start, cut short if it is long. */
    Reader sample() {
        return new Replay(true);
    }

    /** All the text. No sample can be taken afterwards. */
    Reader whole() {
        return new Replay(false);
    }

    private final class Replay extends Reader {
        private final boolean sampling;
        private int position;

        Replay(boolean sampling) {
            this.sampling = sampling;
        }

        @Override
        public int read(char[] target, int offset, int length) throws IOException {
            if (position < kept.length()) {
                int count = Math.min(length, kept.length() - position);
                kept.getChars(position, position + count, target, offset);
                position += count;
                return count;
            }
            if (failure != null) {
                throw failure;
            }
            return sampling ? keep(target, offset, length) : rest.read(target, offset, length);
        }

        private int keep(char[] target, int offset, int length) throws IOException {
            try {
                int count = position >= MOST_KEPT ? -1 : rest.read(target, offset, length);
                kept.append(target, offset, Math.max(count, 0));
                position = kept.length();
                return count;
            } catch (InputException e) {
                // A sampler takes any refusal for a wrong guess, so the real read must meet this one again.
                failure = e;
                throw e;
            }
        }

        @Override
        public void close() {}
    }
}
