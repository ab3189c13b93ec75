package dev.cdt.io.stata;

import dev.cdt.io.source.Encoding;
import dev.cdt.io.source.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A position in a Stata file. Every length is checked against the file's size before anything is made for it. */
final class Bytes implements Closeable {
    private final FileChannel channel;
    private final String file;
    private final long size;
    private final @Nullable Charset chosen;

    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);
    private long position;
    private boolean bigEndian;
    private Encoding encoding;

    Bytes(Path path, String file, @Nullable Charset chosen) throws IOException {
        this.size = Files.size(path);
        this.channel = FileChannel.open(path);
        this.file = file;
        this.chosen = chosen;
        this.encoding = Encoding.of(chosen, null);
    }

    String file() {
        return file;
    }

    void bigEndian(boolean mostSignificantFirst) {
        bigEndian = mostSignificantFirst;
    }

    void declare(Charset charset) {
        encoding = Encoding.of(chosen, charset);
    }

    long position() {
        return position;
    }

    long remaining() {
        return size - position;
    }

    void seek(long target) {
        require(target >= 0 && target <= size);
        long inBuffer = buffer.position() + target - position;
        if (inBuffer >= 0 && inBuffer <= buffer.limit()) {
            buffer.position((int) inBuffer);
        } else {
            buffer.limit(0);
        }
        position = target;
    }

    void skip(long count) {
        require(count >= 0);
        seek(position + count);
    }

    /** An integer of up to 8 bytes, without a sign unless it has all 8. */
    long unsigned(int width) throws IOException {
        long value = 0;
        for (int i = 0; i < width; i++) {
            long next = next() & 0xFFL;
            value = bigEndian ? (value << 8) | next : value | (next << (8 * i));
        }
        return value;
    }

    byte[] take(long count) throws IOException {
        require(count >= 0 && count <= Math.min(remaining(), Integer.MAX_VALUE - 8));
        byte[] bytes = new byte[(int) count];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = next();
        }
        return bytes;
    }

    /** Text in a field of fixed width, up to its first zero. */
    String text(long width) throws IOException {
        return decode(take(width), 0, () -> "the description of its columns");
    }

    String decode(byte[] bytes, int from, Supplier<String> where) {
        int end = from;
        while (end < bytes.length && bytes[end] != 0) {
            end++;
        }
        return encoding.decode(bytes, from, end, file, where);
    }

    /** Passes the tag if it is next. */
    boolean accept(String tag) throws IOException {
        long start = position;
        if (tag.length() <= remaining() && Arrays.equals(take(tag.length()), tag.getBytes(StandardCharsets.US_ASCII))) {
            return true;
        }
        seek(start);
        return false;
    }

    void expect(String tag) throws IOException {
        require(accept(tag));
    }

    void require(boolean sound) {
        if (!sound) {
            throw Limits.damaged(file, "a Stata file", null);
        }
    }

    private byte next() throws IOException {
        if (!buffer.hasRemaining()) {
            Limits.checkCancelled();
            buffer.clear();
            require(channel.read(buffer, position) > 0);
            buffer.flip();
        }
        position++;
        return buffer.get();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
