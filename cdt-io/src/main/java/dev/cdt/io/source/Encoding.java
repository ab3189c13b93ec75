package dev.cdt.io.source;

import dev.cdt.api.InputException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one encoding of a file's text. Bytes that do not fit it are refused, and no other encoding is tried.
 *
 * @param declared whether the file itself states it
 */
public record Encoding(Charset charset, boolean declared) {
    /** The user's choice, or else what the file declares, or else UTF-8. */
    public static Encoding of(@Nullable Charset chosen, @Nullable Charset declared) {
        return chosen == null && declared != null
                ? new Encoding(declared, true)
                : new Encoding(chosen == null ? StandardCharsets.UTF_8 : chosen, false);
    }

    /**
     * The text of a field. Stata and SAS cut text to a number of bytes, so half a character may end a field in a
     * declared encoding. It is left off.
     *
     * @param where the field's place, such as "a column's name"
     */
    public String decode(byte[] bytes, int from, int to, String file, Supplier<String> where) {
        CharBuffer text = CharBuffer.allocate(2 * (to - from));
        if (charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes, from, to - from), text, !declared)
                .isError()) {
            throw refusal(file, where.get());
        }
        return text.flip().toString();
    }

    public InputException refusal(String file, String where) {
        boolean western = charset.name().equals("windows-1252");
        return new InputException(file + " has bytes that are not " + charset + " text in " + where + ". "
                + (declared ? "Correct them. If the file is wrong to declare " + charset + ", name" : "Name")
                + " its encoding"
                + (western
                        ? " with --encoding."
                        : ", as with --encoding windows-1252, which is usual in Western Europe and the Americas."));
    }
}
