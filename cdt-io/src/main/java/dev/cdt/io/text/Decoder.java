package dev.cdt.io.text;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Input;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bytes to characters. A byte-order mark decides the encoding; without one it is UTF-8 unless the first bytes beyond
 * ASCII say otherwise, however far into the file they come. No byte is ever replaced.
 */
final class Decoder extends Reader {
    private final Input input;
    private final List<String> warnings;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private CharsetDecoder decoder;
    private boolean mayBeCodePage;
    private boolean ended;
    private long decoded;

    Decoder(Input input, @Nullable Charset chosen, List<String> warnings) throws IOException {
        this.input = input;
        this.warnings = warnings;
        refill();
        Charset marked = byteOrderMark();
        Charset known = marked != null ? marked : chosen != null ? chosen : unmarkedUtf16();
        this.decoder = (known != null ? known : StandardCharsets.UTF_8).newDecoder();
        this.mayBeCodePage = known == null;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        CharBuffer out = CharBuffer.wrap(target, offset, length);
        while (true) {
            int before = bytes.position();
            CoderResult result = decoder.decode(bytes, out, ended);
            int count = out.position() - offset;
            decoded += bytes.position() - before;
            // In UTF-8 only ASCII takes one byte a character.
            mayBeCodePage &= bytes.position() - before == count;
            if (count > 0 || result.isOverflow()) {
                return count;
            }
            if (result.isError()) {
                switchToCodePage();
            } else if (ended) {
                return -1;
            } else {
                refill();
            }
        }
    }

    private void switchToCodePage() throws IOException {
        refill();
        byte[] sample = Arrays.copyOf(bytes.array(), bytes.limit());
        if (!mayBeCodePage || isMostlyUtf8(sample)) {
            throw new InputException(input.name() + " is not valid " + decoder.charset() + " text at byte "
                    + (decoded + 1) + ". Name its encoding with --encoding, or save it again as UTF-8.");
        }
        Charset guess = CodePages.guess(sample);
        warnings.add(CodePages.warning(input.name(), guess));
        decoder = guess.newDecoder();
        mayBeCodePage = false;
    }

    /** One stray byte does not make a code page of the text after it. */
    private static boolean isMostlyUtf8(byte[] sample) {
        return new String(sample, StandardCharsets.UTF_8)
                        .chars()
                        .filter(c -> c >= 0x80)
                        .map(c -> c == 0xFFFD ? -1 : 1)
                        .sum()
                > 0;
    }

    private void refill() throws IOException {
        bytes.compact();
        int wanted = bytes.remaining();
        int read = input.stream().readNBytes(bytes.array(), bytes.position(), wanted);
        ended = read < wanted;
        bytes.position(bytes.position() + read).flip();
    }

    private @Nullable Charset byteOrderMark() {
        if (skip(0xEF, 0xBB, 0xBF)) {
            return StandardCharsets.UTF_8;
        } else if (skip(0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (skip(0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        } else if (skip(0xFF, 0xFE)) {
            return StandardCharsets.UTF_16LE;
        }
        return skip(0xFE, 0xFF) ? StandardCharsets.UTF_16BE : null;
    }

    private boolean skip(int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.limit() || bytes.get(i) != (byte) mark[i]) {
                return false;
            }
        }
        bytes.position(mark.length);
        decoded = mark.length;
        return true;
    }

    /** Digits and delimiters in UTF-16 have a zero as every other byte. */
    private @Nullable Charset unmarkedUtf16() {
        int length = Math.min(bytes.limit(), 1024);
        int[] zeros = new int[2];
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += bytes.get(i) == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) * 5 <= length) {
            return null;
        }
        return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }

    /** The input is closed by whoever opened it. */
    @Override
    public void close() {}
}
