package dev.cdt.io.output;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** The hidden files of one write. Those that were not put in place are deleted when it ends, even by Ctrl-C. */
public final class Drafts implements AutoCloseable {
    private static final int POLL_MILLIS = 20;

    private final List<Place> temporary = new ArrayList<>();

    /** From each file to its draft, in the order in which they were begun. */
    private final Map<Place, Place> drafts = new LinkedHashMap<>();

    private final Thread atExit = new Thread(this::discard, "cdt-drafts");
    private boolean discarded;

    public Drafts() {
        try {
            Runtime.getRuntime().addShutdownHook(atExit);
        } catch (IllegalStateException exiting) {
            // Another hook may be saving its work, and will close this itself.
        }
    }

    /** Begins the file that is to take the target's place. */
    public synchronized OutputStream begin(Place target) throws IOException {
        Place draft = hiddenBeside(target);
        drafts.put(target, draft);
        return draft.create(target);
    }

    /**
     * Waits until no other write holds the lock, and holds it until this one ends. The lock is a file that only one can
     * make, because cluster and network file systems often have no other kind.
     */
    public void lock(Place lock, Duration patience) throws IOException {
        long start = System.nanoTime();
        while (!tryLock(lock)) {
            if (System.nanoTime() - start > patience.toNanos()) {
                throw new InputException("Another run is writing to this folder, or was killed as it did so. If none"
                        + " is running, delete " + lock + ". Otherwise choose another --out.");
            }
            try {
                Thread.sleep(POLL_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
    }

    private synchronized boolean tryLock(Place lock) throws IOException {
        requireWanted();
        try (OutputStream made = lock.create(lock)) {
            temporary.add(lock);
            made.flush();
            return true;
        } catch (FileAlreadyExistsException held) {
            return false;
        }
    }

    /**
     * Puts the drafts in place, and removes the outdated files. All earlier files but the first are set aside before any
     * new one appears, so that even a kill leaves no files of two runs. If one cannot be moved, as when Windows has it
     * open, they all come back.
     */
    public synchronized void publish(List<Place> outdated) throws IOException {
        requireWanted();
        List<Place> targets = List.copyOf(drafts.keySet());
        List<Place> later = targets.stream().skip(1).toList();
        Map<Place, Place> setAside = new LinkedHashMap<>();
        try {
            for (Place earlier :
                    Stream.concat(later.stream(), outdated.stream()).toList()) {
                if (earlier.exists()) {
                    Place aside = hiddenBeside(earlier);
                    earlier.moveTo(aside);
                    setAside.put(aside, earlier);
                }
            }
            putInPlace(targets.get(0));
        } catch (IOException e) {
            temporary.removeAll(setAside.keySet());
            for (Map.Entry<Place, Place> file : setAside.entrySet()) {
                file.getKey().moveTo(file.getValue());
            }
            throw e;
        }
        for (Place target : later) {
            putInPlace(target);
        }
    }

    private synchronized void putInPlace(Place target) throws IOException {
        Place draft = Objects.requireNonNull(drafts.remove(target));
        draft.moveTo(target);
        temporary.remove(draft);
    }

    private synchronized Place hiddenBeside(Place file) {
        requireWanted();
        Place hidden = file.sibling(".cdt-" + UUID.randomUUID() + ".tmp");
        temporary.add(hidden);
        return hidden;
    }

    private synchronized void requireWanted() {
        if (discarded || Thread.currentThread().isInterrupted()) {
            throw cancelled();
        }
    }

    public static CancellationException cancelled() {
        return new CancellationException("Writing was cancelled. Earlier files are as they were.");
    }

    private synchronized void discard() {
        discarded = true;
        // Some stores refuse any work to an interrupted thread.
        boolean interrupted = Thread.interrupted();
        for (Place file : temporary) {
            try {
                file.delete();
            } catch (IOException e) {
                System.getLogger("dev.cdt").log(System.Logger.Level.WARNING, "Could not delete " + file + ": " + e);
            }
        }
        temporary.clear();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        discard();
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException exiting) {
            // The hook finds nothing left to do.
        }
    }
}
