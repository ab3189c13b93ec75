package dev.cdt.io.source;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or stream: hashed as they pass, and unpacked if they are gzipped. */
public final class Input implements Closeable {
    private static final int BUFFER = 1 << 16;

    private final String name;
    private final MessageDigest digest = sha256Digest();
    private final InputStream hashed;
    private final BufferedInputStream content;
    private final @Nullable Path file;
    private @Nullable Path copy;

    /**
     * Starts on a stream, which stays the caller's to close.
     *
     * @param file where the same bytes can be read in any order, if anywhere
     */
    public Input(InputStream stream, String name, @Nullable Path file) throws IOException {
        this.name = name;
        this.hashed = new DigestInputStream(stream, digest);
        BufferedInputStream raw = new BufferedInputStream(new Blocking(hashed), BUFFER);
        byte[] magic = peek(raw, 2);
        boolean gzipped = magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b;
        this.content = gzipped ? new BufferedInputStream(new Blocking(new Unpacking(raw, name)), BUFFER) : raw;
        this.file = gzipped ? null : file;
    }

    /** The name that messages use. */
    public String name() {
        return name;
    }

    public InputStream stream() {
        return content;
    }

    /** The next bytes, which stay unread. Fewer at the end. */
    public byte[] peek(int count) throws IOException {
        return peek(content, count);
    }

    /** The content as a file, for formats that are not read from front to back. */
    public Path asFile() throws IOException {
        if (file != null) {
            return file;
        }
        Path temporary = Files.createTempFile("cdt-", ".input");
        copy = temporary;
        try (OutputStream out = Files.newOutputStream(temporary)) {
            content.transferTo(out);
        }
        return temporary;
    }

    /** The SHA-256 of all the bytes as they came. Call it once, last. */
    public String sha256() throws IOException {
        hashed.transferTo(OutputStream.nullOutputStream());
        return HexFormat.of().formatHex(digest.digest());
    }

    @Override
    public void close() throws IOException {
        content.close();
        if (copy != null) {
            Files.deleteIfExists(copy);
        }
    }

    private static byte[] peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] bytes = in.readNBytes(count);
        in.reset();
        return bytes;
    }

    private static MessageDigest sha256Digest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }

    /** Passes on reads alone: a named pipe fails when asked what is available, and the caller's stream stays open. */
    private static class Blocking extends InputStream {
        private final InputStream in;
        long count;

        Blocking(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            Limits.checkCancelled();
            int read = in.read(bytes, offset, length);
            count += Math.max(read, 0);
            return read;
        }
    }

    private static final class Unpacking extends GZIPInputStream {
        private final String name;
        private long unpacked;

        Unpacking(InputStream packed, String name) throws IOException {
            super(
                    new Blocking(packed) {
                        // GZIPInputStream looks for a further member only if it is told that bytes are waiting.
                        @Override
                        public int available() {
                            return 1;
                        }
                    },
                    BUFFER);
            this.name = name;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int read = super.read(bytes, offset, length);
            unpacked += Math.max(read, 0);
            Limits.checkUnpacked(unpacked, ((Blocking) in).count, name);
            return read;
        }
    }
}
