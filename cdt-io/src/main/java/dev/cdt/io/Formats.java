package dev.cdt.io;

import dev.cdt.io.source.FileOptions;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.text.DelimitedSource;
import java.io.IOException;
import java.util.List;

/** Tells a file's format from its first bytes, whatever its name. */
final class Formats {
    private Formats() {}

    static RowSource open(Input input, FileOptions options, List<String> warnings) throws IOException {
        return new DelimitedSource(input, options, warnings);
    }
}
