package dev.cdt.io.output;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Failures;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Writes a set of UTF-8 files, whole or not at all, and replaces or removes only files that cdt wrote. All are written
 * and synced under hidden names first, and only then renamed. Of two writes to one folder, the later set stays. Immutable.
 */
public final class OutputFolder {
    /** Writes one file's text. */
    @FunctionalInterface
    public interface Content {
        /** The writer is flushed and closed afterwards. */
        void writeTo(Writer out) throws IOException;
    }

    private static final String LOCK = ".cdt-lock";
    /** The lock is held only while files are compared and renamed. */
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Place folder;
    /** The user named the very file, so it is replaced whoever wrote it. */
    private final boolean named;

    private final List<String> inputs = new ArrayList<>();
    private final Map<String, Content> files = new LinkedHashMap<>();
    private final List<String> outdated = new ArrayList<>();
    private final List<Runnable> conditions = new ArrayList<>();

    private OutputFolder(Place folder, boolean named) {
        this.folder = folder;
        this.named = named;
    }

    /** A folder with no files yet. It is made when they are written. */
    public static OutputFolder at(Path folder) {
        return at(new LocalPlace(folder));
    }

    /** A folder in another store. */
    public static OutputFolder at(Place folder) {
        return new OutputFolder(folder, false);
    }

    /** One file, which replaces any of its name, whoever wrote that. */
    public static OutputFolder ofFile(Path file, Content content) {
        Path absolute = file.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent == null) {
            throw new InputException(file + " is a folder. Name a file in it.");
        }
        return new OutputFolder(new LocalPlace(parent), true).add(String.valueOf(absolute.getFileName()), content);
    }

    /** Refuses to replace this file, under any name or link. */
    public OutputFolder protect(Path input) {
        return protect(input.toString());
    }

    /** As {@link #protect(Path)}, for a path or URI as the folder's store reads it. */
    public OutputFolder protect(String input) {
        return with(copy -> copy.inputs.add(input));
    }

    /** Adds a file, by its path from the folder. Whoever reads the folder during a write always finds the first. */
    public OutputFolder add(String name, Content content) {
        return with(copy -> copy.files.put(name, content));
    }

    /** Adds a file with this text. */
    public OutputFolder add(String name, String text) {
        return add(name, out -> out.write(text));
    }

    /** Removes the earlier file of this name, if cdt wrote it and the set has no new one. */
    public OutputFolder remove(String name) {
        return with(copy -> copy.outdated.add(name));
    }

    /** Runs this just before the files are replaced, while no other write can change the folder. It throws to refuse. */
    public OutputFolder require(Runnable condition) {
        return with(copy -> copy.conditions.add(condition));
    }

    private OutputFolder with(Consumer<OutputFolder> change) {
        OutputFolder copy = new OutputFolder(folder, named);
        copy.inputs.addAll(inputs);
        copy.files.putAll(files);
        copy.outdated.addAll(outdated);
        copy.conditions.addAll(conditions);
        change.accept(copy);
        return copy;
    }

    /**
     * Fails now, before long work, if files of these names could not be written. Changes nothing.
     *
     * @throws InputException if one is an input or not cdt's own, or the folder cannot be written to
     */
    public void check(Collection<String> names) {
        try (Drafts drafts = new Drafts()) {
            for (String name : names) {
                target(name);
            }
            if (!named && folder.exists()) {
                claim(names, drafts);
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /**
     * Writes the files. Earlier ones stay as they were unless all the new ones are complete.
     *
     * @throws InputException as {@link #check} does, or if writing fails
     * @throws CancellationException if the thread is interrupted
     */
    public void write() {
        check(files.keySet());
        try (Drafts drafts = new Drafts()) {
            Map<String, MessageDigest> written = new LinkedHashMap<>();
            for (Map.Entry<String, Content> file : files.entrySet()) {
                written.put(file.getKey(), draft(file.getKey(), file.getValue(), drafts));
            }
            drafts.publish(named ? List.of() : record(written, drafts));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Drafts the folder's new manifest, and returns the outdated files that are cdt's to remove. */
    private List<Place> record(Map<String, MessageDigest> written, Drafts drafts) throws IOException {
        Manifest manifest = claim(written.keySet(), drafts);
        List<Place> removed = new ArrayList<>();
        for (String name : outdated) {
            if (!written.containsKey(name) && folder.child(name).exists() && manifest.owns(name)) {
                target(name);
                removed.add(folder.child(name));
            }
            manifest.remove(name);
        }
        written.forEach(manifest::put);
        draft(Manifest.NAME, out -> out.write(manifest.text()), drafts);
        return removed;
    }

    /** Locks the folder, and makes sure that the files of these names are absent or cdt's own. */
    private Manifest claim(Collection<String> names, Drafts drafts) throws IOException {
        drafts.lock(folder.child(LOCK), PATIENCE);
        conditions.forEach(Runnable::run);
        Manifest manifest = Manifest.of(folder);
        List<String> foreign = new ArrayList<>();
        for (String name : names) {
            if (folder.child(name).exists() && !manifest.owns(name)) {
                foreign.add(name
                        + (manifest.lists(name)
                                ? ", which has changed since cdt wrote it"
                                : ", which cdt did not write"));
            }
        }
        if (!foreign.isEmpty()) {
            throw new InputException(folder + " holds " + String.join(", and ", foreign)
                    + ". cdt uses " + (foreign.size() == 1 ? "that name" : "those names")
                    + ", and replaces only its own files. Move or delete " + (foreign.size() == 1 ? "it" : "them")
                    + ", or choose another --out.");
        }
        return manifest;
    }

    private MessageDigest draft(String name, Content content, Drafts drafts) throws IOException {
        MessageDigest digest = Manifest.sha256();
        try (OutputStream file = drafts.begin(target(name))) {
            Writer out = new BufferedWriter(
                    new OutputStreamWriter(new DigestOutputStream(file, digest), StandardCharsets.UTF_8));
            content.writeTo(out);
            out.flush();
        }
        return digest;
    }

    private Place target(String name) throws IOException {
        Place file = folder.child(name);
        for (String input : inputs) {
            if (file.is(input)) {
                throw new InputException(file + " is an input, and would be overwritten. Choose another --out.");
            }
        }
        return file.writable();
    }

    private RuntimeException failure(IOException cause) {
        if (Thread.currentThread().isInterrupted()) {
            return Drafts.cancelled();
        }
        Place what = named ? folder.child(files.keySet().iterator().next()) : folder;
        return new InputException(
                "Cannot write " + what + ": " + Failures.reason(cause) + ". Mend that, or choose another --out.",
                cause);
    }
}
