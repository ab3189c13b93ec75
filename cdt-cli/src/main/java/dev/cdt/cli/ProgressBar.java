package dev.cdt.cli;

import dev.cdt.engine.stage.ProgressListener;

/** One line on a terminal that shows the current stage, and is gone when the work is done. */
public final class ProgressBar implements ProgressListener, AutoCloseable {
    private static final int CELLS = 24;
    private static final long NANOS_BETWEEN_DRAWS = 100_000_000;

    private final Console console;
    private volatile long lastDrawn = System.nanoTime();
    private int shownWidth;

    public ProgressBar(Console console) {
        this.console = console;
    }

    @Override
    public void progress(String stage, double done) {
        if (console.terminal() && (done == 0 || System.nanoTime() - lastDrawn > NANOS_BETWEEN_DRAWS)) {
            int filled = (int) Math.max(0, Math.min(CELLS, done * CELLS));
            draw("[" + "#".repeat(filled) + "-".repeat(CELLS - filled) + "] " + stage);
        }
    }

    @Override
    public synchronized void notice(String message) {
        close();
        console.say("Note: ", message);
    }

    @Override
    public synchronized void close() {
        if (shownWidth > 0) {
            draw("");
        }
    }

    private synchronized void draw(String line) {
        console.err().print("\r" + line + " ".repeat(Math.max(0, shownWidth - line.length())) + "\r");
        console.err().flush();
        shownWidth = line.length();
        lastDrawn = System.nanoTime();
    }
}
