package dev.cdt.sim.ledger;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One run's claim on a folder. The operating system lets it go when the process ends, however that happens. */
final class FolderLock {
    /** Closing any channel to a file drops this process's lock on it, so a second claim must not even open one. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path folder;
    private @Nullable FileChannel channel;

    private FolderLock(Path folder) {
        this.folder = folder;
    }

    static FolderLock claim(Path folder) throws IOException {
        FolderLock lock = new FolderLock(folder.toRealPath());
        boolean locked = false;
        if (HELD.add(lock.folder)) {
            try {
                lock.channel =
                        FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                locked = lock.channel.tryLock() != null;
            } finally {
                if (!locked) {
                    lock.release();
                }
            }
        }
        if (!locked) {
            throw new InputException("Another run is writing to " + folder + ". Wait for it, or choose another --out.");
        }
        return lock;
    }

    void release() throws IOException {
        try {
            if (channel != null) {
                channel.close();
            }
        } finally {
            HELD.remove(folder);
        }
    }
}
