package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Failures;
import dev.cdt.io.source.Limits;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Text that waits in a temporary file, which only its owner can read, until it is known to be right. */
final class HeldText extends Writer {
    private final Writer destination;
    private @Nullable FileChannel file;
    private Writer current;
    private boolean held;

    /** Until {@link #hold} is called, text goes straight through. The destination is never closed. */
    HeldText(Writer destination) {
        this.destination = destination;
        this.current = destination;
    }

    void hold() {
        try {
            file = FileChannel.open(
                    Files.createTempFile("cdt-", ".labelled"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            current = new BufferedWriter(
                    new OutputStreamWriter(Channels.newOutputStream(file), StandardCharsets.UTF_8), 1 << 16);
            held = true;
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    /** Passes on what was held, and from now on all else. */
    void release() throws IOException {
        if (file != null && held) {
            try {
                current.flush();
                file.position(0);
            } catch (IOException e) {
                throw noRoom(e);
            }
            current = destination;
            held = false;
            Channels.newReader(file, StandardCharsets.UTF_8).transferTo(destination);
        }
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        write(new String(text, offset, length), 0, length);
    }

    @Override
    public void write(String text, int offset, int length) throws IOException {
        try {
            current.write(text, offset, length);
        } catch (IOException e) {
            if (!held) {
                throw e;
            }
            throw noRoom(e);
        }
    }

    @Override
    public void flush() throws IOException {
        destination.flush();
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    private static RuntimeException noRoom(IOException cause) {
        Limits.checkCancelled();
        return new InputException(
                "The labelled rows wait in " + System.getProperty("java.io.tmpdir")
                        + " until their units are checked, and cannot be written there: " + Failures.reason(cause)
                        + ". Make room, or name another folder with the Java option -Djava.io.tmpdir.",
                cause);
    }
}
