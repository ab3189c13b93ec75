package dev.cdt.sim.ledger;

import dev.cdt.api.InputException;
import dev.cdt.io.output.OutputFolder;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A folder whose results.csv grows by whole lines, one for each key, and can be taken up again after a kill. Thread-safe. */
public final class Ledger implements AutoCloseable {
    private static final String FILE = "results.csv";

    private final Path folder;
    private final FolderLock lock;
    private final List<String> columns;
    private final int keyWidth;
    private final Map<List<String>, Entry> entries = new LinkedHashMap<>();
    private long length;
    private boolean closed;

    private Ledger(Path folder, FolderLock lock, List<String> columns, int keyWidth) {
        this.folder = folder;
        this.lock = lock;
        this.columns = columns;
        this.keyWidth = keyWidth;
    }

    /**
     * Claims the folder and reads what it holds. Nothing in it changes if it is refused.
     *
     * @param keyWidth how many of the first columns name a line
     */
    public static Ledger open(Path folder, Map<String, String> settings, List<String> columns, int keyWidth) {
        try {
            Files.createDirectories(folder);
            Ledger ledger = new Ledger(folder, FolderLock.claim(folder), columns, keyWidth);
            try {
                ledger.load(settings);
                return ledger;
            } catch (IOException | RuntimeException e) {
                ledger.close();
                throw e;
            }
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    public synchronized boolean has(List<String> key) {
        return entries.containsKey(key);
    }

    public synchronized List<Entry> entries() {
        return List.copyOf(entries.values());
    }

    /** Writes a line, unless its key already has one. */
    public synchronized boolean append(Map<String, String> cells) {
        List<String> line = columns.stream()
                .map(column -> Csv.plain(cells.getOrDefault(column, "")))
                .toList();
        if (has(line.subList(0, keyWidth))) {
            return false;
        }
        write(line);
        return remember(line);
    }

    /** Replaces another file of the folder in one step. */
    public synchronized void publish(String name, String text) {
        requireOpen();
        OutputFolder.ofFile(folder.resolve(name), out -> out.write(text)).write();
    }

    @Override
    public synchronized void close() {
        try {
            if (!closed) {
                closed = true;
                lock.release();
            }
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    private synchronized void load(Map<String, String> settings) throws IOException {
        Path file = folder.resolve(FILE);
        if (!Files.exists(folder.resolve(Fingerprint.FILE))) {
            for (String name : List.of(FILE, "summary.csv", "figures.html")) {
                if (Files.exists(folder.resolve(name))) {
                    throw new InputException(folder + " has a " + name + " but no " + Fingerprint.FILE
                            + ", so it is no run to resume. Choose another --out.");
                }
            }
        }
        String merged = Fingerprint.merged(folder, settings);
        byte[] bytes = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
        int whole = bytes.length;
        while (whole > 0 && bytes[whole - 1] != '\n') {
            whole--;
        }
        List<String> lines =
                new String(bytes, 0, whole, StandardCharsets.UTF_8).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            List<String> cells = Csv.cells(lines.get(i));
            if (!(i == 0 ? cells.equals(columns) : cells.size() == columns.size() && remember(cells))) {
                throw new InputException("Line " + (i + 1) + " of " + file
                        + (i == 0
                                ? " does not name the columns that this run writes. Choose another --out."
                                : " is damaged or repeated. Delete that line, and run again."));
            }
        }
        publish(Fingerprint.FILE, merged);
        length = whole;
        if (whole == 0) {
            write(columns);
        }
    }

    /** Cuts off whatever follows the last whole line first, be it left by a kill or by a full disk. */
    private void write(List<String> cells) {
        requireOpen();
        try (RandomAccessFile file = new RandomAccessFile(folder.resolve(FILE).toFile(), "rw")) {
            file.setLength(length);
            file.seek(length);
            file.write(Csv.line(cells).getBytes(StandardCharsets.UTF_8));
            length = file.getFilePointer();
        } catch (IOException e) {
            throw unwritable(folder, e);
        }
    }

    private boolean remember(List<String> line) {
        Map<String, String> cells = new HashMap<>();
        for (int j = 0; j < line.size(); j++) {
            cells.put(columns.get(j), line.get(j));
        }
        return entries.putIfAbsent(List.copyOf(line.subList(0, keyWidth)), new Entry(cells)) == null;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The results in " + folder + " are closed.");
        }
    }

    private static InputException unwritable(Path folder, IOException cause) {
        return new InputException(
                "Could not keep results in " + folder + " (" + cause
                        + "). Check that it is a folder that you may write to, on a disk with room, and run again.",
                cause);
    }
}
