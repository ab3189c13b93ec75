package dev.cdt.teacher.script;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Drains what an interpreter prints, so that it never blocks, and keeps the end of it for an error message. */
final class Printed {
    private static final int KEPT_CHARS = 2000;
    private static final int KEPT_LINES = 10;

    private final StringBuilder kept = new StringBuilder();
    private final Thread drain;
    private boolean echo;

    private Printed(InputStream stream) {
        drain = new Thread(() -> drain(stream), "cdt-script-output");
        drain.setDaemon(true);
    }

    static Printed from(InputStream stream) {
        Printed printed = new Printed(stream);
        printed.drain.start();
        return printed;
    }

    synchronized void setEcho(boolean value) {
        echo = value;
    }

    /** The last lines, once the interpreter has ended. */
    String tail() {
        try {
            drain.join(1000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (this) {
            List<String> lines =
                    kept.toString().lines().filter(line -> !line.isBlank()).toList();
            return String.join("\n", lines.subList(Math.max(0, lines.size() - KEPT_LINES), lines.size()))
                    .indent(2)
                    .stripTrailing();
        }
    }

    private void drain(InputStream stream) {
        char[] buffer = new char[8192];
        try (Reader in = new InputStreamReader(stream, StandardCharsets.UTF_8)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                keep(new String(buffer, 0, count));
            }
        } catch (IOException ended) {
            // There is no more to read.
        }
    }

    private synchronized void keep(String text) {
        kept.append(text).delete(0, Math.max(0, kept.length() - KEPT_CHARS));
        if (echo) {
            System.err.print(text);
        }
    }
}
