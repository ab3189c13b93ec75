package dev.cdt.api.spi;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What plugins hold from one fit to the next and must release: a process, a connection, native memory. It is closed when
 * the analysis or the simulation study ends, however it ends, or else when Java exits, as on Ctrl-C. Thread-safe.
 */
public final class Resources implements AutoCloseable {
    private final Map<Class<?>, AutoCloseable> held = new LinkedHashMap<>();
    private @Nullable Thread atExit;
    private boolean closed;

    public Resources() {}

    /**
     * The one resource of this class, which is opened on first use. Use a class of your own, and make it thread-safe:
     * fits share it, and on Ctrl-C it is closed while they run. Other callers wait for {@code open}, so keep it quick.
     *
     * @throws CancellationException if this is closed
     */
    public synchronized <T extends AutoCloseable> T get(Class<T> type, Supplier<T> open) {
        if (!closed && atExit == null) {
            atExit = new Thread(this::close, "cdt-release");
            try {
                Runtime.getRuntime().addShutdownHook(atExit);
            } catch (IllegalStateException exiting) {
                closed = true;
            }
        }
        if (closed) {
            throw new CancellationException("The analysis has ended.");
        }
        if (!held.containsKey(type)) {
            held.put(type, open.get());
        }
        return type.cast(held.get(type));
    }

    /** Closes each resource once, the latest first. A failure to close is logged, so that it costs no result. */
    @Override
    public synchronized void close() {
        closed = true;
        List<AutoCloseable> all = new ArrayList<>(held.values());
        held.clear();
        for (int i = all.size() - 1; i >= 0; i--) {
            try {
                all.get(i).close();
            } catch (Exception e) {
                System.getLogger("dev.cdt").log(System.Logger.Level.WARNING, "Could not release " + all.get(i), e);
            }
        }
        try {
            if (atExit != null) {
                Runtime.getRuntime().removeShutdownHook(atExit);
            }
        } catch (IllegalStateException exiting) {
            // The hook is running, or is about to find nothing left to close.
        }
    }
}
