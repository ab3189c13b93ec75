package dev.cdt.io.source;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of a file's layout. Null, or a header line of 0, leaves the matter to be detected.
 *
 * @param headerLine counted from 1
 */
public record FileOptions(
        @Nullable Character delimiter,
        @Nullable Charset encoding,
        @Nullable String sheet,
        int headerLine) {}
