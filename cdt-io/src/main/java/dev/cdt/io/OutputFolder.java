package dev.cdt.io;

import dev.cdt.api.InputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a set of UTF-8 files so that a failure, a full disk or a kill leaves no half-written file. All are written and
 * synced under hidden names first, and only then renamed over any earlier ones, in the order they were added. Immutable.
 */
public final class OutputFolder {
    /** Writes one file's text. */
    @FunctionalInterface
    public interface Content {
        /** The writer is flushed and closed afterwards. */
        void writeTo(Writer out) throws IOException;
    }

    private final Path folder;
    private final List<Path> inputs;
    private final Map<String, Content> files;
    private final List<String> outdated;

    private OutputFolder(Path folder, List<Path> inputs, Map<String, Content> files, List<String> outdated) {
        this.folder = folder;
        this.inputs = inputs;
        this.files = files;
        this.outdated = outdated;
    }

    /** A folder with no files yet. It is made when they are written. */
    public static OutputFolder at(Path folder) {
        return new OutputFolder(folder, List.of(), Map.of(), List.of());
    }

    /** A set of one file. */
    public static OutputFolder ofFile(Path file, Content content) {
        Path absolute = file.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent == null) {
            throw new InputException(file + " is a folder. Name a file in it.");
        }
        return at(parent).add(String.valueOf(absolute.getFileName()), content);
    }

    /** Refuses to replace this file, under any name or link. */
    public OutputFolder protect(Path input) {
        List<Path> more = new ArrayList<>(inputs);
        more.add(input);
        return new OutputFolder(folder, more, files, outdated);
    }

    /** Adds a file, by its path from the folder. */
    public OutputFolder add(String name, Content content) {
        Map<String, Content> more = new LinkedHashMap<>(files);
        more.put(name, content);
        return new OutputFolder(folder, inputs, more, outdated);
    }

    /** Adds a file with this text. */
    public OutputFolder add(String name, String text) {
        return add(name, out -> out.write(text));
    }

    /** Deletes any earlier file of this name, once all the new files are in place. */
    public OutputFolder remove(String name) {
        List<String> more = new ArrayList<>(outdated);
        more.add(name);
        return new OutputFolder(folder, inputs, files, more);
    }

    /**
     * Fails now, before long work, if files of these names could not be written. Changes nothing.
     *
     * @throws InputException if one is an input or not a plain file, or the folder cannot be written to
     */
    public void check(Collection<String> names) {
        for (String name : names) {
            try {
                target(name);
            } catch (IOException e) {
                throw unwritable(folder.resolve(name), e);
            }
        }
    }

    /**
     * Writes the files. Earlier ones stay as they were unless all the new ones are complete.
     *
     * @throws InputException as {@link #check} does, or if writing fails
     */
    public void write() {
        check(files.keySet());
        check(outdated);
        Map<Path, Path> staged = new LinkedHashMap<>();
        Path current = folder;
        try {
            for (Map.Entry<String, Content> file : files.entrySet()) {
                current = target(file.getKey());
                Path draft = current.resolveSibling(
                        ".cdt-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
                staged.put(draft, current);
                stage(draft, current, file.getValue());
            }
            for (Map.Entry<Path, Path> move : staged.entrySet()) {
                current = move.getValue();
                Files.move(move.getKey(), current, StandardCopyOption.ATOMIC_MOVE);
            }
            for (String name : outdated) {
                current = folder.resolve(name);
                Files.deleteIfExists(current);
            }
        } catch (IOException e) {
            throw unwritable(current, e);
        } finally {
            staged.keySet().forEach(draft -> draft.toFile().delete());
        }
    }

    /** Where a file will really be, once links are followed. */
    private Path target(String name) throws IOException {
        Path file = folder.resolve(name).toAbsolutePath();
        if (Files.exists(file)) {
            for (Path input : inputs) {
                if (Files.exists(input) && Files.isSameFile(file, input)) {
                    throw new InputException(file + " is an input, and would be overwritten. Choose another --out.");
                }
            }
            if (!Files.isRegularFile(file)) {
                throw new InputException(file + " exists and is not a plain file. Move it, or choose another --out.");
            }
            file = file.toRealPath();
        }
        Path existing = file.getParent();
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing == null || !Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new InputException("Cannot write " + file + ": " + existing
                    + " is not a folder that you may write to. Choose another --out.");
        }
        return file;
    }

    private static void stage(Path draft, Path target, Content content) throws IOException {
        Path parent = Objects.requireNonNull(draft.getParent());
        if (!Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        // Ctrl-C runs no finally block.
        draft.toFile().deleteOnExit();
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            PosixFileAttributeView earlier = Files.getFileAttributeView(target, PosixFileAttributeView.class);
            if (earlier != null && Files.exists(target)) {
                Files.setPosixFilePermissions(draft, earlier.readAttributes().permissions());
            }
            Writer out = new BufferedWriter(
                    new OutputStreamWriter(Channels.newOutputStream(channel), StandardCharsets.UTF_8));
            content.writeTo(out);
            out.flush();
            channel.force(true);
        }
    }

    private static InputException unwritable(Path file, IOException cause) {
        return new InputException(
                "Cannot write " + file + ": " + Failures.reason(cause) + ". Mend that, or choose another --out.",
                cause);
    }
}
