package dev.cdt.io.output;

import dev.cdt.api.InputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;

/** A place in this machine's file system. */
public record LocalPlace(Path path) implements Place {
    @Override
    public Place child(String name) {
        return new LocalPlace(path.resolve(name));
    }

    @Override
    public Place sibling(String name) {
        return new LocalPlace(path.resolveSibling(name));
    }

    @Override
    public Place writable() throws IOException {
        Path file = path.toAbsolutePath();
        try {
            if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
                throw new InputException(file + " exists and is not a plain file. Move it, or choose another --out.");
            }
            file = file.toRealPath();
        } catch (FileSystemException absent) {
            // It is new, or another write has just set it aside. Its folders tell whether it can be made.
        }
        Path existing = file.getParent();
        while (existing != null && !Files.exists(existing)) {
            existing = existing.getParent();
        }
        if (existing == null || !Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new InputException("Cannot write " + file + ": " + existing
                    + " is not a folder that you may write to. Choose another --out.");
        }
        return new LocalPlace(file);
    }

    @Override
    public boolean is(String input) throws IOException {
        try {
            return exists() && Files.exists(Path.of(input)) && Files.isSameFile(path, Path.of(input));
        } catch (NoSuchFileException setAside) {
            return false;
        }
    }

    @Override
    public boolean exists() {
        return Files.exists(path);
    }

    @Override
    public InputStream open() throws IOException {
        return Files.newInputStream(path);
    }

    @Override
    public OutputStream create(Place replaced) throws IOException {
        Path parent = Objects.requireNonNull(path.toAbsolutePath().getParent());
        if (!Files.isDirectory(parent)) {
            Files.createDirectories(parent);
        }
        Path earlier = ((LocalPlace) replaced).path;
        PosixFileAttributeView view = Files.getFileAttributeView(earlier, PosixFileAttributeView.class);
        FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            if (view != null && !earlier.equals(path)) {
                Files.setPosixFilePermissions(path, view.readAttributes().permissions());
            }
        } catch (NoSuchFileException nothingToReplace) {
            // It keeps the permissions of any new file.
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        return new BufferedOutputStream(Channels.newOutputStream(channel)) {
            @Override
            public void close() throws IOException {
                try (channel) {
                    if (channel.isOpen()) {
                        flush();
                        channel.force(true);
                    }
                }
            }
        };
    }

    @Override
    public void moveTo(Place target) throws IOException {
        Files.move(path, ((LocalPlace) target).path, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete() throws IOException {
        Files.deleteIfExists(path);
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
